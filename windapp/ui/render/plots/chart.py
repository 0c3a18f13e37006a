"""Lines, bars, points and bands on two axes."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from windapp.base.arrays import Floats
from windapp.pages.charts import Axis, Band, Bars, Chart, Layer, Line, Points
from windapp.ui.render.plots.canvas import Canvas, Range
from windapp.ui.render.plots.layers import BAND_OPACITY, Pixels, Placed, along, paint_layer
from windapp.ui.render.plots.legend import Entry
from windapp.ui.render.plots.ticks import value_text

_FADED = 0.16
_MOST_WIDE_LINE_PX = 30_000  # of all lines together; a wide, smooth pen is too slow for more
_MOST_READINGS = 8
_NEAR_PX = 14


class ChartCanvas(Canvas):
    plot: Chart

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.left, self.bottom = self.add_axis("left", self.view), self.add_axis("bottom", self.view)
        self._placed: list[Placed] = []
        self._keys: frozenset[str] = frozenset()
        self.add_overlay(self._paint_layers, 10)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def draw(self) -> None:
        chart = self.plot
        self.left.describe(chart.y, grid=True)
        self.bottom.describe(chart.x, grid=not any(isinstance(layer, Bars) for layer in chart.layers))
        self.home = (_x_range(chart), _y_range(chart))
        self._placed, self._keys = [Placed.of(chart, layer) for layer in chart.layers], frozenset()

    def release(self) -> None:
        super().release()
        self._placed = []

    def subject(self) -> object:
        return tuple(replace(axis, low=None, high=None) for axis in (self.plot.x, self.plot.y))

    def arrange(self) -> None:
        self.frame(self.left, self.bottom, right_margin=14)

    def preferred_height(self, width: int) -> int:
        return min(max(round(width * 0.35), 250), 420) + self.bottom.extra_height(width - 70) * 2 // 3

    def legend_entries(self) -> list[Entry]:
        return [_entry(layer) for layer in self.plot.layers]

    def highlight(self, keys: frozenset[str]) -> None:
        keys &= {_key(placed.layer) for placed in self._placed}
        if keys != self._keys:
            self._keys = keys
            self.redraw()

    def faded_keys(self, keys: frozenset[str]) -> frozenset[str]:
        return frozenset(_key(layer) for layer in self.plot.layers if self._is_faded(layer))

    def _is_faded(self, layer: Layer) -> bool:
        if not self._keys or _key(layer) in self._keys:
            return False
        # A histogram without a key is what the chosen curves are judged against, so it stays.
        backdrop = not layer.key and (isinstance(layer, Bars | Points) or not layer.label)
        return not (backdrop and any(other.key in self._keys for other in self.plot.layers))

    def readout(self, position: QPointF) -> str:
        """The nearest point, and what the other layers say at the same x."""
        shown = [placed for placed in self._placed if not self._is_faded(placed.layer)]
        hits = [hit for placed in shown if (hit := self._hit(placed, position))]
        if not hits or not self.view.geometry().contains(position):
            self.mark(None)
            return ""
        hits.sort(key=lambda hit: hit[0])
        _, nearest, at = hits[0]
        self.mark(self.view.mapViewToScene(QPointF(nearest.x[at], nearest.y[at])))
        x = float(nearest.layer.x[at])
        x_text = value_text(self.plot.x, x)
        lines = [f"{self.plot.x.label}: {x_text}" if self.plot.x.label else x_text]
        for _, placed, index in hits[: 1 if isinstance(nearest.layer, Points) else _MOST_READINGS]:
            if placed is nearest or not isinstance(placed.layer, Points):
                lines += self._reading(placed.layer, index, x)
        return "\n".join(lines)

    def _pixels(self) -> Pixels:
        return Pixels(self.view.geometry(), *self.ranges())

    def _paint_layers(self, painter: QPainter) -> None:
        pixels = self._pixels()
        lines = [placed for placed in self._placed if isinstance(placed.layer, Line)]
        tangled = sum(map(pixels.length, lines)) > _MOST_WIDE_LINE_PX
        painter.setClipRect(pixels.area.toRect().adjusted(0, 0, 1, 1))
        for placed in sorted(self._placed, key=self._is_chosen_line):
            painter.setOpacity(_FADED if self._is_faded(placed.layer) else 1.0)
            paint_layer(
                painter, self.plot, placed, pixels, hairline=tangled and not self._is_chosen_line(placed)
            )

    def _is_chosen_line(self, placed: Placed) -> bool:
        return isinstance(placed.layer, Line) and _key(placed.layer) in self._keys

    def _hit(self, placed: Placed, position: QPointF) -> tuple[float, Placed, int] | None:
        """How many pixels away the layer's nearest point is, and which it is."""
        pixels, scattered = self._pixels(), isinstance(placed.layer, Points)
        across, up = np.abs(pixels.x(placed.x) - position.x()), np.abs(pixels.y(placed.y) - position.y())
        distance = np.hypot(across, up) if scattered else across + up * 1e-3
        if np.isnan(distance).all():
            return None
        at = int(np.nanargmin(distance))
        if scattered and distance[at] > _NEAR_PX:
            return None
        height = self.data_at(position).y()
        inside_bar = isinstance(placed.layer, Bars) and min(placed.y[at], 0) <= height <= max(placed.y[at], 0)
        return float(across[at] + _NEAR_PX if inside_bar else np.hypot(across[at], up[at])), placed, at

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


def _key(layer: Layer) -> str:
    """Layers without a key can still be picked in the legend."""
    return layer.key or (layer.label and f"label:{layer.label}")


def _entry(layer: Layer) -> Entry:
    if isinstance(layer, Line):
        return Entry(layer.label, layer.colour, "line", layer.dash, layer.marker, key=_key(layer))
    if isinstance(layer, Points):
        return Entry(layer.label, layer.colour, "points", marker=layer.marker or "circle", key=_key(layer))
    opacity = 1.5 * BAND_OPACITY if isinstance(layer, Band) else 1.0
    return Entry(layer.label, layer.colour, "area", opacity=opacity, key=_key(layer))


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
    touches = any((along(chart.y, part) > top - 0.01 * (top - bottom)).any() for part in parts)
    return bottom, top + 0.02 * (top - bottom) * touches


def _range(axis: Axis, parts: list[Floats], padding: float) -> Range:
    values = along(axis, np.concatenate([np.empty(0), *parts]))
    given = along(axis, np.array([axis.low, axis.high], dtype=np.float64))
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
