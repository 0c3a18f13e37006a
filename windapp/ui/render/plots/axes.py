"""pyqtgraph's axes, with the page's ticks and a title that stays plain text."""

from datetime import datetime, timedelta
from typing import Any, Literal

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter

from windapp.engine.record.calendar import MONTH_NAMES
from windapp.pages.charts import Axis
from windapp.pages.text import label_with_unit
from windapp.ui.render import theme
from windapp.ui.render.plots.ticks import Tick, ticks
from windapp.ui.render.widgets import WRAPPED, wrapped_height

_Layout = Literal["level", "wrapped", "slanted"]
_OFFSET = 5
_SLANT_DEG, _SLANT_RISE = 40, 0.65
_LONGEST_SLANTED, _LONGEST_NAME = 140, 250
_MOST_NAMED = 40  # more categories than this are a scale, on which some names may be left out
_LONGEST_SKIPPED_NAME = 5  # as of months, years and sectors
_ELIDE = Qt.TextElideMode.ElideRight


class _Styled:
    """What the value axes and the time axis share."""

    title = ""
    _styled_as: object = None

    def restyle(self: Any, *, grid: bool) -> None:
        look = theme.current()
        if self._styled_as == (look, grid):
            return
        self._styled_as = look, grid
        self.metrics = QFontMetrics(theme.small_font())
        self.setStyle(tickFont=theme.small_font(), tickTextOffset=_OFFSET, tickLength=0, tickAlpha=255)
        self.setStyle(autoExpandTextSpace=False, autoReduceTextSpace=False)
        self.setPen(pg.mkPen(look.rule if self.orientation == "bottom" else None))
        self.setTickPen(pg.mkPen(look.grid))
        self.setTextPen(pg.mkPen(look.soft_ink))
        self.setGrid(255 if grid else False)
        self.setZValue(-1000)

    def paint_title(self: Any, painter: QPainter) -> None:
        painter.setFont(theme.small_font())
        painter.setPen(theme.current().ink)
        width, height = self.size().width(), self.size().height()
        if self.orientation == "bottom":
            text = self.metrics.elidedText(self.title, _ELIDE, int(width) + 40)
            place = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
            painter.drawText(QRectF(-20, 0, width + 40, height), place, text)
            return
        painter.save()
        painter.rotate(-90)
        text = self.metrics.elidedText(self.title, _ELIDE, int(1.7 * height))
        lines = QRectF(-height - 6, 0, height + 12, 2 * self.metrics.height())
        painter.drawText(lines, Qt.AlignmentFlag.AlignHCenter.value | WRAPPED, text)
        painter.restore()


class ValueAxis(_Styled, pg.AxisItem):
    axis = Axis("")
    _layout: _Layout = "level"
    _pitch = 0
    _longest_name = _LONGEST_NAME

    def __init__(self, orientation: str, view: pg.ViewBox) -> None:
        super().__init__(orientation)
        self.linkToView(view)
        self.restyle(grid=False)

    def describe(self, axis: Axis, *, grid: bool) -> None:
        self.axis, self.title = axis, label_with_unit(axis.label, axis.unit)
        self.restyle(grid=grid)

    def ticks_along(self, length: float) -> list[Tick]:
        low, high = sorted(self.range)
        if self.axis.unit == "°" and (low, high) == (0, 360):
            return [(degrees, str(degrees)) for degrees in range(0, 361, 90 if length > 70 else 180)]
        return ticks(self.axis, low, high, length, self._room)

    def breadth(self, length: float, most: float = _LONGEST_NAME) -> int:
        """How far the labels and the title reach out from an axis of this length."""
        line = self.metrics.height()
        if self.orientation == "left":
            self._longest_name = int(min(most, _LONGEST_NAME))
            widest = max(
                (self.metrics.horizontalAdvance(text) for _, text in self.ticks_along(length)), default=0
            )
            title_lines = bool(self.title) + (self.metrics.horizontalAdvance(self.title) > length + 12)
            return min(widest, self._longest_name) + _OFFSET + title_lines * line + 6
        self._pitch = int(length / max(abs(self.range[1] - self.range[0]), 1)) - 6
        self._layout, height = self._arrange_names(self._pitch)
        return _OFFSET + height + (line + 3) * bool(self.title)

    def extra_height(self, length: float) -> int:
        """What long names need beyond one line, with all of them in sight."""
        return (
            self._arrange_names(int(length / max(len(self.axis.categories), 1)) - 6)[1]
            - self.metrics.height()
        )

    def _arrange_names(self, pitch: int) -> tuple[_Layout, int]:
        """Names too wide for their places wrap, or else slant. Gives their height too."""
        names, line, advance = self.axis.categories, self.metrics.height(), self.metrics.horizontalAdvance
        if len(names) > _MOST_NAMED or max(map(len, names), default=0) <= _LONGEST_SKIPPED_NAME:
            return "level", line
        widest = max(map(advance, names))
        if widest <= pitch:
            return "level", line
        wrapped = max(wrapped_height(self.metrics, name, pitch) for name in names)
        if wrapped < 3.5 * line and all(advance(word) <= pitch for name in names for word in name.split()):
            return "wrapped", wrapped
        return "slanted", line + int(min(widest, _LONGEST_SLANTED) * _SLANT_RISE)

    def tickValues(self, low: float, high: float, length: float) -> list[tuple[float, list[float]]]:
        self._ticks = dict(self.ticks_along(length))
        return [(1, list(self._ticks))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self._layout != "level":
            return [""] * len(values)
        return [
            self.metrics.elidedText(self._ticks[value], _ELIDE, self._longest_name + 1) for value in values
        ]

    def boundingRect(self) -> QRectF:
        # pyqtgraph drops a label that reaches past this.
        return super().boundingRect().adjusted(-120, -10, 60, 10)

    def paint(self, painter: QPainter, *arguments: object) -> None:
        super().paint(painter, *arguments)
        self.paint_title(painter)
        if self._layout != "level":
            low, high = self.range
            painter.setPen(theme.current().soft_ink)
            for value, name in self.ticks_along(self.size().width()):
                self._paint_name(painter, name, (value - low) / (high - low) * self.size().width())

    def _paint_name(self, painter: QPainter, name: str, x: float) -> None:
        if self._layout == "wrapped":
            place = QRectF(x - self._pitch / 2, _OFFSET, self._pitch, self.size().height())
            painter.drawText(place, Qt.AlignmentFlag.AlignHCenter.value | WRAPPED, name)
            return
        text = self.metrics.elidedText(name, _ELIDE, int(min(_LONGEST_SLANTED + 1, (x + self.x()) * 1.25)))
        painter.save()
        painter.translate(x, _OFFSET + 2)
        painter.rotate(-_SLANT_DEG)
        painter.drawText(QPointF(-self.metrics.horizontalAdvance(text), self.metrics.ascent() / 2), text)
        painter.restore()

    def _room(self, label: str) -> float:
        named = bool(self.axis.categories)
        if self.orientation == "left":
            return self.metrics.ascent() if named else 2.1 * self.metrics.height()
        if self._layout != "level":
            return 1.2 * self.metrics.height()
        return self.metrics.horizontalAdvance(label) + (6 if named else 14 if self.axis.whole else 32)


class TimeAxis(_Styled, pg.DateAxisItem):
    """Shows times on the record's own clock, whatever the computer's time zone."""

    def __init__(self, view: pg.ViewBox) -> None:
        super().__init__("bottom", utcOffset=0)
        self.linkToView(view)
        self.restyle(grid=False)

    def linkToView(self, view: pg.ViewBox) -> None:
        pg.AxisItem.linkToView(self, view)  # without the limits that a date axis puts on its view

    def breadth(self, length: float) -> int:
        return _OFFSET + self.metrics.height() + (self.metrics.height() + 3) * bool(self.title)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [_time_tick(value) for value in values]

    def paint(self, painter: QPainter, *arguments: object) -> None:
        super().paint(painter, *arguments)
        self.paint_title(painter)


def moment(seconds: float) -> datetime:
    return datetime(1970, 1, 1) + timedelta(seconds=round(seconds))


def moment_text(seconds: float) -> str:
    when = moment(seconds)
    return f"{when.day} {MONTH_NAMES[when.month - 1]} {when.year} {when:%H:%M}" + (
        f":{when:%S}" if when.second else ""
    )


def _time_tick(seconds: float) -> str:
    when = moment(seconds)
    if when.second:
        return f"{when:%H:%M:%S}"
    if when.hour or when.minute:
        return f"{when:%H:%M}"
    if when.day > 1:
        return f"{when.day} {MONTH_NAMES[when.month - 1]}"
    return MONTH_NAMES[when.month - 1] if when.month > 1 else str(when.year)
