"""Petals by direction sector, with north at the top."""

import numpy as np
from matplotlib.collections import PatchCollection
from matplotlib.patches import Circle, Patch, Wedge

from windapp.pages.charts import Axis, Rose
from windapp.pages.text import label_with_unit
from windapp.report import look
from windapp.report.figures.scales import scale_of
from windapp.report.figures.sheet import LINE, SIZE, Box, Sheet

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_PETAL_SHARE = 0.88  # of its sector
_RIM = 1.2  # of the radius: room for the compass points


def draw_rose(sheet: Sheet, room: Box, rose: Rose) -> float:
    side = min(room.width, room.height * 1.4)
    axes = sheet.axes(Box(room.centre - side / 2, room.top, side, side))
    axes.set_axis_off()
    lengths = np.nan_to_num(np.array([stack.values for stack in rose.stacks] or [np.zeros(1)], dtype=float))
    tips = lengths.cumsum(axis=0)
    scale = scale_of(Axis("", low=0, high=rose.scale.high), [tips[-1]], 110, horizontal=False)
    radius = scale.high
    axes.set(xlim=(-_RIM * radius, _RIM * radius), ylim=(-_RIM * radius, _RIM * radius))

    rings = [Circle((0, 0), ring) for ring in (*scale.ticks[1:], radius)]
    axes.add_collection(PatchCollection(rings, facecolors="none", edgecolors=look.RULE, linewidths=0.5))
    for index, name in enumerate(_COMPASS):
        east, north = radius * np.sin(index * np.pi / 4), radius * np.cos(index * np.pi / 4)
        axes.plot([0, east], [0, north], color=look.RULE, linewidth=0.5, zorder=1)
        axes.text(1.11 * east, 1.11 * north, name, ha="center", va="center")

    step = 360 / lengths.shape[1]
    half = step * _PETAL_SHARE / 2
    legend = []
    for stack, outer, length in zip(rose.stacks, tips, lengths, strict=False):
        colour = look.on_paper(stack.colour)
        petals = [
            Wedge((0, 0), outer[sector], angle - half, angle + half, width=length[sector])
            for sector in np.flatnonzero(length > 0)
            for angle in (90 - sector * step,)
        ]
        axes.add_collection(
            PatchCollection(petals, facecolors=colour, edgecolors="white", linewidths=0.3, zorder=2)
        )
        if stack.label and len(rose.stacks) > 1:
            legend.append((Patch(facecolor=colour), stack.label))

    # The rings are labelled where the petals are shortest.
    crowding = tips[-1] + np.roll(tips[-1], -1)
    bearing = np.radians((np.argmin(crowding) + 0.5) * step)
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.5}
    for ring, label in zip(scale.ticks[1:], scale.labels[1:], strict=True):
        place = ring * np.sin(bearing), ring * np.cos(bearing)
        axes.text(*place, label, size=SIZE - 1, color=look.GREY, ha="center", va="center", bbox=backing)

    bottom = room.top + side
    rings_are = f"Rings: {label_with_unit(rose.scale.label, rose.scale.unit)}"
    sheet.text(room.centre, bottom, rings_are, ha="center", va="top", color=look.GREY)
    return bottom + LINE + sheet.legend(room._replace(top=bottom + LINE), legend)
