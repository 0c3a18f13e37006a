"""Giving each column its kind, unit, height and parent: the user's choice, the format's fact, or a guess."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.options import ColumnChoice, ReadOptions
from windapp.formats.record import Channel
from windapp.formats.table.facts import ColumnFacts, Facts
from windapp.formats.table.names import parse_name
from windapp.formats.table.preamble import Preamble
from windapp.formats.table.remarks import IMPORT_OPTIONS, Remarks, quoted
from windapp.formats.table.rows.layout import unique
from windapp.formats.table.values.column import Column
from windapp.formats.table.values.components import from_components
from windapp.formats.table.values.kinds import settle_kinds, unmask_statistic
from windapp.formats.table.values.units import (
    check_stated_unit,
    guess_speed_unit,
    guess_unit,
    remove_missing_codes,
)
from windapp.formats.table.words import (
    SPEED_KINDS,
    VARIABLE,
    compass_degrees,
    fold,
    is_calm,
    o_means_east,
    unit_of,
)

_NO_FACTS = ColumnFacts()
_PARENT_KINDS = {
    Kind.SPEED_STD: Kind.SPEED,
    Kind.GUST: Kind.SPEED,
    Kind.SPEED_MIN: Kind.SPEED,
    Kind.DIRECTION_STD: Kind.DIRECTION,
}
_SEA_LEVEL_PA = 101_325
_SCALE_HEIGHT_M = 8400
_HIGH_GROUND_M = 300  # above this, the weather alone cannot explain a pressure like that at sea level


def make_channels(
    columns: list[Column], options: ReadOptions, facts: Facts, preamble: Preamble, told: Remarks
) -> tuple[Channel, ...]:
    open_kinds = [column for column in columns if not _describe(column, facts, preamble)]
    _settle_bare_heights(open_kinds, told)
    chosen = {choice.name: choice for choice in options.columns}
    if options.channel is not None:
        main = chosen.get(options.channel) or ColumnChoice(name=options.channel)
        chosen[options.channel] = main.model_copy(update={"kind": Kind.SPEED})
    pairs = from_components(open_kinds)
    columns = columns + pairs
    for column, name in zip(columns, unique([column.name for column in columns]), strict=True):
        column.name = name
        if choice := chosen.get(name):
            _obey(column, choice)
    settle_kinds(columns, preamble.about_wind, not facts.needs_speed or facts.only, told)
    for column in open_kinds:
        if column.kind is not None and column.unit not in column.kind.units:
            column.unit = _stated_unit(column)
    for column in columns:
        _read_words(column, told)
    _fill_calms(columns)
    speeds = [column for column in open_kinds if column.kind is Kind.SPEED]
    if speeds and not any(column.name in chosen and chosen[column.name].kind for column in speeds):
        unmask_statistic(speeds, told)
        if options.unit is None:
            check_stated_unit(speeds[0], told)
    columns = [c for c in columns if c.kind is not Kind.OTHER or not np.isnan(c.values).all()]
    if twins := [
        c.name for c in open_kinds if c.kind is Kind.SPEED and " #" in c.name and c.name not in chosen
    ]:
        told.doubt(f"{quoted(*twins)}: a name is repeated. Check that this is a mean speed and not a gust.")
    _link_parents(columns)
    _settle_speed_units(columns, options, facts, preamble, chosen, told)
    imperial = any(column.unit == "mph" for column in columns)
    channels, codes = [], set()
    for column in columns:
        kind = column.kind or Kind.OTHER
        if column.height_m is None and kind in (*SPEED_KINDS, Kind.DIRECTION):
            column.height_m = preamble.height_m
        unit = column.unit or guess_unit(column, kind, imperial, told)
        codes.update(remove_missing_codes(column, kind, unit))
        values = kind.units[unit].to_si(column.values)
        if kind is Kind.PRESSURE and column in open_kinds and column.name not in chosen:
            kind = _pressure_kind(column, unit, preamble.site.elevation_m, told)
        channels.append(
            Channel(
                column.name,
                kind,
                values,
                unit,
                column.unit_in_file,
                column.height_m,
                column.boom_deg,
                column.parent,
            )
        )
    if codes:
        told.tell(
            f"Read as codes for a missing value: {', '.join(f'{code:.10g}' for code in sorted(codes))}."
        )
    return tuple(channels)


def _describe(column: Column, facts: Facts, preamble: Preamble) -> bool:
    """Fill in what the format states, or else what the name says. True if the format gave the kind."""
    stated = facts.of_column(column.name) or _NO_FACTS
    column.missing = (*stated.missing, *facts.missing, *preamble.missing)
    in_unit_row = column.unit_in_file
    if stated.kind is None and column.named:
        name = parse_name(column.name)
        with_unit = parse_name(f"{column.name} ({in_unit_row})") if in_unit_row else name
        name = name if name.kind and name.sure else with_unit
        column.kind, column.sure = column.kind or name.kind, name.sure
        column.height_m, column.boom_deg = name.height_m, name.boom_deg
        column.unit_in_file = name.unit_in_file or in_unit_row
    elif stated.kind is not None:
        column.kind = stated.kind
        column.unit_in_file = in_unit_row or parse_name(column.name).unit_in_file
    column.unit_in_file = stated.unit_in_file or column.unit_in_file
    column.unit = stated.unit or _stated_unit(column)
    column.height_m = stated.height_m if stated.height_m is not None else column.height_m
    column.boom_deg = stated.boom_deg if stated.boom_deg is not None else column.boom_deg
    column.parent, column.name = stated.parent, stated.name or column.name
    return stated.kind is not None


def _stated_unit(column: Column) -> str | None:
    return unit_of(column.kind, column.unit_in_file) if column.kind and column.unit_in_file else None


def _settle_bare_heights(columns: Sequence[Column], told: Remarks) -> None:
    """The 12 of WS12 is a height, unless there are a WS11 and a WS10 too."""
    names = {column.name for column in columns}
    bare = [c for c in columns if c.height_m and parse_name(c.name).bare_height]
    for column in bare:
        number = round(column.height_m or 0)
        if all(column.name.replace(str(number), str(number - back), 1) in names for back in (1, 2)):
            column.height_m = None
    if speeds := [
        column.name for column in bare if column.kind is Kind.SPEED and column.sure and column.height_m
    ]:
        told.tell(f"The number in {quoted(*speeds)} was taken as a height in metres.")


def _obey(column: Column, choice: ColumnChoice) -> None:
    if choice.kind is not None:
        if choice.kind is not column.kind:
            column.kind, column.parent = choice.kind, None
            column.unit = column.unit if column.unit in choice.kind.units else _stated_unit(column)
        column.sure = True
    if choice.unit is not None and column.kind is not None:
        column.unit = _checked(column.kind, choice.unit)
    if choice.height_m is not None:
        column.height_m = choice.height_m


def _checked(kind: Kind, unit: str) -> str:
    key = unit_of(kind, unit)
    if key is None:
        raise WindappError(
            f"“{unit}” is not a unit of {kind.label.lower()}. Use one of: {', '.join(kind.units)}.",
            IMPORT_OPTIONS,
        )
    return key


def _read_words(column: Column, told: Remarks) -> None:
    """Calms and compass points are values. Any other word is a missing one."""
    if column.kind is Kind.OTHER or not column.words:
        return
    east = o_means_east(column.words) if column.kind is Kind.DIRECTION else False
    if east is None:
        told.warn(f"In {quoted(column.name)}, O was read as west (ouest, oeste), not as east (Ost).")
    unread = {}
    for word, rows in column.words.items():
        degrees = compass_degrees(word, bool(east)) if column.kind is Kind.DIRECTION else None
        if degrees is not None:
            column.values[np.concatenate(rows)] = degrees
        elif is_calm(word) or fold(word) == "c":
            column.values[np.concatenate(rows)] = 0 if column.kind in SPEED_KINDS else np.nan
        elif fold(word) not in VARIABLE:
            unread[word] = sum(map(len, rows))
    if unread:
        count = sum(unread.values())
        cells = "1 cell that is no number" if count == 1 else f"{count:,} cells that are no numbers"
        told.warn(f"{quoted(column.name)} has {cells}, read as missing: {quoted(*list(unread)[:3])}.")


def _fill_calms(columns: Sequence[Column]) -> None:
    """Observers write "Calm" as the direction, and leave the speed blank."""
    speeds = [column for column in columns if column.kind is Kind.SPEED]
    for vane in columns:
        if vane.kind is Kind.DIRECTION and len(speeds) == 1:
            for word in filter(is_calm, vane.words):
                rows = np.concatenate(vane.words[word])
                speeds[0].values[rows[np.isnan(speeds[0].values[rows])]] = 0


def _link_parents(columns: Sequence[Column]) -> None:
    by_sensor, by_place, by_kind = defaultdict(list), defaultdict(list), defaultdict(list)
    for mean in columns:
        by_sensor[mean.kind, parse_name(mean.name).sensor].append(mean)
        by_place[mean.kind, mean.height_m, mean.boom_deg].append(mean)
        by_kind[mean.kind].append(mean)
    for column in columns:
        kind = _PARENT_KINDS.get(column.kind or Kind.OTHER)
        if kind is None or column.parent:
            continue
        for means in (
            by_sensor[kind, parse_name(column.name).sensor],
            by_place[kind, column.height_m, column.boom_deg],
            by_kind[kind] if column.height_m is None else [],
        ):
            if len(means) == 1:
                column.parent = means[0].name
                column.height_m = column.height_m or means[0].height_m
                break


def _settle_speed_units(
    columns: Sequence[Column],
    options: ReadOptions,
    facts: Facts,
    preamble: Preamble,
    chosen: dict[str, ColumnChoice],
    told: Remarks,
) -> None:
    speeds = [column for column in columns if column.kind in SPEED_KINDS]
    for column in speeds:
        if options.unit and not (column.name in chosen and chosen[column.name].unit):
            column.unit = _checked(Kind.SPEED, options.unit)
        elif column.unit is None and facts.speed_unit:
            column.unit = facts.speed_unit
        elif column.unit is None and preamble.speed_unit:
            column.unit, column.unit_in_file = unit_of(Kind.SPEED, preamble.speed_unit), preamble.speed_unit
        elif column.unit is None and preamble.unit_in_label:
            column.unit = unit_of(Kind.SPEED, preamble.unit_in_label)
            if column is speeds[0]:
                told.warn(
                    f"The speeds were read as {column.unit}, going by the name of the file or sheet.", "unit"
                )
    units = {column.name: column.unit for column in speeds}
    for column in speeds:
        column.unit = column.unit or units.get(column.parent or "")
    unstated = [column for column in speeds if column.unit is None]
    if not unstated:
        return
    for column in unstated:
        if odd := re.search(r"\b(?:k?m|ft|mi)/[a-z]+", f"{column.name} {column.unit_in_file or ''}"):
            told.doubt(f"{quoted(column.name)} is in {odd[0]}, which is not one of the known units.")
    stated = {column.unit for column in speeds if column.unit}
    means = [column.name for column in unstated if column.kind is Kind.SPEED]
    if not means and stated:
        stated = {min(speeds, key=lambda column: (not column.unit, column.kind is not Kind.SPEED)).unit or ""}
    if len(stated) == 1:
        unit = stated.pop()
        if means:
            told.warn(f"No unit is stated for {quoted(*means)}. That of the other speeds, {unit}, was used.")
    else:
        unit = guess_speed_unit(unstated, any(column.unit == "°F" for column in columns), told)
    for column in unstated:
        column.unit = unit


def _pressure_kind(column: Column, unit: str, elevation_m: float | None, told: Remarks) -> Kind:
    if elevation_m is None or elevation_m < _HIGH_GROUND_M or not len(values := column.sample()):
        return Kind.PRESSURE
    usual_pa = Kind.PRESSURE.units[unit].to_si(float(np.median(values)))
    if usual_pa < _SEA_LEVEL_PA * np.exp(-0.5 * elevation_m / _SCALE_HEIGHT_M):
        return Kind.PRESSURE
    told.warn(
        f"{quoted(column.name)} is too high for the site's elevation, and was read as sea-level pressure."
    )
    return Kind.SEA_LEVEL_PRESSURE
