"""A page's table as a Qt model, in the order that the user asked for."""

import calendar
import re
from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt

from windapp.base.spreadsheet import as_text
from windapp.pages.content import Cell, Row, Table
from windapp.pages.text import cell_text, is_missing, label_with_unit
from windapp.ui.render import plain

Index = QModelIndex | QPersistentModelIndex
NO_TABLE = Table("", (), ())
UNSORTED = -1
_ROOT = QModelIndex()
_DISPLAY, _SPOKEN, _TOOLTIP = (
    Qt.ItemDataRole.DisplayRole.value,
    Qt.ItemDataRole.AccessibleTextRole.value,
    Qt.ItemDataRole.ToolTipRole.value,
)
_MONTHS = {
    month.casefold(): at
    for names in (calendar.month_abbr, calendar.month_name)
    for at, month in enumerate(names)
    if month
}
_NUMBER = re.compile(r"(\d+(?:\.\d+)?)")


class TableModel(QAbstractTableModel):
    table = NO_TABLE
    rows: Sequence[Row] = ()

    def show(self, table: Table, column: int = UNSORTED, descending: bool = False) -> None:
        self.beginResetModel()
        self.table = table
        self.rows = table.rows if column == UNSORTED else _sorted(table.rows, column, descending)
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _SPOKEN):
            return None
        row, column = self.rows[index.row()], index.column()
        return row.reason if column in self.reason_columns(row) else self.text(row, column)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _SPOKEN, _TOOLTIP) or orientation != Qt.Orientation.Horizontal:
            return None
        if section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        title = label_with_unit(column.label, column.unit)
        return plain.tooltip(column.help or title) if role == _TOOLTIP else title

    def text(self, row: Row, column: int) -> str:
        return cell_text(cell_of(row, column), self.table.columns[column].digits)

    def reason_columns(self, row: Row) -> range:
        """The longest run of cells that the row lacks, if it gives a reason for them."""
        longest = range(0)
        if row.reason:
            start = 0
            for column in range(len(self.table.columns)):
                if not is_missing(cell_of(row, column)):
                    start = column + 1
                elif column + 1 - start >= len(longest):
                    longest = range(start, column + 1)
        return longest

    def spreadsheet_text(self, rows: Iterable[Row]) -> str:
        """Tab-separated, under the headers, with numbers that the user's spreadsheet reads as numbers."""
        point = QLocale().decimalPoint()
        lines = [[_inert(label_with_unit(column.label, column.unit)) for column in self.table.columns]]
        for row in rows:
            lines.append([_pasted(cell_of(row, column), point) for column in range(len(self.table.columns))])
            if lacking := self.reason_columns(row):
                lines[-1][lacking.start] = _inert(row.reason)
        return "".join("\t".join(line) + "\n" for line in lines)


def cell_of(row: Row, column: int) -> Cell:
    return row.cells[column] if column < len(row.cells) else None


def _pasted(cell: Cell, point: str) -> str:
    if isinstance(cell, str):
        return _inert(cell)
    return "" if is_missing(cell) else f"{cell:.10g}".replace(".", point)


def _inert(text: str) -> str:
    """One cell, which no spreadsheet takes for a formula. A leading quote could hide one."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith('"') else as_text(text)


def _sorted(rows: Sequence[Row], column: int, descending: bool) -> list[Row]:
    """Rows without a value stay last in both directions."""
    present = [row for row in rows if not is_missing(cell_of(row, column))]
    present.sort(key=lambda row: _sort_key(row.cells[column]), reverse=descending)
    return present + [row for row in rows if is_missing(cell_of(row, column))]


def _sort_key(cell: Cell) -> tuple[int, Any]:
    """Numbers, then months in calendar order, then text, in which "30°" comes before "120°"."""
    if not isinstance(cell, str):
        return 0, cell
    text = cell.casefold()
    if text in _MONTHS:
        return 1, _MONTHS[text]
    return 2, [float(part) if at % 2 else part for at, part in enumerate(_NUMBER.split(text))]
