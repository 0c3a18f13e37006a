"""Lines, bars, points and bands on two axes."""

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection

from windapp.base.arrays import Floats
from windapp.pages import palette
from windapp.pages.charts import Band, Bars, Chart, Layer, Line, Points
from windapp.report import look
from windapp.report.figures.frame import Frame
from windapp.report.figures.scales import bottom_room, left_room, scale_of
from windapp.report.figures.sheet import Box, Key, Sheet

_DASHES = {
    "solid": "solid",
    "dash": (0, (4, 2)),
    "dot": (0, (1, 1.4)),
    "dashdot": (0, (5, 1.5, 1, 1.5)),
    "longdash": (0, (8, 2.5)),
}
_MARKERS = {"": "", "circle": "o", "square": "s", "triangle": "^", "diamond": "D", "cross": "P"}
_RIGHT_ROOM = 14.0
_CROWD = 300  # points, past which they are drawn small and faint


def draw_chart(sheet: Sheet, room: Box, chart: Chart) -> float:
    """Returns where the drawing ends, below."""
    y = scale_of(chart.y, _shown_heights(chart), room.height, horizontal=False)
    left = left_room(y, room.height)
    box = Box(room.left + left, room.top + 6, room.width - left - _RIGHT_ROOM, room.height)
    spans = [span for layer in chart.layers for span in _horizontal_extent(layer)]
    frame = Frame(sheet, box, scale_of(chart.x, spans, box.width, horizontal=True, margin=0.02), y)
    frame.rule(grid_across=not chart.x.categories)
    frame.label_left(room.left)
    frame.label_below()
    if y.low < 0 < y.high:
        sheet.strokes(box.left, frame.up(0), box.right, frame.up(0), color=look.GREY, linewidth=0.6)
    keys: dict[str, Key] = {}
    for layer in chart.layers:
        keys.setdefault(layer.label, _draw_layer(frame, layer))
    bottom = box.bottom + bottom_room(frame.x, box.width)
    bars_alone = len(chart.layers) == 1 and isinstance(chart.layers[0], Bars)
    legend = [] if bars_alone else [key for key in keys.values() if key.label]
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


def _draw_layer(frame: Frame, layer: Layer) -> Key:
    sheet, x = frame.sheet, frame.across(layer.x)
    style: dict[str, Any] = {"color": look.on_paper(layer.colour)}
    match layer:
        case Line():
            style |= {"linestyle": _DASHES[layer.dash], "marker": _MARKERS[layer.marker]}
            sheet.line(x, frame.up(layer.y), frame.clip, zorder=3, **style)
        case Points():
            style |= {"linestyle": "", "marker": _MARKERS[layer.marker or "circle"]}
            if layer.colour == palette.MUTED:
                style["color"] = look.GREY
            crowd = {"markersize": 2, "alpha": 0.4, "zorder": 2.5} if len(x) > _CROWD else {"zorder": 3}
            sheet.line(x, frame.up(layer.y), frame.clip, **style, **crowd)
        case Bars():
            left, right = map(frame.across, _horizontal_extent(layer))
            top, floor = frame.up(layer.y), frame.up(frame.y.low if frame.y.log else 0)
            drawn = np.isfinite(left + right + top) & (top != floor)
            gap = 0.2 if len(x) <= 120 else 0
            sheet.rectangles(
                left[drawn] + gap, floor, right[drawn] - gap, top[drawn], frame.box, zorder=2, **style
            )
        case Band():
            style["alpha"] = 0.22
            low, high = frame.up(layer.low), frame.up(layer.high)
            runs = np.ma.clump_unmasked(np.ma.masked_invalid(x + low + high)) if len(x) else []
            outlines = [
                np.column_stack((np.r_[x[run], x[run][::-1]], np.r_[low[run], high[run][::-1]]))
                for run in runs
            ]
            sheet.add(PolyCollection(outlines, linewidth=0, zorder=1.8, **style), frame.box)
    return Key(layer.label, style, filled=isinstance(layer, Bars | Band))
