"""Recognising a frequency table, with its classes down the side or across the top."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.options import ClassMark, ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table import vocabulary as v
from windapp.formats.table.frequency.building import (
    COUNT_WORDS,
    FREQUENCY_WORDS,
    SHARE_WORDS,
    WHOLE,
    Period,
    build_table,
    period_name,
)
from windapp.formats.table.frequency.classes import Span, parse_span, spans_from_marks
from windapp.formats.table.names import is_time_name, parse_name
from windapp.formats.table.preamble import read_preamble
from windapp.formats.table.remarks import IMPORT_OPTIONS, Remarks, quoted
from windapp.formats.table.rows.cells import Cell, classify, to_number
from windapp.formats.table.rows.splitting import split_rows
from windapp.formats.table.words import (
    compass_degrees,
    find_speed_unit,
    is_missing,
    month_of,
    unit_of,
    word_set,
    words_in,
)

FORMAT = "frequency-table"
MARK_WORDS: dict[ClassMark, str] = {"lower": "lower edges", "centre": "centres", "upper": "upper edges"}

_MOST_BYTES = 200_000
_LEAST_CLASSES = 3
_MARKS: dict[ClassMark, frozenset[str]] = {
    "lower": word_set(
        "lower low from min start inf inferieure inferior de desde von untere untergrenze left"
    ),
    "upper": word_set("upper high to max end sup superieure superior a hasta ate bis obere obergrenze right"),
    "centre": word_set("centre center mid midpoint middle central centro milieu mitte klassenmitte marca"),
}
_CLASS_WORDS = word_set("class classes classe clase klasse bin bins interval intervalle intervalo range")
_DERIVED = word_set(
    "cumulative cum cumul cumulee cumule acumulada acumulado kumuliert kumulierte cdf exceedance weibull "
    "rayleigh fit fitted power energy std deviation"
)
_WEIGHTS = COUNT_WORDS | SHARE_WORDS | FREQUENCY_WORDS


@dataclass
class _Strip:
    """The cells of one column beside the classes, or of one row below them."""

    heading: str
    cells: list[str]
    strays: tuple[str, ...] = ()  # classes outside the rising run

    @property
    def words(self) -> frozenset[str]:
        return frozenset(words_in(self.heading))

    @property
    def numbers(self) -> Floats:
        return np.array([read_number(cell) for cell in self.cells])


def read_number(cell: str) -> float:
    return to_number(cell, "," if cell.count(",") == 1 else ".")


def read_frequency_file(
    file: InputFile, separator: str, options: ReadOptions, labels: Sequence[str]
) -> Reading | None:
    """None if the file is something else."""
    middle = file.head[len(file.head) // 2].split(separator)[:4]
    dated = any(classify(cell.strip('" ')) is Cell.DATE for cell in middle)
    if len(file.decoded.utf8) > _MOST_BYTES or options.channel or dated:
        return None
    rows = [row.cells for row in split_rows(file.head, separator)]
    across = [list(column) for column in zip_longest(*rows, fillvalue="")] if len(rows) < 100 else []
    found = _find_strips(rows) or _find_strips(across)
    if found is None:
        return None
    classes, strips = found
    told = Remarks()
    if classes.strays:
        told.doubt(f"These classes are out of order, and were left out: {quoted(*classes.strays)}.")
    titles = [separator.join(row) for row in rows if sum(classify(cell) is Cell.NUMBER for cell in row) < 2]
    preamble = read_preamble([t for t in titles if not parse_span(t.split(separator)[0])], separator, labels)
    stated = find_speed_unit(" ".join([classes.heading, *classes.cells, preamble.speed_unit or ""]))
    unit = unit_of(Kind.SPEED, options.unit) if options.unit else stated[0] if stated else None
    if unit is None:
        told.warn("The file states no speed unit. The classes were read as m/s.")
    height_m = options.height_m or parse_name(classes.heading).height_m or preamble.height_m
    try:
        spans, mark = _spans(classes, strips, options.class_mark, told)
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


def _find_strips(rows: list[list[str]]) -> tuple[_Strip, list[_Strip]] | None:
    """The classes, and the strips of numbers beside them."""
    columns = [list(column) for column in zip_longest(*rows, fillvalue="")]
    runs = [_class_run(column) for column in columns[:4]]
    for ranged in (True, False):
        for index, (start, stop, has_ranges) in enumerate(runs):
            if (
                stop - start < _LEAST_CLASSES
                or has_ranges != ranged
                or (not ranged and 2 * (stop - start) < len(rows) - 12)
            ):
                continue
            headings = _headings(rows[:start], len(columns))
            strips = [
                _Strip(heading, column[start:stop]) for heading, column in zip(headings, columns, strict=True)
            ]
            beside = [strip for strip in strips[index + 1 :] if np.isfinite(strip.numbers).any()]
            below = sum(
                classify(cell) is Cell.NUMBER or bool(parse_span(cell)) for cell in columns[index][stop:]
            )
            if ranged and below >= _LEAST_CLASSES and index:
                return _unstacked(columns, headings, index, start)
            if beside and below < _LEAST_CLASSES and _is_table(strips[index], beside, ranged):
                outside = [*columns[index][:start], *columns[index][stop:]]
                strips[index].strays = tuple(filter(parse_span, outside)) or tuple(
                    cell for cell in columns[index][stop:] if classify(cell) is Cell.NUMBER
                )
                return strips[index], beside
    return None


def _class_run(cells: list[str]) -> tuple[int, int, bool]:
    """The longest run of rising classes, and whether they are written as ranges."""
    best, start, previous, ranges = (0, 0, False), 0, -math.inf, 0
    for index, cell in enumerate(cells):
        number = read_number(cell) if classify(cell) is Cell.NUMBER else math.nan
        span = parse_span(cell) if math.isnan(number) and len(cell) < 40 else None
        value = span.lower + min(span.upper, 999) / 1e4 - 1e-5 if span else number
        if not previous < value < 400:
            start, ranges = index + (not -1e-4 < value < 400), 0
        previous = value if -1e-4 < value < 400 else -math.inf
        ranges += span is not None
        if index + 1 - start > best[1] - best[0]:
            best = (start, index + 1, 2 * ranges > index + 1 - start)
    return best


def _headings(above: list[list[str]], width: int) -> list[str]:
    """The last row above the classes, under the one before it where that spans its columns."""
    rows = [(row + [""] * width)[:width] for row in above[-2:] if any(row[1:])]
    if len(rows) < 2 or (len(set(rows[1])) == width and any(map(month_of, rows[1]))):
        return rows[-1] if rows else [*(above[-1][:1] if above else [""]), *[""] * (width - 1)]
    named = [heading for heading in rows[1] if heading]
    if len(set(named)) == len(named) and not all(
        re.match(r"[(\[%]|m/s|km/h|h$", heading) for heading in named
    ):
        return [rows[1][0] or rows[0][0], *rows[1][1:]]
    headings, group = [], ""
    for upper, lower in zip(*rows, strict=True):
        group = upper or group
        headings.append(f"{group} {lower}".strip())
    return headings


def _unstacked(
    columns: list[list[str]], headings: list[str], index: int, start: int
) -> tuple[_Strip, list[_Strip]] | None:
    """Rows of period, class and frequency."""
    rows = [row for row in range(start, len(columns[0])) if parse_span(columns[index][row])]
    classes = sorted({columns[index][row] for row in rows}, key=lambda cell: parse_span(cell) or Span(0, 0))
    strips: dict[tuple[str, int], _Strip] = {}
    period = ""
    for row in rows:
        period = columns[index - 1][row] or period
        for other in range(index + 1, len(columns)):
            strip = strips.setdefault(
                (period, other), _Strip(f"{period} {headings[other]}".strip(), [""] * len(classes))
            )
            strip.cells[classes.index(columns[index][row])] = columns[other][row]
    heading = _Strip(headings[index], classes)
    return (
        (heading, list(strips.values()))
        if strips and _is_table(heading, list(strips.values()), True)
        else None
    )


def _is_table(classes: _Strip, beside: list[_Strip], ranged: bool) -> bool:
    of_speed = bool(classes.words & _CLASS_WORDS) or parse_name(classes.heading).kind is Kind.SPEED
    # The corner cell may name the periods instead.
    of_speed |= ranged and bool(classes.words & (v.TIME_PARTS["month"] | v.TIME_PARTS["year"]))
    if not of_speed and (is_time_name(classes.heading) or classes.words & v.DIRECTION):
        return False
    if ranged:
        return True
    marked = any(classes.words & words for words in _MARKS.values()) or classes.words & (
        v.SPEED | v.MAYBE_SPEED
    )
    if not (of_speed or marked or not classes.heading):
        return False
    if any(_is_weight(strip) for strip in beside):
        return len(classes.cells) < 150 or len(set(np.diff(classes.numbers).round(6))) < 10
    sums = [np.nansum(strip.numbers.clip(-1e15, 1e15)) for strip in beside]
    if classes.heading:
        return all(
            period_name(s.heading) == WHOLE or month_of(s.heading) or s.heading[:1].isdigit()
            or compass_degrees(s.heading) is not None for s in beside
        )  # fmt: skip
    # With no names at all, only the shape tells a table from numbered rows of speeds.
    first = beside[0].numbers
    tail = np.nansum(first[-max(1, len(first) // 4) :].clip(-1e15, 1e15))
    humped = len(first) >= 6 and tail < 0.06 * sums[0] and len(first) <= 100
    return bool(
        humped
        and (np.all(np.nan_to_num(first) % 1 == 0) or np.isclose(sums[0], [1, 100, 1000], rtol=0.02).any())
    )


def _is_weight(strip: _Strip) -> bool:
    plain = strip.words & _WEIGHTS or "%" in strip.heading or strip.words == {"f"}
    return bool(plain) and not strip.words & (_DERIVED | v.HUMIDITY | {"ti", "turbulence"})


def _is_mean(strip: _Strip) -> bool:
    return bool(strip.words & (v.MEAN | v.SPEED | {"vm"})) and not _is_weight(strip)


def _spans(
    classes: _Strip, strips: list[_Strip], chosen: ClassMark | None, told: Remarks
) -> tuple[list[Span], ClassMark | None]:
    """Takes out of `strips` any that only describe the classes."""
    marks = classes.numbers
    spans = [parse_span(cell) for cell in classes.cells]
    edges = [
        s
        for s in strips
        if not _is_weight(s)
        and any(s.words & words - {"de", "a"} or s.words in ({"a"},) for words in _MARKS.values())
    ]
    first = strips[0].numbers
    upper = next(
        (s.numbers for s in edges if s.words & _MARKS["upper"]),
        None,
    )
    if upper is None and len(strips) > 1 and np.array_equal(first[:-1], marks[1:]):
        upper, edges = first, [*edges, strips[0]]
    strips[:] = [strip for strip in strips if strip not in edges]
    if 2 * sum(span is not None for span in spans) > len(spans):
        return [span or Span(mark, mark) for span, mark in zip(spans, marks.tolist(), strict=True)], None
    if upper is not None and np.isfinite(marks).all():
        return [
            Span(a, math.inf if math.isnan(b) else b)
            for a, b in zip(marks.tolist(), upper.tolist(), strict=True)
        ], None
    numbered = np.isfinite(marks)
    if numbered.sum() < 2 or not numbered[1:-1].all():
        raise WindappError("Some classes are ranges and some are single numbers. Write them all in one way.")
    mark = chosen or _mark(classes, marks[numbered], strips, numbered, told)
    inner = spans_from_marks(marks[numbered], mark)
    before = [Span(0, min(spans[0].upper, inner[0].lower))] if spans[0] else []
    after = [Span(inner[-1].upper, math.inf)] if spans[-1] else []
    if classes.words & v.MEAN and mark == "centre" and not any(map(_is_mean, strips)):
        strips += [_Strip("mean", classes.cells) for _ in _periods(strips)]
    return [*before, *inner, *after], mark


def _mark(
    classes: _Strip, marks: Floats, strips: list[_Strip], numbered: np.ndarray, told: Remarks
) -> ClassMark:
    for mark, words in _MARKS.items():
        if classes.words & words - {"de", "a"}:
            return mark
    width = float(np.median(np.diff(marks)))
    for strip in filter(_is_mean, strips):
        if np.isfinite(offsets := (strip.numbers[numbered] - marks) / width).any():
            offset = np.nanmedian(offsets)
            return "lower" if offset > 0.25 else "upper" if offset < -0.25 else "centre"
    if not classes.words & v.MEAN and not math.isclose(marks[0] % width, width / 2, abs_tol=0.01 * width):
        told.doubt(
            "The numbers that name the classes were read as their centres. They may be lower or upper edges."
        )
    return "centre"


def _periods(strips: list[_Strip]) -> list[Period]:
    strips = [strip for strip in strips if not strip.words & _DERIVED]
    means = [strip for strip in strips if _is_mean(strip)]
    others = [strip for strip in strips if not _is_mean(strip)]
    if any(_is_weight(strip) and period_name(strip.heading) == WHOLE for strip in others):
        others = [
            s
            for s in others
            if _is_weight(s)
            or month_of(s.heading)
            or s.heading[:1].isdigit()
            or compass_degrees(s.heading) is not None
        ]
    chosen: dict[str, _Strip] = {}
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
    means = means if len(means) == len(chosen) else means[:1] * len(chosen) if len(means) == 1 else []
    return [
        Period(
            strip.heading,
            read_frequencies(strip.cells, bool(strip.words & COUNT_WORDS)),
            mean.numbers if mean else None,
        )
        for strip, mean in zip_longest(chosen.values(), means)
    ]


def read_frequencies(cells: Sequence[str], counts: bool = False) -> Floats:
    """11,866 among whole numbers is a count, and so is 11.866."""
    filled = [cell for cell in cells if not is_missing(cell)]
    grouped = all(re.fullmatch(r"\d{1,3}|[1-9]\d{0,2}([.,' \u00a0\u202f]\d{3})+", cell) for cell in filled)
    if grouped and (counts or any(cell.isdigit() and int(cell) > 0 for cell in filled)):
        return np.array([read_number(re.sub(r"[.,]", "", cell)) for cell in cells])
    return np.array([read_number(cell) for cell in cells])
