"""The import dialog's read-only tables: the top of the file, and the lines that were skipped."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont, QGuiApplication, QPalette
from PySide6.QtWidgets import QAbstractItemView, QTableView

from windapp.formats.record import SkippedLine
from windapp.formats.table.preview import Preview
from windapp.ui.render.plain import tooltip

Index = QModelIndex | QPersistentModelIndex

_TOP = QModelIndex()
_LONGEST_CELL = 300
_WIDEST_PX = 260
_ROWS_MEASURED = 6
_COLUMNS_MEASURED = 100


class _Cells(QAbstractTableModel):
    rows: Sequence[Sequence[str]] = ()
    lines: Sequence[int] = ()
    titles: Sequence[str] = ()
    bold: Collection[int] = ()
    faint: Collection[int] = ()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        return self.titles[section] if orientation is Qt.Orientation.Horizontal else str(self.lines[section])

    def data(self, index: Index, role: int = 0) -> Any:
        row = self.rows[index.row()]
        text = row[index.column()][:_LONGEST_CELL] if index.column() < len(row) else ""
        if role == Qt.ItemDataRole.DisplayRole:
            return text
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(text)
        if role == Qt.ItemDataRole.FontRole and index.row() in self.bold:
            font = QFont()
            font.setBold(True)
            return font
        if role == Qt.ItemDataRole.ForegroundRole and index.row() in self.faint:
            return QGuiApplication.palette().color(QPalette.ColorRole.PlaceholderText)
        return None


class LinesView(QTableView):
    """Rows under their line numbers."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._cells = _Cells(self)
        self.setModel(self._cells)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def show_preview(self, preview: Preview) -> None:
        """The header is bold, and the titles above it are faint."""
        lines = [row.line for row in preview.rows]
        top = preview.data_line if preview.header_line is None else preview.header_line
        titles = sum(line < top for line in lines)
        self._cells.faint = range(titles)
        self._cells.bold = range(titles, sum(line < preview.data_line for line in lines))
        width = max((len(row.cells) for row in preview.rows), default=0)
        self.horizontalHeader().hide()
        if self._show(
            [row.cells for row in preview.rows], [line + 1 for line in lines], [""] * width, titles
        ):
            self.clearSpans()
            for index, row in enumerate(preview.rows[:titles]):
                if width > 1 and not any(row.cells[1:]):
                    self.setSpan(index, 0, 1, width)
            self.scrollTo(
                self._cells.index(max(titles - 2, 0), 0), QAbstractItemView.ScrollHint.PositionAtTop
            )

    def show_skipped(self, skipped: Sequence[SkippedLine]) -> None:
        rows = [(str(line.line), line.source, line.reason, line.text) for line in skipped]
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self._show(rows, range(len(rows)), ("Line", "File", "Skipped because", "Text"), 0)

    def _show(
        self, rows: Sequence[Sequence[str]], lines: Sequence[int], titles: Sequence[str], first: int
    ) -> bool:
        """True if anything changed. Columns are sized by the rows from `first` on."""
        if rows == self._cells.rows and titles == self._cells.titles:
            self.viewport().update()
            return False
        self._cells.beginResetModel()
        self._cells.rows, self._cells.lines, self._cells.titles = rows, lines, titles
        self._cells.endResetModel()
        measured = [titles, *rows[first : first + _ROWS_MEASURED]]
        for column in range(min(len(titles), _COLUMNS_MEASURED)):
            longest = max((row[column][:80] for row in measured if column < len(row)), key=len)
            width = round(1.12 * self.fontMetrics().horizontalAdvance(longest)) + 16
            self.setColumnWidth(
                column, min(max(width, 44), _WIDEST_PX if len(titles) > 1 else 3 * _WIDEST_PX)
            )
        return True
