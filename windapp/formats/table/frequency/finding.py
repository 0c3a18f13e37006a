"""Recognising a frequency table, with its classes down the side or across the top."""

import math
import re
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.units import Kind
from windapp.formats.table import vocabulary as v
from windapp.formats.table.frequency.building import (
    WHOLE,
    period_name,
)
from windapp.formats.table.frequency.classes import Span, parse_span
from windapp.formats.table.frequency.strips import Strip, read_number
from windapp.formats.table.names import is_time_name, parse_name
from windapp.formats.table.rows.cells import Cell, classify
from windapp.formats.table.words import (
    month_of,
    word_set,
)

_LEAST_CLASSES = 3
_MOST_ROWS_ACROSS = 100
_CLASS_WORDS = word_set("class classes classe clase klasse bin bins interval intervalle intervalo range")


class Found(NamedTuple):
    classes: Strip
    beside: list[Strip]
    strays: tuple[str, ...] = ()  # classes outside the rising run


def find_table(rows: list[list[str]]) -> Found | None:
    found = _down_the_side(rows)
    return _down_the_side(_turned(rows)) if found is None and len(rows) < _MOST_ROWS_ACROSS else found


def _turned(rows: list[list[str]]) -> list[list[str]]:
    return [list(column) for column in zip_longest(*rows, fillvalue="")]


def _down_the_side(rows: list[list[str]]) -> Found | None:
    columns = _turned(rows)
    runs = [(index, *_class_run(column)) for index, column in enumerate(columns[:4])]
    # Ranges come first: a column that numbers the classes rises too.
    for index, start, stop, ranged in sorted(runs, key=lambda run: not run[3]):
        if stop - start < _LEAST_CLASSES or (not ranged and 2 * (stop - start) < len(rows) - 12):
            continue
        cells, headings = columns[index], _headings(rows[:start], len(columns))
        below = [cell for cell in cells[stop:] if classify(cell) is Cell.NUMBER or parse_span(cell)]
        if len(below) >= _LEAST_CLASSES:
            if ranged and index:
                return _unstacked(columns, headings, index, start)
            continue
        calms = [row for row in range(stop, len(cells)) if parse_span(cells[row]) == Span(0, 0)]
        order = [*calms, *range(start, stop)]
        strips = [
            Strip(heading, [column[row] for row in order])
            for heading, column in zip(headings, columns, strict=True)
        ]
        classes = strips[index]
        beside = [strip for strip in strips[index + 1 :] if np.isfinite(strip.numbers).any()]
        beside = beside or [strip for strip in strips[:index] if ranged and strip.is_weight]
        if beside and _is_table(classes, beside, ranged):
            strays = [*filter(parse_span, cells[:start]), *(c for c in below if parse_span(c) != Span(0, 0))]
            return Found(classes, beside, tuple(strays))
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


def _unstacked(columns: list[list[str]], headings: list[str], index: int, start: int) -> Found | None:
    """Rows of period, class and frequency."""
    rows = [row for row in range(start, len(columns[0])) if parse_span(columns[index][row])]
    classes = sorted({columns[index][row] for row in rows}, key=lambda cell: parse_span(cell) or Span(0, 0))
    strips: dict[tuple[str, int], Strip] = {}
    period = ""
    for row in rows:
        period = columns[index - 1][row] or period
        for other in range(index + 1, len(columns)):
            strip = strips.setdefault(
                (period, other), Strip(f"{period} {headings[other]}".strip(), [""] * len(classes))
            )
            strip.cells[classes.index(columns[index][row])] = columns[other][row]
    found = Found(Strip(headings[index], classes), list(strips.values()))
    return found if strips and _is_table(found.classes, found.beside, True) else None


def _is_table(classes: Strip, beside: list[Strip], ranged: bool) -> bool:
    of_speed = bool(classes.words & _CLASS_WORDS) or parse_name(classes.heading).kind is Kind.SPEED
    # The corner cell may name the periods instead.
    of_speed |= ranged and bool(classes.words & (v.TIME_PARTS["month"] | v.TIME_PARTS["year"]))
    if not of_speed and (is_time_name(classes.heading) or classes.words & v.DIRECTION):
        return False
    if ranged:
        return True
    if classes.heading and not (of_speed or classes.mark):
        return False
    if any(strip.is_weight for strip in beside):
        return len(classes.cells) < 150 or len(set(np.diff(classes.numbers).round(6))) < 10
    if classes.heading:
        return all(strip.names_a_period or period_name(strip.heading) == WHOLE for strip in beside)
    return _is_histogram(np.nan_to_num(beside[0].numbers))


def _is_histogram(values: Floats) -> bool:
    """With no names at all, only their shape tells frequencies from numbered rows of speeds."""
    fades = 6 <= len(values) <= 100 and values[-(len(values) // 4) :].sum() < 0.06 * values.sum()
    adds_up = np.isclose(values.sum(), [1, 100, 1000], rtol=0.02).any()
    return bool(fades and (adds_up or np.all(values % 1 == 0)))
