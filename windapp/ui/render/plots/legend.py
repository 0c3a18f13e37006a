"""A legend below its plot, where it hides no data."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from windapp.pages.charts import Dash, Marker
from windapp.ui.render import plain, theme
from windapp.ui.render.plots.layers import paint_markers

_GAP, _TEXT_GAP = 16, 5
_MOST_FLOWING_ROWS = 3
_WIDEST_COLUMN = 270


class Entry(NamedTuple):
    label: str
    colour: str
    shape: Literal["line", "area", "points"]
    dash: Dash = "solid"
    marker: Marker = ""
    opacity: float = 1.0
    key: str = ""


class Legend(QWidget):
    """Clicking an entry that has a key picks it."""

    picked = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setFont(theme.small_font())
        self.setMouseTracking(True)
        self.entries: list[Entry] = []
        self.places: list[QRect] = []
        self._faded: frozenset[str] = frozenset()

    def show_entries(self, entries: Sequence[Entry]) -> None:
        self.entries = list({entry[:3]: entry for entry in entries if entry.label}.values())
        self.setAccessibleName("Legend: " + "; ".join(entry.label for entry in self.entries))
        self.update()

    def fade(self, keys: frozenset[str]) -> None:
        self._faded = keys
        self.update()

    def fit(self, width: int) -> int:
        """A few entries flow in centred lines; many stand in columns."""
        widths = [
            min(
                _swatch_width(entry) + _TEXT_GAP + self.fontMetrics().horizontalAdvance(entry.label) + 2,
                width,
            )
            for entry in self.entries
        ]
        lines: list[list[int]] = []
        for each in widths:
            if not lines or sum(lines[-1]) + _GAP * len(lines[-1]) + each > width:
                lines.append([])
            lines[-1].append(each)
        height = self.fontMetrics().height() + 2
        self.places = []
        if len(lines) <= _MOST_FLOWING_ROWS:
            for row, line in enumerate(lines):
                left = (width - sum(line) - _GAP * (len(line) - 1)) // 2
                for each in line:
                    self.places.append(QRect(left, row * height, each, height))
                    left += each + _GAP
            return len(lines) * height
        columns = max(1, width // (min(max(widths), _WIDEST_COLUMN - _GAP) + _GAP // 2))
        rows, pitch = math.ceil(len(widths) / columns), width // columns
        self.places = [
            QRect(at // rows * pitch, at % rows * height, pitch - _GAP // 2, height)
            for at in range(len(widths))
        ]
        return rows * height

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for entry, place in zip(self.entries, self.places, strict=False):
                painter.setOpacity(0.4 if entry.key in self._faded else 1.0)
                _paint_swatch(painter, entry, place)
                words = place.adjusted(_swatch_width(entry) + _TEXT_GAP, 0, 0, 0)
                text = self.fontMetrics().elidedText(entry.label, Qt.TextElideMode.ElideMiddle, words.width())
                painter.setPen(theme.current().ink)
                painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, text)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        entry = self._entry_at(event)
        self.setCursor(
            Qt.CursorShape.PointingHandCursor if entry and entry.key else Qt.CursorShape.ArrowCursor
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            entry = self._entry_at(event)
            self.picked.emit(entry.key if entry else "")

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            entry = self._entry_at(event)
            QToolTip.showText(event.globalPos(), plain.tooltip(entry.label if entry else ""), self)
            return True
        return super().event(event)

    def _entry_at(self, event: QMouseEvent | QHelpEvent) -> Entry | None:
        point = event.position().toPoint() if isinstance(event, QMouseEvent) else event.pos()
        return next(
            (entry for entry, at in zip(self.entries, self.places, strict=False) if at.contains(point)), None
        )


def _swatch_width(entry: Entry) -> int:
    return theme.SWATCH_WIDTH if entry.shape == "line" else 12


def _paint_swatch(painter: QPainter, entry: Entry, place: QRect) -> None:
    look = theme.current()
    colour = (look.colour if entry.shape == "area" else look.stroke)(entry.colour, entry.opacity)
    left, middle, width = place.left(), place.top() + place.height() // 2, _swatch_width(entry)
    if entry.shape == "line":
        painter.setPen(theme.line_pen(colour, entry.dash))
        painter.drawLine(QLineF(left, middle, left + width, middle))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    if entry.shape == "area":
        painter.drawRoundedRect(QRectF(left, middle - 6, 12, 12), 2, 2)
    elif entry.marker:
        paint_markers(painter, entry.marker, colour, np.array([left + width / 2]), np.array([middle]), 1.1)
