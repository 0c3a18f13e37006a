"""Paints a chart's layers. An item of pyqtgraph's for each would take longer to make than to paint."""

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap, QTransform

from windapp.base.arrays import Floats
from windapp.pages.charts import Axis, Band, Bars, Chart, Layer, Line, Marker, Points
from windapp.pages.envelope import joins_next
from windapp.ui.render import theme

BAND_OPACITY = 0.22
# pyqtgraph's symbol, and the size at which it looks as large as a circle.
_MARKERS: dict[Marker, tuple[str, float]] = {
    "circle": ("o", 6.5),
    "square": ("s", 6),
    "triangle": ("t1", 8),
    "diamond": ("d", 9.5),
    "cross": ("x", 8),
}
_LINE_WIDTH = 1.8
_MOST_MARKERS_ON_A_LINE = 60
_CROWD = 300
_NARROWEST_PARTED_BAR = 5
_FARTHEST = 200  # in view sizes. Qt cannot draw to a point millions of pixels away.


class Placed(NamedTuple):
    """A layer, and where it lies along the axes."""

    layer: Layer
    x: Floats
    y: Floats  # the top of a bar or a band

    @classmethod
    def of(cls, chart: Chart, layer: Layer) -> "Placed":
        return cls(
            layer, along(chart.x, layer.x), along(chart.y, layer.high if isinstance(layer, Band) else layer.y)
        )


class Pixels(NamedTuple):
    """From positions along the axes to pixels."""

    area: QRectF
    x_range: tuple[float, float]
    y_range: tuple[float, float]

    def x(self, positions: Floats) -> Floats:
        return self.area.left() + _share(positions, *self.x_range) * self.area.width()

    def y(self, positions: Floats) -> Floats:
        return self.area.bottom() - _share(positions, *self.y_range) * self.area.height()

    def length(self, placed: Placed) -> float:
        """Of a line, in pixels."""
        x, y = self.x(placed.x), self.y(placed.y).clip(self.area.top(), self.area.bottom())
        return float(np.nansum(np.hypot(np.diff(x.clip(self.area.left(), self.area.right())), np.diff(y))))


def along(axis: Axis, values: Floats) -> Floats:
    """Positions: log10 on a log axis, and NaN for what cannot be drawn."""
    values = np.asarray(values, dtype=np.float64)
    usable = np.isfinite(values) & (values > 0) if axis.log else np.isfinite(values)
    values = np.where(usable, values, np.nan)
    return np.log10(values) if axis.log else values


def paint_layer(painter: QPainter, chart: Chart, placed: Placed, pixels: Pixels, *, hairline: bool) -> None:
    layer, x, y = placed.layer, pixels.x(placed.x), pixels.y(placed.y)
    known = np.isfinite(x + y)
    if not known.any():
        return
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not isinstance(layer, Bars))
    if isinstance(layer, Line):
        _paint_line(painter, layer, x, np.where(known, y, np.nan), hairline)
    elif isinstance(layer, Points):
        crowded = len(x) > _CROWD
        colour = theme.current().stroke(layer.colour, 0.5 if crowded else 1.0)
        paint_markers(
            painter, layer.marker, colour, x[known], y[known], 0.55 if crowded else 1.3 if len(x) == 1 else 1
        )
    elif isinstance(layer, Bars):
        _paint_bars(painter, chart, layer, y, pixels)
    else:
        low = np.fmin(pixels.y(along(chart.y, layer.low)), pixels.area.bottom())
        _paint_band(painter, layer, x, low, y)


def paint_markers(
    painter: QPainter, marker: Marker, colour: QColor, x: Floats, y: Floats, scale: float = 1.0
) -> None:
    symbol, size = _MARKERS[marker or "circle"]
    ratio = painter.device().devicePixelRatioF()
    side = int(size * scale * ratio) + 3
    stamp = QPixmap(side, side)
    stamp.fill(Qt.GlobalColor.transparent)
    with QPainter(stamp) as on_stamp:
        on_stamp.setRenderHint(QPainter.RenderHint.Antialiasing)
        grown = size * scale * ratio
        on_stamp.fillPath(QTransform(grown, 0, 0, grown, side / 2, side / 2).map(Symbols[symbol]), colour)
    fragments = pg.Qt.internals.PrimitiveArray(QPainter.PixmapFragment, 10)
    fragments.resize(len(x))
    fields = fragments.ndarray()  # centre; source rectangle; scales; rotation; opacity
    fields[:, 0], fields[:, 1], fields[:, 2:] = x, y, (0, 0, side, side, 1 / ratio, 1 / ratio, 0, 1)
    arguments: tuple = (*fragments.drawargs(), stamp)  # their form depends on the version of PySide
    painter.drawPixmapFragments(*arguments)


def _share(positions: Floats, low: float, high: float) -> Floats:
    reach = _FARTHEST * (high - low)
    return (np.clip(positions, low - reach, high + reach) - low) / (high - low)


def _paint_line(painter: QPainter, line: Line, x: Floats, y: Floats, hairline: bool) -> None:
    colour, known, joins = theme.current().stroke(line.colour), np.isfinite(y), joins_next(x, y, None)
    pen = theme.line_pen(colour, line.dash, _LINE_WIDTH)
    if hairline:
        pen.setWidth(0)
        pen.setDashPattern([3 * length for length in pen.dashPattern()])
    painter.strokePath(pg.arrayToQPath(x[known], y[known], connect=joins[known], finiteCheck=False), pen)
    marked = known & ~joins & ~np.roll(joins, 1)  # a lone value has no line to show it
    if line.marker:
        marked |= known & (np.arange(len(x)) % (len(x) // _MOST_MARKERS_ON_A_LINE + 1) == 0)
    if marked.any():
        paint_markers(painter, line.marker, colour, x[marked], y[marked])


def _paint_bars(painter: QPainter, chart: Chart, bars: Bars, top: Floats, pixels: Pixels) -> None:
    left, right = (
        pixels.x(along(chart.x, bars.x + side * np.asarray(bars.width) / 2)).round() for side in (-1, 1)
    )
    base = pixels.area.bottom() if chart.y.log else float(pixels.y(np.zeros(1))[0])
    widths = np.maximum(right - left - (right - left >= _NARROWEST_PARTED_BAR), 1)
    boxes = np.column_stack((left, np.minimum(top, base), widths, np.abs(top - base)))
    colour = theme.current().colour(bars.colour)
    for box in boxes[np.isfinite(boxes).all(axis=1)].tolist():
        painter.fillRect(QRectF(*box), colour)


def _paint_band(painter: QPainter, band: Band, x: Floats, low: Floats, high: Floats) -> None:
    known = np.isfinite(x + high + band.low)
    for first, past in np.flatnonzero(np.diff(known, prepend=False, append=False)).reshape(-1, 2):
        run = slice(first, past)
        outline = pg.arrayToQPath(np.r_[x[run], x[run][::-1]], np.r_[high[run], low[run][::-1]])
        painter.fillPath(outline, theme.current().colour(band.colour, BAND_OPACITY))
