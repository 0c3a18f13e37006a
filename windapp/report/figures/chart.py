"""Lines, bars, points and bands on two axes."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from windapp.base.arrays import Floats
from windapp.pages import palette
from windapp.pages.charts import Band, Bars, Chart, Layer, Line, Points
from windapp.report import look
from windapp.report.figures.scales import bottom_room, left_room, put_bottom, put_left, scale_of
from windapp.report.figures.sheet import Box, Sheet

_DASHES = {
    "solid": "solid",
    "dash": (0, (4, 2)),
    "dot": (0, (1, 1.4)),
    "dashdot": (0, (5, 1.5, 1, 1.5)),
    "longdash": (0, (8, 2.5)),
}
_MARKERS = {"": "", "circle": "o", "square": "s", "triangle": "^", "diamond": "D", "cross": "P"}
_RIGHT_ROOM = 12.0
_CROWD = 300  # points, past which they are drawn small and faint


def draw_chart(sheet: Sheet, room: Box, chart: Chart) -> float:
    """Returns where the drawing ends, below."""
    y = scale_of(chart.y, _shown_heights(chart), room.height, horizontal=False)
    left = left_room(y, room.height)
    box = Box(room.left + left, room.top + 5, room.width - left - _RIGHT_ROOM, room.height)
    spans = [span for layer in chart.layers for span in _horizontal_extent(layer)]
    x = scale_of(chart.x, spans, box.width, horizontal=True, margin=0.02)
    axes = sheet.axes(box)
    put_left(sheet, axes, box, y, room.left)
    put_bottom(sheet, axes, box, x)
    axes.grid(axis="y" if chart.x.categories else "both")
    if not y.log and y.low < 0 < y.high:
        axes.add_line(Line2D([x.low, x.high], [0, 0], color=look.GREY, linewidth=0.6, zorder=1.5))
    entries: dict[str, Artist] = {}
    for layer in chart.layers:
        handle = _draw_layer(axes, layer, floor=y.low if y.log else 0.0)
        if layer.label:
            entries.setdefault(layer.label, handle)
    bottom = box.bottom + bottom_room(x, box.width)
    legend = [(handle, label) for label, handle in entries.items()] if len(chart.layers) > 1 else []
    return bottom + sheet.legend(room._replace(top=bottom), legend)


def _shown_heights(chart: Chart) -> list[Floats]:
    low = -np.inf if chart.x.low is None else chart.x.low
    high = np.inf if chart.x.high is None else chart.x.high
    heights = [np.zeros(1)] if any(isinstance(layer, Bars) for layer in chart.layers) else []
    for layer in chart.layers:
        x = np.asarray(layer.x, dtype=float)
        inside = (x >= low) & (x <= high)
        for values in (layer.low, layer.high) if isinstance(layer, Band) else (layer.y,):
            heights.append(np.asarray(values, dtype=float)[inside if inside.any() else slice(None)])
    return heights


def _horizontal_extent(layer: Layer) -> tuple[Floats, ...]:
    x = np.asarray(layer.x, dtype=float)
    return (x - layer.width / 2, x + layer.width / 2) if isinstance(layer, Bars) else (x,)


def _draw_layer(axes: Axes, layer: Layer, floor: float) -> Artist:
    """Returns the layer's sample for the legend."""
    colour = look.on_paper(layer.colour)
    match layer:
        case Line():
            return axes.add_line(
                Line2D(
                    layer.x,
                    layer.y,
                    color=colour,
                    linestyle=_DASHES[layer.dash],  # type: ignore[arg-type]
                    marker=_MARKERS[layer.marker],
                    markeredgewidth=0,
                    zorder=3,
                )
            )
        case Points():
            colour = look.GREY if layer.colour == palette.MUTED else colour
            sample = Line2D([], [], color=colour, linestyle="", marker=_MARKERS[layer.marker or "circle"])
            sample.set_markeredgewidth(0)
            points = Line2D(layer.x, layer.y, zorder=2.5)
            points.update_from(sample)
            if len(layer.x) > _CROWD:
                points.set(markersize=2, alpha=0.4)
            points.set_transform(axes.transData)
            axes.add_line(points)
            return sample
        case Bars():
            left, right = _horizontal_extent(layer)
            corners = [
                ((start, floor), (start, top), (stop, top), (stop, floor))
                for start, stop, top in zip(left, right, layer.y, strict=True)
                if np.isfinite(top) and top != 0
            ]
            gap = 0.4 if len(left) <= 120 else 0
            bars = PolyCollection(corners, facecolors=colour, edgecolors="white", linewidths=gap, zorder=2)
            axes.add_collection(bars, autolim=False)
            return Patch(facecolor=colour)
        case Band():
            axes.fill_between(
                layer.x, layer.low, layer.high, color=colour, alpha=0.22, linewidth=0, zorder=1.8
            )
            return Patch(facecolor=colour, alpha=0.22)
