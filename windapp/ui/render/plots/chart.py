"""Lines, bars, points and bands on two axes."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsEllipseItem, QGraphicsItem, QGraphicsPathItem, QWidget

from windapp.base.arrays import Floats
from windapp.pages.charts import Axis, Band, Bars, Chart, Layer, Line, Points
from windapp.pages.envelope import joins_next
from windapp.ui.render import theme
from windapp.ui.render.plots.canvas import Canvas, Range
from windapp.ui.render.plots.legend import SYMBOLS, Entry
from windapp.ui.render.plots.ticks import value_text

_BAND_OPACITY, _FADED = 0.22, 0.16
_MOST_SMOOTH_POINTS = 3000  # a wide, antialiased pen is too slow for more
_MOST_MARKERS = 60
_MOST_READINGS = 8
_NEAR_PX = 14
_MARKER_SIZES = {"triangle": 8, "diamond": 9.5, "cross": 8}  # so that all look as large as a circle


class _Drawn(NamedTuple):
    """A layer, and where it lies along the axes: at log10 on a log axis, and NaN where it cannot be drawn."""

    layer: Layer
    x: Floats
    y: Floats
    items: list[QGraphicsItem]


class ChartCanvas(Canvas):
    plot: Chart

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.left, self.bottom = self.add_axis("left", self.view), self.add_axis("bottom", self.view)
        self.drawn: list[_Drawn] = []
        self._ring = QGraphicsEllipseItem(-4.5, -4.5, 9, 9)
        self._ring.setZValue(50)
        self._ring.hide()
        self.scene().addItem(self._ring)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def draw(self) -> None:
        chart = self.plot
        self.left.describe(chart.y, grid=True)
        self.bottom.describe(chart.x, grid=not any(isinstance(layer, Bars) for layer in chart.layers))
        self.home = (_x_range(chart), _y_range(chart))
        self.clear_view(self.view)
        self._ring.hide()
        self._ring.setPen(pg.mkPen(theme.current().ink, width=1.5))
        self.drawn = [self._draw_layer(layer) for layer in chart.layers]

    def release(self) -> None:
        super().release()
        self.drawn = []

    def subject(self) -> object:
        return tuple(replace(axis, low=None, high=None) for axis in (self.plot.x, self.plot.y))

    def arrange(self) -> None:
        self.frame(self.left, self.bottom, right_margin=14)

    def preferred_height(self, width: int) -> int:
        return min(max(round(width * 0.35), 250), 420) + self.bottom.extra_height(width - 70) * 2 // 3

    def legend_entries(self) -> list[Entry]:
        return [_entry(layer) for layer in self.plot.layers]

    def highlight(self, keys: frozenset[str]) -> None:
        keys &= {_key(drawn.layer) for drawn in self.drawn}
        for order, drawn in enumerate(self.drawn):
            chosen = _key(drawn.layer) in keys
            # A histogram without a key is what the curves are judged against, so it stays.
            backdrop = not drawn.layer.key and (
                isinstance(drawn.layer, Bars | Points) or not drawn.layer.label
            )
            by_table = any(other.layer.key in keys for other in self.drawn)
            for item in drawn.items:
                item.setOpacity(_FADED if keys and not chosen and not (backdrop and by_table) else 1.0)
                item.setZValue(order + len(self.drawn) * (chosen and isinstance(drawn.layer, Line)))

    def readout(self, position: QPointF) -> str:
        """The nearest point, and what the other layers say at the same x."""
        self._ring.hide()
        shown = [each for each in self.drawn if each.items and each.items[0].opacity() == 1]
        if not self.view.geometry().contains(position):
            return ""
        hits = [hit for drawn in shown if (hit := self._hit(drawn, position))]
        if not hits:
            return ""
        hits.sort(key=lambda hit: hit[0])
        _, nearest, at = hits[0]
        self._ring.setPos(self.view.mapViewToScene(QPointF(nearest.x[at], nearest.y[at])))
        self._ring.show()
        x = float(nearest.layer.x[at])
        x_text = value_text(self.plot.x, x)
        lines = [f"{self.plot.x.label}: {x_text}" if self.plot.x.label else x_text]
        for _, drawn, index in hits[: 1 if isinstance(nearest.layer, Points) else _MOST_READINGS]:
            if drawn is nearest or not isinstance(drawn.layer, Points):
                lines += self._reading(drawn.layer, index, x)
        return "\n".join(lines)

    def end_hover(self) -> None:
        super().end_hover()
        self._ring.hide()

    def _hit(self, drawn: _Drawn, position: QPointF) -> tuple[float, _Drawn, int] | None:
        """How many pixels away the layer's nearest point is, and which it is."""
        (left, right), (low, high) = self.ranges()
        area, data = self.view.geometry(), self.data_at(position)
        across = np.abs(drawn.x - data.x()) / (right - left) * area.width()
        up = np.abs(drawn.y - data.y()) / (high - low) * area.height()
        scattered = isinstance(drawn.layer, Points)
        distance = np.hypot(across, up) if scattered else across + up * 1e-3
        if np.isnan(distance).all():
            return None
        at = int(np.nanargmin(distance))
        if scattered and distance[at] > _NEAR_PX:
            return None
        inside_bar = isinstance(drawn.layer, Bars) and min(drawn.y[at], 0) <= data.y() <= max(drawn.y[at], 0)
        return float(across[at] + _NEAR_PX if inside_bar else np.hypot(across[at], up[at])), drawn, at

    def _reading(self, layer: Layer, at: int, x: float) -> list[str]:
        """The layer's value at `x`, if it has one there."""
        axis, name = self.plot.y, layer.label or self.plot.y.label
        here = layer.x[at] == x or (bool(self.plot.x.categories) and round(layer.x[at]) == round(x))
        if isinstance(layer, Band):
            return [
                f"{name}: {value_text(axis, layer.low[at])} to {value_text(axis, layer.high[at])}"
            ] * bool(here)
        value = layer.y[at]
        if not here and isinstance(layer, Bars):
            value = (
                value
                if abs(layer.x[at] - x) <= np.broadcast_to(layer.width, layer.x.shape)[at] / 2
                else np.nan
            )
        elif not here:
            smooth = isinstance(layer, Line) and not layer.marker and (np.diff(layer.x) >= 0).all()
            value = np.interp(x, layer.x, layer.y, left=np.nan, right=np.nan) if smooth else np.nan
        return [f"{name}: {value_text(axis, value)}"] if np.isfinite(value) else []

    def _draw_layer(self, layer: Layer) -> _Drawn:
        x = _along(self.plot.x, layer.x)
        y = _along(self.plot.y, layer.high if isinstance(layer, Band) else layer.y)
        known = np.isfinite(x) & np.isfinite(y)
        items: list[QGraphicsItem] = []
        if known.any():
            if isinstance(layer, Line):
                items = _line_items(layer, x, np.where(known, y, np.nan), self.home[1])
            elif isinstance(layer, Points):
                items = [_markers(layer, x[known], y[known])]
            elif isinstance(layer, Bars):
                items = self._bars(layer, y)
            else:
                items = [_band(layer, x, np.fmax(_along(self.plot.y, layer.low), self.home[1][0]), y)]
        for item in items:
            self.add_item(self.view, item)
        return _Drawn(layer, x, y, items)

    def _bars(self, bars: Bars, top: Floats) -> list[QGraphicsItem]:
        look = theme.current()
        left, right = (_along(self.plot.x, bars.x + side * np.asarray(bars.width) / 2) for side in (-1, 1))
        known = np.isfinite(left + right + top) & (bars.y != 0)
        if not known.any():
            return []
        item = pg.BarGraphItem(
            x0=left[known],
            x1=right[known],
            y0=np.full(known.sum(), self.home[1][0] if self.plot.y.log else 0.0),
            y1=top[known],
            brush=look.colour(bars.colour),
            pen=pg.mkPen(
                look.paper if np.min(right[known] - left[known]) > np.ptp(self.home[0]) / 80 else None
            ),
        )
        return [item]


def _key(layer: Layer) -> str:
    """Layers without a key can still be picked in the legend."""
    return layer.key or (layer.label and f"label:{layer.label}")


def _entry(layer: Layer) -> Entry:
    if isinstance(layer, Line):
        return Entry(layer.label, layer.colour, "line", layer.dash, layer.marker, key=_key(layer))
    if isinstance(layer, Points):
        return Entry(layer.label, layer.colour, "points", marker=layer.marker or "circle", key=_key(layer))
    opacity = 1.5 * _BAND_OPACITY if isinstance(layer, Band) else 1.0
    return Entry(layer.label, layer.colour, "area", opacity=opacity, key=_key(layer))


def _along(axis: Axis, values: Floats) -> Floats:
    values = np.asarray(values, dtype=np.float64)
    usable = np.isfinite(values) & (values > 0) if axis.log else np.isfinite(values)
    values = np.where(usable, values, np.nan)
    return np.log10(values) if axis.log else values


def _line_items(line: Line, x: Floats, y: Floats, shown: Range) -> list[QGraphicsItem]:
    # Qt cannot draw to a point millions of pixels away, as a density with k < 1 asks near zero.
    reach = 1000 * (shown[1] - shown[0])
    y = np.clip(y, shown[0] - reach, shown[1] + reach)
    known, joins = np.isfinite(y), joins_next(x, y, None)
    smooth = len(x) <= _MOST_SMOOTH_POINTS
    pen = theme.line_pen(theme.current().stroke(line.colour), line.dash, 1.8 if smooth else 1)
    pen.setCosmetic(True)
    items: list[QGraphicsItem] = [
        _Curve(x[known], y[known], connect=joins[known], pen=pen, antialias=smooth, skipFiniteCheck=True)
    ]
    marked = known & ~joins & ~np.roll(joins, 1)  # a lone value has no line to show it
    if line.marker:
        marked |= known & (np.arange(len(x)) % (len(x) // _MOST_MARKERS + 1) == 0)
    return [*items, _markers(line, x[marked], y[marked])] if marked.any() else items


class _Curve(pg.PlotCurveItem):
    """Qt measures a cosmetic pen in device pixels, which would halve the line on a 200% screen."""

    def paint(self, painter: QPainter, *_: object) -> None:
        pen = QPen(self.opts["pen"])
        if self.opts["antialias"]:
            pen.setWidthF(pen.widthF() * painter.paintEngine().paintDevice().devicePixelRatioF())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self.opts["antialias"])
        painter.strokePath(self.getPath(), pen)


def _markers(layer: Line | Points, x: Floats, y: Floats) -> QGraphicsItem:
    crowded = len(x) > 300
    return pg.ScatterPlotItem(
        x,
        y,
        symbol=SYMBOLS[layer.marker or "circle"],
        size=_MARKER_SIZES.get(layer.marker, 6.5) * (0.55 if crowded else 1.3 if len(x) == 1 else 1),
        pen=None,
        brush=theme.current().stroke(layer.colour, 0.5 if crowded else 1.0),
        antialias=True,
    )


def _band(band: Band, x: Floats, low: Floats, high: Floats) -> QGraphicsItem:
    path = QPainterPath()
    known = np.isfinite(x + high + band.low)
    for first, past in np.flatnonzero(np.diff(known, prepend=False, append=False)).reshape(-1, 2):
        run = slice(first, past)
        path.addPath(pg.arrayToQPath(np.r_[x[run], x[run][::-1]], np.r_[high[run], low[run][::-1]]))
    item = QGraphicsPathItem(path)
    item.setPen(pg.mkPen(None))
    item.setBrush(theme.current().colour(band.colour, _BAND_OPACITY))
    return item


def _x_range(chart: Chart) -> Range:
    parts = [
        np.r_[layer.x - layer.width / 2, layer.x + layer.width / 2] if isinstance(layer, Bars) else layer.x
        for layer in chart.layers
    ]
    marked = any(isinstance(layer, Points | Bars) or getattr(layer, "marker", "") for layer in chart.layers)
    return _range(chart.x, parts, 0.02 if marked else 0.0)


def _y_range(chart: Chart) -> Range:
    """Of what lies within the limits of x."""
    parts: list[Floats] = []
    low, high = (
        (-np.inf if chart.x.low is None else chart.x.low),
        (np.inf if chart.x.high is None else chart.x.high),
    )
    for layer in chart.layers:
        seen = (np.asarray(layer.x) >= low) & (np.asarray(layer.x) <= high)
        heights = (layer.low, layer.high) if isinstance(layer, Band) else (layer.y,)
        parts += [np.asarray(each)[seen if seen.any() else ~seen] for each in heights]
        if isinstance(layer, Bars):
            parts.append(np.zeros(1))
    bottom, top = _range(chart.y, parts, 0.06)
    # A curve that runs along the limit, as a cumulative one does, would be cut in half.
    touches = any((_along(chart.y, part) > top - 0.01 * (top - bottom)).any() for part in parts)
    return bottom, top + 0.02 * (top - bottom) * touches


def _range(axis: Axis, parts: list[Floats], padding: float) -> Range:
    values = _along(axis, np.concatenate([np.empty(0), *parts]))
    given = _along(axis, np.array([axis.low, axis.high], dtype=np.float64))
    if axis.categories:
        given = np.where(np.isnan(given), (-0.5, len(axis.categories) - 0.5), given)
    values = values[np.isfinite(values)]
    ends = np.where(np.isnan(given), (values.min(), values.max()) if len(values) else (0.0, 1.0), given)
    low, high = float(ends[0]), float(ends[1])
    margin = (high - low) * padding
    if high - low <= 1e-9 * abs(high):
        margin = 1.0 if axis.whole else max(abs(high), abs(low)) * 0.1 or 1.0
        low, high = (low, low) if np.isfinite(given[0]) else (high, high)
        if np.isfinite(given).all():
            return low - margin, high + margin
    # Values that start at zero stand on the axis.
    pads_low = np.isnan(given[0]) and (low != 0 or axis.log or axis.whole)
    return low - margin * bool(pads_low), high + margin * bool(np.isnan(given[1]))
