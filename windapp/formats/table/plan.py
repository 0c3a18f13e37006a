"""Which of a table's columns are read, and as what."""

import re
from dataclasses import dataclass, field

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.options import ReadOptions
from windapp.formats.table.facts import PLAIN_TABLE, Facts
from windapp.formats.table.grid import Grid, find_grid, row_parts
from windapp.formats.table.names import is_time_name, parse_name
from windapp.formats.table.remarks import Remarks, quoted
from windapp.formats.table.rows.cells import Cell
from windapp.formats.table.rows.layout import Layout
from windapp.formats.table.stations import role_of
from windapp.formats.table.time.columns import TimeColumns, find_time_columns
from windapp.formats.table.words import is_unit


@dataclass
class Plan:
    time: TimeColumns
    grid: Grid | None = None
    numeric: list[int] = field(default_factory=list)
    unknown: list[int] = field(default_factory=list)  # the numeric columns whose names say nothing
    places: list[int] = field(default_factory=list)  # station, position, height
    remarks: list[int] = field(default_factory=list)  # other text, which may turn out to name stations
    half_day: int | None = None  # AM or PM, in a column of its own among the remarks
    wanted: list[int] = field(default_factory=list)  # as text, by the format

    @property
    def textual(self) -> set[int]:
        return {*self.time.values(), *self.places, *self.remarks, *self.wanted}


def make_plan(source: str, layout: Layout, options: ReadOptions, facts: Facts, told: Remarks) -> Plan:
    names = layout.names
    position = {name: index for index, name in enumerate(names)}
    chosen = {position[c.name] for c in options.columns if c.kind and c.name in position}
    chosen |= {position[options.channel]} if options.channel in position else set()
    plain = facts.format == PLAIN_TABLE
    indices = _main_table(layout, chosen, told) if plain else list(range(len(names)))
    plan = Plan(_time_columns(source, layout, [i for i in indices if i not in chosen], options, facts))
    if plain and not chosen and (grid := find_grid(layout)):
        plan = Plan(row_parts(grid, layout, plan.time), grid, list(grid.labels))
        beside = [index for index in indices if index not in grid.labels and index not in plan.textual]
        plan.places = [index for index in beside if role_of(names[index])]
        return plan
    plan.wanted = [position[name] for name in facts.texts if name in position]
    for index in indices:
        name = names[index]
        stated = facts.of_column(name)
        if index in plan.time.values():
            continue
        if name in (facts.station or ()) or (stated is None and index not in chosen and role_of(name)):
            plan.places.append(index)
        elif index in plan.wanted and stated is None:
            continue
        elif stated is not None or index in chosen:
            plan.numeric.append(index)
        elif not facts.only:
            _sort_in(index, layout, plan)
    return plan


def _sort_in(index: int, layout: Layout, plan: Plan) -> None:
    kind, holds = parse_name(layout.names[index]).kind, layout.classes[index]
    if holds in (Cell.DATE, Cell.CLOCK) or (
        kind is None and "stamp" in plan.time and is_time_name(layout.names[index])
    ):
        return
    if holds is Cell.WORD and (kind in (None, Kind.OTHER) or is_unit(layout.sample[index][0])):
        plan.remarks.append(index)
        if all(re.fullmatch(r"(?i)([ap]\.? ?m\.?)?", cell) for cell in layout.sample[index]):
            plan.half_day = index
        return
    plan.numeric.append(index)
    if kind in (None, Kind.OTHER):
        plan.unknown.append(index)


def _time_columns(
    source: str, layout: Layout, among: list[int], options: ReadOptions, facts: Facts
) -> TimeColumns:
    if facts.time is not None:
        if absent := [name for name in facts.time.values() if name not in layout.names]:
            raise WindappError(f"{source} lacks {quoted(*absent)}, where files of its kind have the time.")
        return {part: layout.names.index(name) for part, name in facts.time.items()}
    chosen: TimeColumns = {
        choice.time_part: layout.names.index(choice.name)
        for choice in options.columns
        if choice.time_part and choice.name in layout.names
    }
    return find_time_columns(layout, [index for index in among if index not in chosen.values()], chosen)


def _main_table(layout: Layout, chosen: set[int], told: Remarks) -> list[int]:
    """The columns that are not part of a side table, which stands beyond an empty column."""
    blocks: list[list[int]] = [[]]
    for index, holds in enumerate(layout.classes):
        if holds is Cell.EMPTY and not layout.named[index]:
            blocks.append([])
        elif holds is Cell.DATE and layout.names[index].startswith(f"{layout.names[0]} #"):
            blocks.append([index])
        else:
            blocks[-1].append(index)
    blocks = [block for block in blocks if block]
    if len(blocks) < 2:
        return list(range(len(layout.names)))

    def height(block: list[int]) -> int:
        return max(sum(map(bool, layout.sample[index])) for index in block)

    def is_dated(block: list[int]) -> bool:
        return any(
            layout.classes[index] is Cell.DATE or is_time_name(layout.names[index].partition(" #")[0])
            for index in block
        )

    tallest = max(map(height, blocks))
    main = next(block for block in blocks if height(block) >= 0.8 * tallest)
    kept: list[int] = []
    aside: list[int] = []
    for block in blocks:
        continues = height(block) >= 0.8 * tallest and not (is_dated(block) and is_dated(main))
        for index in block:
            (kept if block is main or continues or index in chosen else aside).append(index)
    names = [layout.names[index] for index in aside if layout.named[index]]
    if any(parse_name(name).kind is Kind.SPEED for name in names) and is_dated(aside):
        told.doubt(
            f"A second table with its own dates stands beside the first, and was left out: {quoted(*names)}."
        )
    elif aside:
        told.tell("A side table was left out" + (f": {quoted(*names)}." if names else "."))
    return kept
