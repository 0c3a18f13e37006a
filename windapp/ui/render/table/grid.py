"""The cells and headers of a table: how they are measured and painted."""

import re
from heapq import nlargest
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QToolTip,
    QWidget,
)

from windapp.pages.content import Column, Row
from windapp.pages.text import is_missing
from windapp.ui.render import plain, theme
from windapp.ui.render.table.model import UNSORTED, Index, TableModel, cell_of
from windapp.ui.render.widgets import WRAPPED, slim_scroll_bars, wrapped_height

_PAD, _SWATCH = 7, 16
_MOST_WHOLE_ROWS = 40  # a longer table scrolls inside the page, and keeps each row to one line
_SCROLLED_ROWS = 14
_MOST_MEASURED_ROWS = 300
_NARROWEST_TEXT = 150
_MOST_STRETCH = 90
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


class Grid(QTableView):
    def __init__(self, parent: QWidget, model: TableModel) -> None:
        super().__init__(parent)
        self.source = model
        self.look = theme.current()
        self.numeric: list[bool] = []
        self.swatches = self.has_actions = False
        self.plain_font, self.strong_font = theme.font(), theme.font(bold=True)
        self._needs: list[tuple[int, int]] = []  # each column's least and natural width
        self._fitted: tuple[int, int] | None = None
        self.header = _Header(self)
        self.setHorizontalHeader(self.header)
        self.setModel(model)
        self.setItemDelegate(_Cells(self))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        slim_scroll_bars(self)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(8)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    @property
    def wraps(self) -> bool:
        rows = self.source.rows
        # A row's actions are above the table, and must stay in sight of the row.
        return len(rows) <= _SCROLLED_ROWS or (len(rows) <= _MOST_WHOLE_ROWS and not self.has_actions)

    def measure(self) -> None:
        """Find what each column needs, after the model has changed."""
        table = self.source.table
        sample = table.rows[:: len(table.rows) // _MOST_MEASURED_ROWS + 1] + table.rows[-1:]
        self.swatches = any(row.colour for row in table.rows)
        self.has_actions = any(row.actions for row in table.rows)
        self.numeric, self._needs, self._fitted = [], [], None
        cells = QFontMetrics(self.strong_font if any(row.strong for row in sample) else self.plain_font)
        titles = self.header.fontMetrics()
        for at, column in enumerate(table.columns):
            present = [row for row in sample if not is_missing(cell_of(row, at))]
            numeric = not present or any(not isinstance(row.cells[at], str) for row in present)
            self.numeric.append(numeric)
            longest = nlargest(4, (self.source.text(row, at) for row in present), key=len)
            content = max(map(cells.horizontalAdvance, longest), default=0) + self.indent(at)
            words = [*_title(column).split(" "), f"({column.unit})" if column.unit else ""]
            word = max(map(titles.horizontalAdvance, words)) + self.indent(at)
            title = max(word, min(titles.horizontalAdvance(column.label), 110) + self.indent(at))
            least = max(word, min(content, _NARROWEST_TEXT))

            self._needs.append((least + 2 * _PAD + 2, max(content, title) + 2 * _PAD + 2))

    def fit(self, width: int, room: int) -> int:
        """Share out the width, and return the height. A table that scrolls inside fills the `room`."""
        if self._fitted is None or self._fitted[0] != width:
            self._fitted = width, self._lay_out(width)
        height, line = self._fitted[1], self.verticalHeader().defaultSectionSize()
        if self.wraps:
            return height
        return height + line * max(min((room - height) // line, len(self.source.rows) - _SCROLLED_ROWS), 0)

    def indent(self, column: int) -> int:
        if column == 0:
            return _SWATCH * self.swatches
        return _PAD * 2 * (self.numeric[column - 1] and not self.numeric[column])

    def text_rect(self, cell: QRect, row: Row, column: int) -> QRect:
        """Where a cell's text goes. A reason runs across all the cells that it stands for."""
        lacking = self.source.reason_columns(row)
        if column in lacking:
            left = cell.left() - sum(map(self.columnWidth, range(lacking.start, column)))
            cell = QRect(left, cell.top(), sum(map(self.columnWidth, lacking)), cell.height())
            return cell.adjusted(_PAD, 0, -_PAD, 0)
        return cell.adjusted(_PAD + self.indent(column), 0, -_PAD, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        self.look = theme.current()
        super().paintEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        index, text = self.indexAt(event.pos()), ""
        if index.isValid():
            row = self.source.rows[index.row()]
            room = self.text_rect(self.visualRect(index), row, index.column()).width()
            text = index.data() if self.fontMetrics().horizontalAdvance(index.data()) > room else row.reason
        QToolTip.showText(event.globalPos(), plain.tooltip(text), self)
        return True

    def _lay_out(self, width: int) -> int:
        rows = self.source.rows
        on, off = Qt.ScrollBarPolicy.ScrollBarAlwaysOn, Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        if not self.wraps:
            width -= self.verticalScrollBar().sizeHint().width()
        widths = self._column_widths(width)
        for column, each in enumerate(widths):
            self.setColumnWidth(column, each)
        self.setVerticalScrollBarPolicy(off if self.wraps else on)
        self.setHorizontalScrollBarPolicy(on if sum(widths) > width else off)
        line = self.verticalHeader().defaultSectionSize()
        height = line * _SCROLLED_ROWS
        if self.wraps:
            heights = [max(line, self._text_height(row) + 8) for row in rows]
            for at, each in enumerate(heights):
                self.setRowHeight(at, each)
            height = sum(heights)
        if sum(widths) > width:
            height += self.horizontalScrollBar().sizeHint().height()
        self.header.fit()
        self.updateGeometries()
        return height + self.header.sizeHint().height()

    def _column_widths(self, width: int) -> list[int]:
        """Natural widths if they fit; else titles wrap, and then text."""
        least, natural = [need[0] for need in self._needs], [need[1] for need in self._needs]
        if not least or sum(least) >= width:
            return least
        if sum(natural) > width:
            names_first = [
                low if numeric else high
                for (low, high), numeric in zip(self._needs, self.numeric, strict=True)
            ]
            least, natural = (names_first, natural) if sum(names_first) <= width else (least, names_first)
            share = (width - sum(least)) / (sum(natural) - sum(least))
            widths = [low + int((high - low) * share) for low, high in zip(least, natural, strict=True)]
        else:
            extra = (width - sum(natural)) // len(natural)
            if extra > 1.5 * _MOST_STRETCH and not any(row.reason for row in self.source.rows):
                return [each + _MOST_STRETCH for each in natural]
            widths = [each + extra for each in natural]
        widths[0] += width - sum(widths)
        return widths

    def _text_height(self, row: Row) -> int:
        metrics = QFontMetrics(self.strong_font if row.strong else self.plain_font)
        texts = {at: cell for at, cell in enumerate(row.cells[: len(self._needs)]) if isinstance(cell, str)}
        if lacking := self.source.reason_columns(row):
            texts[lacking.start] = row.reason
        heights = (
            wrapped_height(
                metrics, text, self.text_rect(QRect(0, 0, self.columnWidth(at), 1), row, at).width()
            )
            for at, text in texts.items()
        )
        return min(max(heights, default=0), 6 * metrics.lineSpacing())


class _Cells(QStyledItemDelegate):
    """Paints straight from the rows: asking the model for each role of each cell is several times slower."""

    def __init__(self, grid: Grid) -> None:
        super().__init__(grid)
        self._grid = grid

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        grid, look = self._grid, self._grid.look
        row, column = grid.source.rows[index.row()], index.column()
        given: Any = option  # the stubs lack its fields
        cell, state = given.rect, given.state
        painter.save()
        painter.setClipRect(cell, Qt.ClipOperation.IntersectClip)
        if state & QStyle.StateFlag.State_Selected:
            painter.fillRect(
                cell, look.tint(look.accent, 0.26 if state & QStyle.StateFlag.State_HasFocus else 0.17)
            )
        elif state & QStyle.StateFlag.State_HasFocus:
            painter.fillRect(cell, look.tile)
        painter.fillRect(cell.left(), cell.bottom(), cell.width(), 1, look.grid)
        if column == 0 and row.colour:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(look.colour(row.colour))
            painter.drawRoundedRect(QRectF(cell.left() + _PAD, cell.center().y() - 4, 10, 10), 2, 2)
        is_reason = column in grid.source.reason_columns(row)
        text = row.reason if is_reason else grid.source.text(row, column)
        place = grid.text_rect(cell, row, column)
        flags = _RIGHT if grid.numeric[column] and not is_reason else _LEFT
        painter.setFont(grid.strong_font if row.strong else grid.plain_font)
        painter.setPen(look.soft_ink if is_missing(cell_of(row, column)) else look.ink)
        if place.height() > grid.verticalHeader().defaultSectionSize():
            flags |= WRAPPED
        else:
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, place.width() + 2)
        painter.drawText(place, flags, text)
        painter.restore()


class _Header(QHeaderView):
    """Titles that wrap, each with its unit on a line below."""

    def __init__(self, grid: Grid) -> None:
        super().__init__(Qt.Orientation.Horizontal, grid)
        self._grid = grid
        self._height = self._unit_height = 0
        self.sorted_by, self.descending = UNSORTED, False
        self.setFont(theme.font(0.93, bold=True))
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(16)

    def fit(self) -> None:
        columns, metrics = self._grid.source.table.columns, self.fontMetrics()
        self._unit_height = metrics.height()
        heights = (
            wrapped_height(metrics, _title(column), self._text_width(at))
            + self._unit_height * bool(column.unit)
            for at, column in enumerate(columns)
        )
        self._height = max(heights, default=0) + 12

    def sizeHint(self) -> QSize:
        return QSize(self.length(), self._height)

    def sectionSizeFromContents(self, section: int) -> QSize:
        return QSize(self.sectionSize(section), self._height)

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.current()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), look.paper)
            painter.fillRect(0, 0, self.length(), self.height(), look.tile)
            painter.fillRect(0, self.height() - 1, self.length(), 1, look.rule)
            for at, column in enumerate(self._grid.source.table.columns):
                left = self.sectionViewportPosition(at) + _PAD + self._grid.indent(at)
                place = QRect(left, 6, self._text_width(at), self.height() - 12)
                side = Qt.AlignmentFlag.AlignRight if self._grid.numeric[at] else Qt.AlignmentFlag.AlignLeft
                painter.setFont(self.font())
                painter.setPen(look.accent if at == self.sorted_by else look.ink)
                title = painter.drawText(place, side.value | WRAPPED, _title(column))
                if at == self.sorted_by:
                    self._paint_arrow(painter, title.center().x())
                if column.unit:
                    painter.setFont(theme.small_font())
                    painter.setPen(look.soft_ink)
                    painter.drawText(place.adjusted(0, title.height(), 0, 0), side.value, column.unit)

    def _paint_arrow(self, painter: QPainter, x: int) -> None:
        tip, base = (5.5, 2.0) if self.descending else (2.0, 5.5)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme.current().accent, 1.4))
        painter.drawPolyline([QPointF(x - 3.5, base), QPointF(x, tip), QPointF(x + 3.5, base)])

    def _text_width(self, section: int) -> int:
        return self.sectionSize(section) - 2 * _PAD - self._grid.indent(section)


def _title(column: Column) -> str:
    """A lone letter or figure, as in "Shape k", stays with the word before it."""
    return re.sub(r" (?=\S$)", "\N{NO-BREAK SPACE}", column.label)
