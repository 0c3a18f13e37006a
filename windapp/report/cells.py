"""Tables for spreadsheets: numbers stay numbers, at full precision, and units go in the headers."""

from windapp.formats.export.workbook import Worksheet
from windapp.pages.content import Cell, Table
from windapp.pages.text import label_with_unit
from windapp.report.plain import printable


def worksheet_of(table: Table, group: str = "") -> Worksheet:
    """A row's reason for lacking numbers gets a column of its own, so that the others hold numbers alone."""
    count = len(table.columns)
    headers = [label_with_unit(column.label, column.unit) for column in table.columns]
    digits = [column.digits for column in table.columns]
    rows: list[list[Cell]] = [[*row.cells, *[None] * count][:count] for row in table.rows]
    if any(row.reason for row in table.rows):
        headers.append("Remark")
        digits.append(0)
        for cells, row in zip(rows, table.rows, strict=True):
            cells.append(row.reason or None)
    return Worksheet(
        printable(table.title),
        printable(group),
        printable(table.caption),
        tuple(map(printable, headers)),
        tuple(digits),
        tuple(tuple(printable(cell) if isinstance(cell, str) else cell for cell in cells) for cells in rows),
    )
