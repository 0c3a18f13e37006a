"""Fitting a table to the page: its type size and column widths, and its parts if it is too wide."""

from collections.abc import Sequence
from typing import NamedTuple

from windapp.pages.content import Column, Row, Table
from windapp.pages.text import cell_text, is_missing
from windapp.report.document import Grid, GridRow
from windapp.report.fonts import text_width
from windapp.report.look import CELL_PADDING, SMALL_SIZE
from windapp.report.plain import printable

_SIZES = (SMALL_SIZE, 8.5, 8.0)
_SLACK = 1.5  # so that rounding never wraps a number
_LEAST_TEXT_EM = 11.0  # text is not squeezed narrower than this
_LONGEST_WORD_EM = 20.0  # a longer word may be broken
_INDENT_EM = 0.8
_MOST_SPARE = 90.0  # past this, the eye loses the row between its cells
_LEAST_REASON_WIDTH = 130.0


class _Need(NamedTuple):
    """A column's widths, in ems."""

    least: float
    wanted: float  # with no cell wrapped
    roomy: float  # nor the header
    numeric: bool
    indent: float


def fitted(table: Table, number: int, width: float, note: str = "") -> list[Grid]:
    """`table` as one grid, or as several that each repeat its first column."""
    needs: list[_Need] = []
    for index in range(len(table.columns)):
        needs.append(_need(table, index, after_numbers=index > 0 and needs[-1].numeric))
    everything = list(range(len(needs)))
    size = next((size for size in _SIZES if _least_width(needs, everything, size) <= width), None)
    if size is None:
        size = _SIZES[1]
        parts = _parts(needs, size, width)
    else:
        parts = [everything]

    grids = []
    unplaced: dict[str, list[str]] = {}  # the rows of each reason that has no room in the table
    for part in parts:
        widths = _widths([needs[index] for index in part], size, width)
        rows = []
        for row in table.rows:
            cells, placed = _cells(table, row, part, widths)
            rows.append(GridRow(cells, row.strong))
            if row.reason and not placed:
                unplaced.setdefault(row.reason.rstrip("."), []).append(cells[0])
        reasons = [f"{', '.join(dict.fromkeys(names))}: {reason}." for reason, names in unplaced.items()]
        grids.append(
            Grid(
                number,
                printable(table.title),
                tuple(_header(table.columns[index], needs[index].numeric) for index in part),
                tuple(rows),
                widths,
                tuple(needs[index].numeric for index in part),
                tuple(needs[index].indent * size for index in part),
                size,
                printable(" ".join([note, *reasons]).strip()) if part is parts[-1] else "",
                continued=part is not parts[0],
            )
        )
    return grids


def _header(column: Column, numeric: bool) -> str:
    gap = "\n" if numeric else " "
    return printable(f"{column.label}{gap}({column.unit})" if column.unit else column.label)


def _text(table: Table, row: Row, index: int) -> str:
    cell = row.cells[index] if index < len(row.cells) else None
    return printable(cell_text(cell, table.columns[index].digits))


def _need(table: Table, index: int, after_numbers: bool) -> _Need:
    cells = [row.cells[index] for row in table.rows if index < len(row.cells)]
    worded = sum(isinstance(cell, str) and cell != "" for cell in cells)
    counted = sum(not isinstance(cell, str) and not is_missing(cell) for cell in cells)
    numeric = index > 0 and counted >= worded and (counted > 0 or "" not in cells)
    texts = [(_text(table, row, index), row.strong) for row in table.rows]
    column = table.columns[index]
    header = _header(column, numeric)
    header_words = [*printable(column.label).split(), f"({column.unit})" if column.unit else ""]
    words = [(word, True) for word in header_words]
    words += [(word, bold) for text, bold in texts for word in text.split()]
    longest_word = min(max(text_width(word, 1, bold) for word, bold in words), _LONGEST_WORD_EM)
    longest_cell = max((text_width(text, 1, bold) for text, bold in texts), default=0.0)
    header_width = text_width(header, 1, bold=True)
    least = max(longest_word, min(longest_cell, _LEAST_TEXT_EM), min(header_width / 2.5, _LEAST_TEXT_EM))
    wanted = max(least, longest_cell)
    indent = _INDENT_EM if after_numbers and not numeric else 0.0
    return _Need(least + indent, wanted + indent, max(wanted, header_width) + indent, numeric, indent)


def _points(ems: float, size: float) -> float:
    return ems * size + 2 * CELL_PADDING + _SLACK


def _least_width(needs: Sequence[_Need], columns: Sequence[int], size: float) -> float:
    return sum(_points(needs[index].least, size) for index in columns)


def _parts(needs: Sequence[_Need], size: float, width: float) -> list[list[int]]:
    """The fewest parts of equal length that each fit."""
    rest = range(1, len(needs))
    for most in reversed(range(1, len(rest) + 1)):
        count = -(-len(rest) // most)
        each = -(-len(rest) // count)
        parts = [[0, *rest[start : start + each]] for start in range(0, len(rest), each)]
        if most == 1 or all(_least_width(needs, part, size) <= width for part in parts):
            return parts
    return [[0]]


def _widths(needs: Sequence[_Need], size: float, width: float) -> tuple[float, ...]:
    """Spare room goes first to wrapped cells, then to wrapped headers, then to all columns alike."""
    widths = [_points(need.least, size) for need in needs]
    for goals in ([need.wanted for need in needs], [need.roomy for need in needs]):
        lacks = [_points(goal, size) - given for goal, given in zip(goals, widths, strict=True)]
        # Small lacks are met in full, so that a date is not wrapped for the sake of a paragraph.
        for served, index in enumerate(sorted(range(len(lacks)), key=lacks.__getitem__)):
            share = (width - sum(widths)) / (len(lacks) - served)
            widths[index] += max(0.0, min(lacks[index], share))
    spare = (width - sum(widths)) / len(widths)
    spare = spare if spare < 1.5 * _MOST_SPARE else _MOST_SPARE
    return tuple(given + spare for given in widths)


def _cells(
    table: Table, row: Row, part: Sequence[int], widths: Sequence[float]
) -> tuple[tuple[str, ...], bool]:
    """The row's texts, and whether its reason stands among them."""
    texts = tuple(_text(table, row, index) for index in part)
    if not row.reason:
        return texts, False
    known = [
        place
        for place, index in enumerate(part)
        if index < len(row.cells) and not is_missing(row.cells[index])
    ]
    start = max(known, default=0) + 1
    if len(part) - start < 2 or sum(widths[start:]) < _LEAST_REASON_WIDTH:
        return texts, False
    return (*texts[:start], printable(row.reason)), True
