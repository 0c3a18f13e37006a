"""Reading a frequency table from a file."""

import math
from collections.abc import Sequence
from itertools import cycle

import numpy as np

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.options import ClassMark, ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table import vocabulary as v
from windapp.formats.table.frequency.building import (
    COUNT_WORDS,
    WHOLE,
    Period,
    build_table,
    period_name,
)
from windapp.formats.table.frequency.classes import Span, parse_span, spans_from_marks
from windapp.formats.table.frequency.finding import find_table
from windapp.formats.table.frequency.mending import MOST_CLASSES, mended_rows
from windapp.formats.table.frequency.strips import Strip, read_frequencies, read_number
from windapp.formats.table.names import parse_name
from windapp.formats.table.preamble import read_preamble
from windapp.formats.table.remarks import IMPORT_OPTIONS, Remarks, quoted
from windapp.formats.table.rows.cells import Cell, classify
from windapp.formats.table.words import (
    find_speed_unit,
    is_missing,
    unit_of,
)

FORMAT = "frequency-table"

_MOST_BYTES = 200_000


def read_frequency_file(
    file: InputFile, separator: str, options: ReadOptions, labels: Sequence[str]
) -> Reading | None:
    """None if the file is something else."""
    if len(file.decoded.utf8) > _MOST_BYTES or options.channel:
        return None
    if len(file.head) > MOST_CLASSES and _is_dated(file.head[len(file.head) // 2].split(separator)):
        return None
    told = Remarks()
    rows = mended_rows(file.head, separator, told)
    found = find_table(rows) if rows and not _is_dated(rows[len(rows) // 2]) else None
    if found is None:
        return None
    classes, strips, strays = found
    # Excel's histogram tool names each bin by its upper edge, and ends in "More".
    chosen = options.class_mark or ("upper" if any(row[0] == "More" for row in rows) else None)
    if strays:
        told.doubt(f"These classes are out of order, and were left out: {quoted(*strays)}.")
    titles = [separator.join(row) for row in rows if sum(classify(cell) is Cell.NUMBER for cell in row) < 2]
    preamble = read_preamble([t for t in titles if not parse_span(t.split(separator)[0])], separator, labels)
    stated = find_speed_unit(" ".join([classes.heading, *classes.cells, preamble.speed_unit or ""]))
    unit = unit_of(Kind.SPEED, options.unit) if options.unit else stated[0] if stated else None
    if unit is None:
        told.warn("The file states no speed unit. The classes were read as m/s.")
    height_m = options.height_m or parse_name(classes.heading).height_m or preamble.height_m
    try:
        upper = _upper_edges(classes, strips)
        strips = [strip for strip in strips if strip is not upper and not strip.mark and not strip.is_derived]
        spans, mark = _spans(classes, upper, strips, chosen, told)
        _name_means(strips, spans)
        if classes.words & v.MEAN and mark == "centre" and not any(strip.is_mean for strip in strips):
            strips.append(Strip("mean", classes.cells))
        table = build_table(spans, _periods(strips), unit or "m/s", height_m, told)
    except WindappError as error:
        raise WindappError(f"{file.name}: {error}", IMPORT_OPTIONS) from error
    return Reading(
        file.name,
        FORMAT,
        table=table,
        site=preamble.site,
        notes=tuple(told.notes),
        doubts=tuple(told.doubts),
        guessed=ReadOptions(unit=unit or "m/s", class_mark=mark, height_m=height_m),
    )


def _is_dated(cells: Sequence[str]) -> bool:
    return any(classify(cell.strip('" ')) is Cell.DATE for cell in cells[:4])


def _name_means(strips: list[Strip], spans: Sequence[Span]) -> None:
    """Numbers that each lie inside their class are its means, whatever their heading."""
    lower, upper = np.array(spans).T
    for strip in strips[:-1]:
        inside = (strip.numbers > lower) & (strip.numbers < upper)
        if not strip.is_mean and not strip.is_weight and inside.mean() > 0.8:
            strip.heading = "mean"


def _upper_edges(classes: Strip, strips: list[Strip]) -> Strip | None:
    follows_on = len(strips) > 1 and np.array_equal(strips[0].numbers[:-1], classes.numbers[1:])
    return next((strip for strip in strips if strip.mark == "upper"), strips[0] if follows_on else None)


def _spans(
    classes: Strip, upper: Strip | None, strips: list[Strip], chosen: ClassMark | None, told: Remarks
) -> tuple[list[Span], ClassMark | None]:
    marks = classes.numbers
    spans = [parse_span(cell) for cell in classes.cells]
    if 2 * sum(span is not None for span in spans) > len(spans):
        return [span or Span(mark, mark) for span, mark in zip(spans, marks.tolist(), strict=True)], None
    if upper is not None:
        tops = np.nan_to_num(upper.numbers, nan=math.inf).tolist()
        return [span or Span(*edges) for span, *edges in zip(spans, marks.tolist(), tops, strict=True)], None
    numbered = np.isfinite(marks)
    if numbered.sum() < 2 or not numbered[1:-1].all():
        raise WindappError("Some classes are ranges and some are single numbers. Write them all in one way.")
    mark = chosen or classes.mark or _guess_mark(classes, strips, told)
    inner = spans_from_marks(marks[numbered], mark)
    floors = np.floor(marks[numbered])
    if classes.words & v.MEAN and mark == "centre" and np.all(np.diff(floors) == 1) and np.all(marks % 1 > 0):
        inner = spans_from_marks(floors, "lower")  # the means of classes one unit wide
    before = [Span(0, min(spans[0].upper, inner[0].lower))] if spans[0] else []
    after = [Span(inner[-1].upper, math.inf)] if spans[-1] else []
    return [*before, *inner, *after], mark


def _guess_mark(classes: Strip, strips: list[Strip], told: Remarks) -> ClassMark:
    marks = classes.numbers[np.isfinite(classes.numbers)]
    width = float(np.median(np.diff(marks)))
    for strip in strips:
        if strip.is_mean and np.isfinite(offsets := (strip.numbers - classes.numbers) / width).any():
            offset = np.nanmedian(offsets)
            if abs(offset) < 1:
                return "lower" if offset > 0.25 else "upper" if offset < -0.25 else "centre"
    if not classes.words & v.MEAN and not math.isclose(marks[0] % width, width / 2, abs_tol=0.01 * width):
        told.doubt(
            "The numbers that name the classes were read as their centres. They may be lower or upper edges."
        )
    return "centre"


def _periods(strips: list[Strip]) -> list[Period]:
    others = [strip for strip in strips if not strip.is_mean]
    if any(strip.is_weight and period_name(strip.heading) == WHOLE for strip in others):
        others = [strip for strip in others if strip.is_weight or strip.names_a_period]
    chosen: dict[str, Strip] = {}
    for number, strip in enumerate(others, 1):
        if bad := [cell for cell in strip.cells if math.isnan(read_number(cell)) and not is_missing(cell)]:
            raise WindappError(f"{quoted(bad[0])} under {quoted(strip.heading)} is not a number.")
        strip.heading = strip.heading or (f"Period {number}" if len(others) > 1 else "")
        # Counts say more than the shares that are worked out from them.
        held = chosen.setdefault(period_name(strip.heading), strip)
        if np.any(np.nan_to_num(held.numbers) % 1) and not np.any(np.nan_to_num(strip.numbers) % 1):
            chosen[period_name(strip.heading)] = strip
    if not chosen:
        raise WindappError("The table has speed classes, but no frequencies.")
    periods = [
        Period(strip.heading, read_frequencies(strip.cells, bool(strip.words & COUNT_WORDS)))
        for strip in chosen.values()
    ]
    means = [strip.numbers for strip in strips if strip.is_mean and not _averages(strip, periods)]
    if len(means) in (1, len(periods)):
        for period, values in zip(periods, cycle(means)):
            period.means = values
    return periods


def _averages(strip: Strip, periods: list[Period]) -> bool:
    """A column headed Mean may be that of the months' frequencies, and no speed at all."""
    average = np.nan_to_num([period.weights for period in periods]).mean(axis=0)
    return len(periods) > 1 and np.allclose(np.nan_to_num(strip.numbers), average, rtol=0.05, atol=0.06)
