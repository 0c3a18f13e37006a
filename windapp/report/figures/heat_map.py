"""A grid of coloured cells, with their values where those fit."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap, Normalize

from windapp.pages.charts import HeatMap
from windapp.pages.text import cell_text
from windapp.report import look
from windapp.report.figures.scales import Scale, bottom_room, left_room, put_bottom, put_left, scale_of
from windapp.report.figures.sheet import Box, Sheet
from windapp.report.fonts import text_width

_ROW_HEIGHTS = (12.0, 22.0)
_TALLEST = 470.0
_VALUE_SIZES = (7.5, 6.5)
_KEY_STEPS = 40
_KEY_WIDTH = 220.0
# Without their darkest ends, which drown a printed page.
_RISING = ListedColormap(colormaps["YlGnBu"](np.linspace(0.03, 0.72, 128)))
_DIVERGING = ListedColormap(colormaps["RdBu_r"](np.linspace(0.1, 0.9, 129)))


def draw_heat_map(sheet: Sheet, room: Box, heat_map: HeatMap) -> float:
    rows, columns = heat_map.values.shape
    height = min(_TALLEST, max(rows, 1) * float(np.clip(room.height / max(rows, 1), *_ROW_HEIGHTS)))
    y = scale_of(heat_map.y, [np.arange(rows, dtype=float)], height, horizontal=False)
    left = left_room(y, height)
    box = Box(room.left + left, room.top + 2, room.width - left - 6, height)
    x = scale_of(heat_map.x, [np.arange(columns, dtype=float)], box.width, horizontal=True)
    axes = sheet.axes(box)
    put_left(sheet, axes, box, y, room.left)
    put_bottom(sheet, axes, box, x)
    axes.set(xlim=(-0.5, max(columns, 1) - 0.5), ylim=(max(rows, 1) - 0.5, -0.5))
    axes.tick_params(length=0, pad=4)
    axes.spines[:].set_visible(False)

    values = np.ma.masked_invalid(heat_map.values)
    key_width = min(_KEY_WIDTH, box.width)
    ends = [values.compressed(), -values.compressed()] if heat_map.diverging else [values.compressed()]
    key = scale_of(heat_map.scale, ends, key_width, horizontal=True, margin=0)
    colours, norm = _DIVERGING if heat_map.diverging else _RISING, Normalize(key.low, key.high)
    if values.size:
        edges = np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5
        gap = 0.4 if box.width / columns > 6 else 0
        axes.pcolormesh(*edges, values, cmap=colours, norm=norm, edgecolors="white", linewidth=gap)
        _write_values(axes, heat_map, box, colours, norm)
    top = box.bottom + bottom_room(x, box.width) + 3
    return _draw_key(sheet, Box(box.centre - key_width / 2, top, key_width, 6), key, colours)


def _write_values(axes: Axes, heat_map: HeatMap, box: Box, colours: Colormap, norm: Normalize) -> None:
    rows, columns = heat_map.values.shape
    cells = [(row, column) for row, column in np.argwhere(np.isfinite(heat_map.values))]
    texts = [cell_text(float(heat_map.values[cell]), heat_map.digits) for cell in cells]
    widest = text_width("\n".join(texts), 1)
    fitting = [size for size in _VALUE_SIZES if widest * size + 3 <= box.width / columns]
    if not fitting or box.height / rows < 9:
        return
    lightness = colours(norm(np.nan_to_num(heat_map.values)))[..., :3] @ (0.299, 0.587, 0.114)
    for (row, column), text in zip(cells, texts, strict=True):
        ink = look.INK if lightness[row, column] > 0.52 else "white"
        axes.text(column, row, text, size=fitting[0], color=ink, ha="center", va="center_baseline")


def _draw_key(sheet: Sheet, box: Box, key: Scale, colours: Colormap) -> float:
    axes = sheet.axes(box)
    put_bottom(sheet, axes, box, key)
    axes.set(yticks=[], ylim=(0, 1))
    axes.spines[:].set_visible(False)
    steps = np.linspace(0, 1, _KEY_STEPS)[None, :]
    edges = np.linspace(key.low, key.high, _KEY_STEPS + 1)
    axes.pcolormesh(edges, [0, 1], steps, cmap=colours, edgecolors="face", linewidth=0.2)
    return box.bottom + bottom_room(key, box.width)
