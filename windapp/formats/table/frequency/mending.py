"""Undoing what typing, pasting and spreadsheets do to a frequency table."""

import re
from collections.abc import Sequence

from windapp.formats.table.frequency.classes import parse_span
from windapp.formats.table.remarks import Remarks
from windapp.formats.table.rows.cells import Cell, classify
from windapp.formats.table.rows.splitting import BLANKS, split_rows
from windapp.formats.table.words import month_of, words_in

MOST_CLASSES = 100


def mended_rows(lines: Sequence[str], separator: str, told: Remarks) -> list[list[str]]:
    rows = _from_blanks(lines) if separator == BLANKS else [row.cells for row in split_rows(lines, separator)]
    if len(rows) <= MOST_CLASSES and any(_undate(rows, column) for column in (0, 1)):
        told.tell("A spreadsheet had turned classes such as 1-2 into dates. They were turned back.")
    return rows


def _from_blanks(lines: Sequence[str]) -> list[list[str]]:
    """Blanks also stand inside a class, as in 1 - 2, and inside a heading."""
    lines = [re.sub(r"(?<=\d) (?:[-–—]|to|[aà]|bis) (?=\d)", "-", line) for line in lines]
    rows = list(split_rows(lines, BLANKS))
    width = max((len(row.cells) for row in rows if parse_span(row.cells[0])), default=0)
    for row in rows:
        if width and len(row.cells) != width and Cell.NUMBER not in map(classify, row.cells):
            line = lines[row.line].strip()
            splits = (re.split(pattern, line) for pattern in (r"\s{2,}|\t", r"\s+(?![\s(\[])"))
            row.cells[:] = next((cells for cells in splits if len(cells) == width), [line])
    return [row.cells for row in rows]


def _undate(rows: list[list[str]], column: int) -> bool:
    """1-2, 2-3 and 3-4 become 2 January, 3 February and 4 March, which no record has for its dates."""
    dated = [row for row in rows if len(row) > column and classify(row[column]) is Cell.DATE]
    if len(dated) < 3:
        return False
    edges = sorted(_day_and_month(dated[0][column]))
    if len(edges) != 2 or edges[0] == edges[1]:
        return False
    width = edges[1] - edges[0]
    classes = [(edges[0] + step * width, edges[1] + step * width) for step in range(len(dated))]
    for row, (lower, upper) in zip(dated, classes, strict=True):
        # The month after December is taken for a year: 12-13 becomes December 2013.
        written = _day_and_month(row[column])
        if sorted(written) != [lower, upper] and not (
            upper > 12 and lower in written and str(upper) in row[column]
        ):
            return False
    for row, (lower, upper) in zip(dated, classes, strict=True):
        row[column] = f"{lower}-{upper}"
    return True


def _day_and_month(cell: str) -> list[int]:
    months = [month for word in words_in(cell) if (month := month_of(word))]
    return [*months, *map(int, re.findall(r"(?<![\d:])\d\d?(?![\d:])", cell))][:2]
