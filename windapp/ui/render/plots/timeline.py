"""Panels stacked on one time axis, above an overview of the whole record."""

from dataclasses import dataclass, field
from datetime import datetime

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QWidget

from windapp.base.arrays import Ints
from windapp.pages import envelope, palette
from windapp.pages.charts import Axis, Timeline
from windapp.ui.render import theme
from windapp.ui.render.plots.axes import TimeAxis, ValueAxis, moment, moment_text
from windapp.ui.render.plots.canvas import Canvas, Range
from windapp.ui.render.plots.legend import Entry
from windapp.ui.render.plots.shading import SHADE, lanes_height, paint_lanes, paint_shadings
from windapp.ui.render.plots.ticks import value_text
from windapp.ui.render.plots.traces import MOST_DIRECT_ROWS, Shape, Window, index_of, paint_shape, shape_of

_TOP, _RIGHT, _GAP, _OVERVIEW = 8, 8, 12, 30
_FEWEST_STEPS = 6
_NEAR_PX = 6


@dataclass
class Pane:
    view: pg.ViewBox
    axis: ValueAxis
    shapes: list[Shape] = field(default_factory=list)


class TimelineCanvas(Canvas):
    """Only time is zoomed. Each panel's scale follows what is in sight."""

    span_selected = Signal(object, object, object)
    hint = "Drag to zoom in, then to move. Ctrl+wheel zooms, Shift+drag flags a span, double-click shows all."
    plot: Timeline

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.flagging = False
        self.panes: list[Pane] = []
        self.overview = QRectF()
        self._all_panes: list[Pane] = []
        self._seconds: Ints | None = None
        self._outline: tuple[object, Shape] | None = None
        self._dragged_pane = 0
        self._drag = "pan"
        self._keys: frozenset[str] = frozenset()
        self.time_axis, self.row_axis = TimeAxis(self.view), self.add_axis("bottom", self.view)
        self.scene().addItem(self.time_axis)
        self.add_overlay(self._paint_over, 10)
        self._index_timer = QTimer(self, singleShot=True, interval=30)
        self._index_timer.timeout.connect(self._await_indexes)
        self.set_flagging(False)

    @property
    def indexed(self) -> bool:
        """Until it is, a long trace is shown by a sample of its rows."""
        traces = [trace for panel in self.plot.panels if not panel.dots for trace in panel.traces]
        pending = [index_of(trace.values) for trace in traces if len(trace.values) > MOST_DIRECT_ROWS]
        return all(index.done() for index in pending)

    def set_flagging(self, flagging: bool) -> None:
        self.flagging = flagging
        self.setCursor(Qt.CursorShape.CrossCursor if flagging else Qt.CursorShape.OpenHandCursor)

    def draw(self) -> None:
        line = self.plot
        self._rows = max((len(trace.values) for panel in line.panels for trace in panel.traces), default=0)
        self._seconds = (
            None if line.times is None or not len(line.times) else envelope.time_seconds(line.times)
        )
        self._step = 1 if self._seconds is None else line.step_s
        first, last = (1, max(self._rows, 1)) if self._seconds is None else self._seconds[[0, -1]]
        self.home = ((float(first), float(last + (self._step or 1))), (0, 1))
        self.least_height = 80 * len(line.panels) + 90
        self._outline = None
        self.time_axis.restyle(grid=True)
        self.row_axis.describe(Axis("Row"), grid=True)
        self.time_axis.setVisible(self._seconds is not None)
        self.row_axis.setVisible(self._seconds is None)
        while len(self._all_panes) < len(line.panels):
            view = self.add_view()
            self._all_panes.append(Pane(view, self.add_axis("left", view)))
        self.panes = self._all_panes[: len(line.panels)]
        for at, pane in enumerate(self._all_panes):
            pane.axis.setVisible(at < len(line.panels))
        for pane, panel in zip(self.panes, line.panels, strict=True):
            pane.axis.describe(panel.y, grid=True)
        if not self.indexed:
            self._index_timer.start()

    def release(self) -> None:
        super().release()
        self._seconds = None

    def subject(self) -> object:
        return self._seconds is None

    def preferred_height(self, width: int) -> int:
        return max(130 * len(self.plot.panels), 230) + 90

    def least_span(self, home: Range) -> float:
        return _FEWEST_STEPS * (self._step or 1)

    def legend_entries(self) -> list[Entry]:
        traces = [(trace, panel) for panel in self.plot.panels for trace in panel.traces]
        return [
            Entry(
                trace.channel,
                trace.colour,
                "points" if panel.dots else "line",
                marker="square" if panel.dots else "",
                key=f"label:{trace.channel}",
            )
            for trace, panel in traces
        ] + [
            Entry(shading.label, shading.colour, "area", opacity=1.5 * SHADE)
            for trace, _ in traces
            for shading in trace.shadings
        ]

    def highlight(self, keys: frozenset[str]) -> None:
        if keys != self._keys:
            self._keys = keys
            self.redraw()

    def show_span(self, start: datetime, stop: datetime) -> None:
        """With as much again on either side, to judge it against."""
        if self._seconds is not None:
            first, last = (float(np.datetime64(end, "s").astype(np.int64)) for end in (start, stop))
            margin = max(last - first, 18 * (self._step or 1))
            self.set_zoom(((first - margin, last + margin), self.home[1]))

    def arrange(self) -> None:
        low, high = self.ranges()[0]
        axis = self.row_axis if self._seconds is None else self.time_axis
        if self._seconds is not None:
            self.time_axis.title = f"{moment_text(low // 60 * 60)} to {moment_text(high // 60 * 60)}"
        axis_height = axis.breadth(self.width())
        stack = max(self.height() - _TOP - axis_height - _OVERVIEW - 6, 20)
        each = (stack + _GAP) // max(len(self.panes), 1) - _GAP
        # Wide enough for any likely label, so that the panels keep still while the scales change.
        metrics = self.time_axis.metrics
        left = metrics.horizontalAdvance("1,000") + 2 * metrics.height() + 8
        area = QRectF(
            left, _TOP, max(self.width() - left - _RIGHT, 10), (each + _GAP) * max(len(self.panes), 1) - _GAP
        )
        self.view.setGeometry(area)
        self.put_axis(axis, area, axis_height)
        self.overview = QRectF(left, self.height() - _OVERVIEW - 1, area.width(), _OVERVIEW)
        window = self._window(low, high)
        for at, (pane, panel) in enumerate(zip(self.panes, self.plot.panels, strict=True)):
            pane.shapes = [shape_of(trace, panel, window) for trace in panel.traces]
            place = QRectF(left, _TOP + at * (each + _GAP), area.width(), max(each, 1))
            pane.view.setGeometry(place)
            bottom, top = _y_range(panel.y, pane.shapes)
            if panel.y.high is None:
                top = bottom + (top - bottom) / max(1 - lanes_height(panel.traces) / place.height(), 0.5)
            pane.view.setRange(xRange=(low, high), yRange=(bottom, top), padding=0)
            self.put_axis(pane.axis, place, left)

    def readout(self, position: QPointF) -> str:
        self.mark(None)
        if not self.panes or not self._rows or not self.view.geometry().contains(position):
            return ""
        panel, x = self.plot.panels[self._pane_at(position)], self.data_at(position).x()
        after = int(envelope.first_rows(self._seconds, self._rows, np.array([x]))[0])
        places = {
            row: row + 1 if self._seconds is None else int(self._seconds[row])
            for row in (max(after - 1, 0), min(after, self._rows - 1))
        }
        row = min(places, key=lambda row: abs(places[row] - x))
        low, high = self.ranges()[0]
        if abs(places[row] - x) > max(self._step or 0, _NEAR_PX * (high - low) / self.view.width()):
            return f"{moment_text(x // 60 * 60)}\nNo record"
        self._mark_reading(self._pane_at(position), places[row], row)
        lines = [f"Row {row + 1:,}" if self._seconds is None else moment_text(places[row])]
        for trace in panel.traces:
            value = trace.values[row] * panel.factor + panel.offset
            flags = [
                shading.label
                for shading in trace.shadings
                if (
                    (envelope.time_seconds(shading.starts) <= places[row])
                    & (places[row] < envelope.time_seconds(shading.stops))
                ).any()
            ]
            text = value_text(panel.y, value) if np.isfinite(value) else "no value"
            lines.append(f"{trace.channel}: {text}" + (f" ({', '.join(flags)})" if flags else ""))
        return "\n".join(lines)

    def starts_pan(self, event: QMouseEvent) -> bool:
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        self._dragged_pane = self._pane_at(event.position())
        if self.overview.contains(event.position()):
            grabbed = self.zoom is not None and self._window_rect().adjusted(-4, 0, 4, 0).contains(
                event.position()
            )
            self._drag = "slide" if grabbed else "choose"
        elif event.button() == Qt.MouseButton.MiddleButton:
            self._drag = "pan"
        elif (self.flagging or shifted) and self._seconds is not None and self.panes:
            self._drag = "flag"
        else:
            self._drag = "zoom" if self.zoom is None else "pan"
        self.band_colour = palette.VERMILION if self._drag == "flag" else ""
        return self._drag in ("pan", "slide")

    def pan_drag(self, start: QPointF, end: QPointF) -> None:
        if self._drag == "slide":
            self.pan_by(self._overview_time(end.x()) - self._overview_time(start.x()), 0)
        else:
            super().pan_drag(start, end)

    def band_between(self, start: QPointF, end: QPointF) -> QRectF:
        area = self.overview if self._drag == "choose" else self.view.geometry()
        if self._drag == "flag":
            area = self.panes[self._dragged_pane].view.geometry()
        return (
            QRectF(QPointF(start.x(), area.top()), QPointF(end.x(), area.bottom()))
            .normalized()
            .intersected(area)
        )

    def band_dragged(self, band: QRectF) -> None:
        ends = self.data_at(band.topLeft()).x(), self.data_at(band.topRight()).x()
        if self._drag == "choose":
            ends = self._overview_time(band.left()), self._overview_time(band.right())
        if self._drag == "flag":
            self._select(self._dragged_pane, *ends)
        else:
            self.set_zoom((ends, self.home[1]))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._drag == "choose" and self.band is None and self.overview.contains(event.position()):
            self.pan_by(self._overview_time(event.position().x()) - sum(self.ranges()[0]) / 2, 0)
        super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Without a mouse, Enter flags what is in sight in the first panel."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.flagging and self.panes:
            self._select(0, *self.ranges()[0])
        else:
            super().keyPressEvent(event)

    def _select(self, pane: int, low: float, high: float) -> None:
        """From the first reading in the span to the end of the last one's step."""
        first, past = envelope.first_rows(self._seconds, self._rows, np.array([low, high]))
        if self._seconds is not None and past > first:
            channels = tuple(trace.channel for trace in self.plot.panels[pane].traces)
            stop = self._seconds[past - 1] + (self._step or 1)
            if past < self._rows:
                stop = min(stop, self._seconds[past])
            self.span_selected.emit(channels, moment(int(self._seconds[first])), moment(int(stop)))

    def _mark_reading(self, pane: int, x: float, row: int) -> None:
        panel, view = self.plot.panels[pane], self.panes[pane].view
        if panel.traces and np.isfinite(value := panel.traces[0].values[row] * panel.factor + panel.offset):
            self.mark(view.mapViewToScene(QPointF(x, value)))

    def _await_indexes(self) -> None:
        if self.plot is None:
            return
        if self.indexed:
            self._outline = None
            self.set_zoom(self.zoom)
        else:
            self._index_timer.start()

    def _window(self, low: float, high: float) -> Window:
        columns = round(self.view.geometry().width() * self.devicePixelRatioF())
        return Window.of(self._seconds, self._rows, self._step, low, high, columns)

    def _pane_at(self, position: QPointF) -> int:
        return sum(position.y() > pane.view.geometry().bottom() + _GAP / 2 for pane in self.panes[:-1])

    def _overview_time(self, x: float) -> float:
        first, last = self.home[0]
        return first + (x - self.overview.left()) / self.overview.width() * (last - first)

    def _window_rect(self) -> QRectF:
        (first, last), strip = self.home[0], self.overview
        left, right = (
            strip.left() + (end - first) / (last - first) * strip.width() for end in self.ranges()[0]
        )
        return QRectF(left, strip.top(), max(right - left, 2), strip.height())

    def _paint_over(self, painter: QPainter) -> None:
        if not self.panes:
            return
        look, fading = theme.current(), bool(self.faded_keys(self._keys))
        for pane, panel in zip(self.panes, self.plot.panels, strict=True):
            area = pane.view.geometry()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setClipRect(area.adjusted(0, -1, 0, 1).toRect())
            painter.fillRect(QRectF(area.left(), area.bottom(), area.width(), 1), look.rule)
            if panel.traces:
                paint_shadings(painter, panel.traces[0].shadings, area, self.ranges()[0])
            chosen = [f"label:{trace.channel}" in self._keys for trace in panel.traces]
            # The first trace matters most, so it goes on top.
            for at in sorted(range(len(chosen)), key=lambda at: (chosen[at], -at)):
                colour = look.colour(panel.traces[at].colour, 0.15 if fading and not chosen[at] else 1.0)
                paint_shape(painter, pane.shapes[at], colour, area, pane.view.viewRange())
            paint_lanes(painter, panel.traces, area, self.ranges()[0])
        painter.setClipping(False)
        self._paint_overview(painter)

    def _paint_overview(self, painter: QPainter) -> None:
        look, strip, panel = theme.current(), self.overview, self.plot.panels[0]
        painter.fillRect(strip, look.tile)
        if panel.traces:
            if self._outline is None or self._outline[0] != strip.width():
                self._outline = strip.width(), shape_of(panel.traces[0], panel, self._window(*self.home[0]))
            outline = self._outline[1]
            ranges = [list(self.home[0]), list(_y_range(panel.y, [outline]))]
            painter.setClipRect(strip.toRect())
            paint_shape(painter, outline, look.backdrop, strip, ranges)
            painter.setClipping(False)
            paint_shadings(painter, panel.traces[0].shadings, strip, self.home[0])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(look.accent if self.zoom else look.rule)
        painter.setBrush(look.colour(look.accent.name(), 0.2 if self.zoom else 0))
        painter.drawRect(self._window_rect())
        painter.setFont(theme.small_font())
        painter.setPen(look.soft_ink)
        label = QRectF(0, strip.top(), strip.left() - 5, strip.height())
        painter.drawText(label, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, "Overview")


def _y_range(axis: Axis, shapes: list[Shape]) -> Range:
    shown = [shape.y for shape in shapes if len(shape.y)] or [np.array([0.0, 1.0])]
    low = min(float(y.min()) for y in shown) if axis.low is None else axis.low
    high = max(float(y.max()) for y in shown) if axis.high is None else axis.high
    margin = 0.05 * (high - low) if high - low > 1e-9 * abs(high) else 1.0
    low -= margin * (axis.low is None)
    return low, max(high, low) + margin * (axis.high is None or high <= low)
