"""A grid of coloured cells, with their values where those fit."""

from dataclasses import replace

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Colormap, ListedColormap

from windapp.base.arrays import Floats
from windapp.pages.charts import HeatMap
from windapp.pages.text import cell_text
from windapp.report import look
from windapp.report.figures.frame import Frame
from windapp.report.figures.scales import Scale, bottom_room, left_room, scale_of
from windapp.report.figures.sheet import Box, Sheet
from windapp.report.fonts import text_width

_ROW_HEIGHTS = (12.0, 20.0)
_TALLEST = 470.0
_VALUE_SIZES = (7.5, 6.5)
_KEY_STEPS = 40
_KEY_WIDTH = 220.0
# Without their darkest ends, which drown a printed page.
_RISING = ListedColormap(colormaps["YlGnBu"](np.linspace(0.03, 0.72, 128)))
_DIVERGING = ListedColormap(colormaps["RdBu_r"](np.linspace(0.1, 0.9, 129)))


def draw_heat_map(sheet: Sheet, room: Box, heat_map: HeatMap) -> float:
    rows, columns = (max(count, 1) for count in heat_map.values.shape)
    height = min(_TALLEST, rows * float(np.clip(room.height / rows, *_ROW_HEIGHTS)))
    y = scale_of(heat_map.y, [np.arange(rows, dtype=float)], height, horizontal=False)
    left = left_room(y, height)
    box = Box(room.left + left, room.top + 2, room.width - left - 12, height)
    x = scale_of(heat_map.x, [np.arange(columns, dtype=float)], box.width, horizontal=True)
    frame = Frame(sheet, box, replace(x, low=-0.5, high=columns - 0.5), replace(y, low=rows - 0.5, high=-0.5))
    frame.label_left(room.left)
    frame.label_below()

    row, column = np.nonzero(np.isfinite(heat_map.values))
    values, key_width = heat_map.values[row, column], min(_KEY_WIDTH, box.width)
    ends = [values, -values] if heat_map.diverging else [values]
    key = scale_of(heat_map.scale, ends, key_width, horizontal=True, margin=0)
    colours = _DIVERGING if heat_map.diverging else _RISING
    fills = colours((values - key.low) / (key.high - key.low))
    gap = 0.4 if min(box.width / columns, height / rows) > 6 else 0
    corners = frame.across(column - 0.5), frame.up(row - 0.5), frame.across(column + 0.5), frame.up(row + 0.5)
    sheet.rectangles(*corners, facecolor=fills, edgecolor="white", linewidth=gap)

    texts = [cell_text(value, heat_map.digits) for value in values.tolist()]
    widest = text_width("\n".join(texts), 1)
    fitting = [size for size in _VALUE_SIZES if widest * size + 3 <= box.width / columns]
    if fitting and height / rows >= 9:
        _write_values(sheet, frame.across(column), frame.up(row), texts, fills, fitting[0])
    top = box.bottom + bottom_room(x, box.width) + 3
    return _draw_key(sheet, Box(box.centre - key_width / 2, top, key_width, 6), key, colours)


def _write_values(sheet: Sheet, xs: Floats, ys: Floats, texts: list[str], fills: Floats, size: float) -> None:
    for x, y, text, lightness in zip(xs, ys, texts, fills[:, :3] @ (0.299, 0.587, 0.114), strict=True):
        ink = look.INK if lightness > 0.52 else "white"
        sheet.text(x, y + 0.32 * size, text, size=size, color=ink, ha="center")


def _draw_key(sheet: Sheet, box: Box, key: Scale, colours: Colormap) -> float:
    frame = Frame(sheet, box, key, key)
    frame.label_below()
    ticks, lefts = frame.across(key.ticks), np.linspace(box.left, box.right, _KEY_STEPS, endpoint=False)
    sheet.strokes(ticks, box.bottom, ticks, box.bottom + 2.5, color=look.GREY, linewidth=0.6)
    # Each step lies over the last, so that no seam shows.
    sheet.rectangles(lefts, box.top, box.right, box.bottom, facecolor=colours(np.linspace(0, 1, _KEY_STEPS)))
    return box.bottom + bottom_room(key, box.width)
