"""The drawing area of a plot: zoom, pan and hover values, by mouse and keyboard."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QFrame, QToolTip, QWidget

from windapp.ui.render import plain, theme
from windapp.ui.render.plots.axes import ValueAxis
from windapp.ui.render.plots.legend import Entry

Range = tuple[float, float]
ZOOM_STEP = 1.5
LEAST_DRAG = 5
_PAN_STEP = 0.2
_DEEPEST_ZOOM = 1e-4
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


class Overlay(pg.GraphicsWidget):
    """Paints in pixels over or under the data, for text and marks that must not stretch with the zoom."""

    def __init__(self, paint: Callable[[QPainter], None], z: float) -> None:
        super().__init__()
        self._paint = paint
        self.setZValue(z)

    def paint(self, painter: QPainter, *_: object) -> None:
        self._paint(painter)


class Canvas(pg.GraphicsView):
    """The scene's coordinates are the widget's pixels."""

    zoom_changed = Signal()
    hint = "Drag to zoom in, Shift+drag to move, Ctrl+wheel to zoom, double-click to see it all."
    least_height = 200

    def __init__(self, parent: QWidget) -> None:
        self.plot: Any = None
        super().__init__(parent, background=None)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.setAcceptDrops(False)  # a file dropped on a plot is for the window
        self.viewport().setAcceptDrops(False)
        self.view = self.add_view()
        self.home: tuple[Range, Range] = ((0, 1), (0, 1))
        self.zoom: tuple[Range, Range] | None = None
        self._overlays: list[Overlay] = []
        self._pressed: QPointF | None = None
        self._panning = False
        self.band: QRectF | None = None  # what is being dragged over
        self.band_colour = ""  # the accent, unless this is set
        self._marked: QPointF | None = None
        self._picture: QPixmap | None = None

    def draw(self) -> None:
        """Make the items for `self.plot`, and set `self.home`."""
        raise NotImplementedError

    def arrange(self) -> None:
        """Share the widget's area between the view and its axes."""
        raise NotImplementedError

    def preferred_height(self, width: int) -> int:
        raise NotImplementedError

    def readout(self, position: QPointF) -> str:
        """The values at a pixel."""
        raise NotImplementedError

    def legend_entries(self) -> list[Entry]:
        return []

    def highlight(self, keys: frozenset[str]) -> None:
        """Fade all but the layers with these keys."""

    def faded_keys(self, keys: frozenset[str]) -> frozenset[str]:
        """Of the legend's entries, after `highlight(keys)`."""
        own = frozenset(entry.key for entry in self.legend_entries() if entry.key)
        return own - keys if own & keys else frozenset()

    def subject(self) -> object:
        """A zoom is kept for as long as this stays the same."""
        return self.plot.title

    def show_plot(self, plot: Any, zoom: tuple[Range, Range] | None = None, subject: object = None) -> None:
        self.plot = plot
        self._marked = None
        self.draw()
        self.set_zoom(zoom if subject == self.subject() else None)

    def release(self) -> None:
        self.plot = self._picture = None

    def picture(self, ratio: float) -> QPixmap:
        """The plot, at `ratio` dots to a pixel."""
        picture = QPixmap(self.size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(theme.current().paper)
        self.scene().prepareForPaint()
        with QPainter(picture) as painter:
            painter.setRenderHints(self.renderHints())
            self.scene().render(painter, QRectF(self.rect()), QRectF(self.rect()))
        return picture

    def redraw(self) -> None:
        self._picture = None
        self.viewport().update()

    def mark(self, point: QPointF | None) -> None:
        """Ring the point whose values are shown."""
        if point != self._marked:
            self._marked = point
            self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        """From a stored picture, so that hovering, dragging a box and scrolling the page cost nothing."""
        if self.plot is None:
            return
        if self._picture is None or self._picture.devicePixelRatio() != self.devicePixelRatioF():
            self._picture = self.picture(self.devicePixelRatioF())
        look = theme.current()
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if self.band is not None:
                colour = self.band_colour or look.accent.name()
                painter.setPen(look.colour(colour))
                painter.setBrush(look.colour(colour, 0.18))
                painter.drawRect(self.band)
            elif self._marked is not None:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(look.ink, 1.5))
                painter.drawEllipse(self._marked, 4.5, 4.5)

    def add_view(self) -> pg.ViewBox:
        view = pg.ViewBox(enableMenu=False, enableMouse=False, defaultPadding=0)
        view.disableAutoRange()
        view.setMinimumSize(1, 1)
        self.scene().addItem(view)
        return view

    def add_axis(self, orientation: str, view: pg.ViewBox) -> ValueAxis:
        axis = ValueAxis(orientation, view)
        self.scene().addItem(axis)
        return axis

    def add_overlay(self, paint: Callable[[QPainter], None], z: float) -> None:
        self._overlays.append(Overlay(paint, z))
        self.scene().addItem(self._overlays[-1])

    @staticmethod
    def put_axis(axis: pg.AxisItem, area: QRectF, breadth: int) -> None:
        if axis.orientation == "left":
            axis.setWidth(breadth)
            axis.setGeometry(QRectF(area.left() - breadth, area.top(), breadth, area.height()))
        else:
            axis.setHeight(breadth)
            axis.setGeometry(QRectF(area.left(), area.bottom(), area.width(), breadth))
        axis.picture = None

    def frame(self, left: ValueAxis, bottom: ValueAxis, right_margin: int) -> None:
        """Lay out one view with its two axes."""
        top, most = 8, 0.36 * self.width()
        left_width = left.breadth(self.height() - 50, most)
        bottom_height = bottom.breadth(self.width() - left_width - right_margin)
        height = max(self.height() - top - bottom_height, 10)
        left_width = left.breadth(height, most)
        area = QRectF(left_width, top, max(self.width() - left_width - right_margin, 10), height)
        self.view.setGeometry(area)
        self.put_axis(left, area, left_width)
        self.put_axis(bottom, area, bottom_height)

    def data_at(self, position: QPointF) -> QPointF:
        return self.view.mapSceneToView(position)

    def ranges(self) -> tuple[Range, Range]:
        return self.zoom or self.home

    def set_zoom(self, zoom: tuple[Range, Range] | None) -> None:
        if zoom is not None:
            zoom = (self.confined(zoom[0], self.home[0]), self.confined(zoom[1], self.home[1]))
        self.zoom = None if zoom == self.home else zoom
        self.view.setRange(xRange=self.ranges()[0], yRange=self.ranges()[1], padding=0)
        self._refresh()
        self.zoom_changed.emit()

    def confined(self, wanted: Range, home: Range) -> Range:
        """`wanted`, moved and shrunk to lie within `home`."""
        span = max(wanted[1] - wanted[0], self.least_span(home))
        if span >= (home[1] - home[0]) * (1 - 1e-9):
            return home
        low = min(max((wanted[0] + wanted[1] - span) / 2, home[0]), home[1] - span)
        return low, low + span

    def least_span(self, home: Range) -> float:
        return (home[1] - home[0]) * _DEEPEST_ZOOM

    def reset_zoom(self) -> None:
        self.set_zoom(None)

    def zoom_in(self) -> None:
        self.zoom_by(ZOOM_STEP)

    def zoom_out(self) -> None:
        self.zoom_by(1 / ZOOM_STEP)

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        (left, right), (low, high) = self.ranges()
        x, y = ((left + right) / 2, (low + high) / 2) if around is None else (around.x(), around.y())
        self.set_zoom(
            (
                (x + (left - x) / factor, x + (right - x) / factor),
                (y + (low - y) / factor, y + (high - y) / factor),
            )
        )

    def pan_by(self, x: float, y: float) -> None:
        (left, right), (low, high) = self.ranges()
        self.set_zoom(((left + x, right + x), (low + y, high + y)))

    def starts_pan(self, event: QMouseEvent) -> bool:
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        return shifted or event.button() == Qt.MouseButton.MiddleButton

    def pan_drag(self, start: QPointF, end: QPointF) -> None:
        moved = self.data_at(start) - self.data_at(end)
        self.pan_by(moved.x(), moved.y())

    def band_between(self, start: QPointF, end: QPointF) -> QRectF:
        """A nearly flat or upright drag zooms along one axis only."""
        area, box = self.view.geometry(), QRectF(start, end).normalized()
        if box.height() < 3 * LEAST_DRAG < box.width():
            box = QRectF(box.left(), area.top(), box.width(), area.height())
        elif box.width() < 3 * LEAST_DRAG < box.height():
            box = QRectF(area.left(), box.top(), area.width(), box.height())
        return box.intersected(area)

    def band_dragged(self, band: QRectF) -> None:
        box = QRectF(self.data_at(band.topLeft()), self.data_at(band.bottomRight())).normalized()
        self.set_zoom(((box.left(), box.right()), (box.top(), box.bottom())))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._pressed, self._panning = event.position(), self.starts_pan(event)
            self.end_hover()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.plot is None:
            return
        if self._pressed is None or event.buttons() == Qt.MouseButton.NoButton:
            QToolTip.showText(
                event.globalPosition().toPoint(), plain.readout(self.readout(event.position())), self
            )
        elif self._panning:
            self.pan_drag(self._pressed, event.position())
            self._pressed = event.position()
        elif (event.position() - self._pressed).manhattanLength() > LEAST_DRAG:
            self.band = self.band_between(self._pressed, event.position())
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        band = self.band
        self._end_drag()
        if band is not None and self.plot is not None and not band.isEmpty():
            self.band_dragged(band)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset_zoom()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The plain wheel belongs to the page."""
        turn = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(ZOOM_STEP ** (turn.y() / 120), self.data_at(event.position()))
        elif self.zoom is not None and abs(turn.x()) > abs(turn.y()):
            self.pan_by(-turn.x() / 120 * _PAN_STEP * (self.zoom[0][1] - self.zoom[0][0]), 0)
        else:
            event.ignore()
            return
        event.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal):
            self.zoom_in()
        elif key == Qt.Key.Key_Minus:
            self.zoom_out()
        elif key in (Qt.Key.Key_0, Qt.Key.Key_Home):
            self.reset_zoom()
        elif key == Qt.Key.Key_Escape and self._pressed is not None:
            self._end_drag()
        elif (
            key in _ARROWS
            and self.zoom is not None
            and self.zoom[not _ARROWS[key][0]] != self.home[not _ARROWS[key][0]]
        ):
            (left, right), (low, high) = self.zoom
            upwards = -1 if self.view.yInverted() else 1
            across, up = _ARROWS[key]
            self.pan_by(across * _PAN_STEP * (right - left), up * upwards * _PAN_STEP * (high - low))
        else:
            event.ignore()

    def leaveEvent(self, event: QEvent) -> None:
        self.end_hover()

    def end_hover(self) -> None:
        QToolTip.hideText()
        self.mark(None)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._refresh()

    def _end_drag(self) -> None:
        self._pressed = self.band = None
        self.viewport().update()

    def _refresh(self) -> None:
        if self.plot is None:
            return
        for overlay in self._overlays:
            overlay.setGeometry(QRectF(self.rect()))
        self.arrange()
        self._marked = None
        self.redraw()
