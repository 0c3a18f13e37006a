"""Petals by direction sector, with north at the top."""

import numpy as np
from matplotlib.collections import PatchCollection
from matplotlib.patches import Circle, Wedge

from windapp.pages.charts import Axis, Rose
from windapp.pages.text import label_with_unit
from windapp.report import look
from windapp.report.figures.scales import scale_of
from windapp.report.figures.sheet import LINE, SIZE, Box, Key, Sheet

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_PETAL_SHARE = 0.88  # of its sector
_RIM = 15.0  # room for the compass points


def draw_rose(sheet: Sheet, room: Box, rose: Rose) -> float:
    side = min(room.width, room.height * 1.4)
    centre, radius = (room.centre, room.top + side / 2), side / 2 - _RIM
    values = np.nan_to_num(np.array([stack.values for stack in rose.stacks] or [np.zeros(1)], dtype=float))
    values = np.maximum(values, 0)
    scale = scale_of(Axis("", low=0, high=rose.scale.high), [values.sum(axis=0)], 110, horizontal=False)
    lengths, rings = values * (radius / scale.high), np.array(scale.ticks[1:]) * (radius / scale.high)
    tips = lengths.cumsum(axis=0)

    def place(bearing_deg: float, distance: float) -> tuple[float, float]:
        bearing = np.radians(bearing_deg)
        return centre[0] + distance * np.sin(bearing), centre[1] - distance * np.cos(bearing)

    circles = [Circle(centre, ring) for ring in (*rings, radius)]
    sheet.add(PatchCollection(circles, facecolor="none", edgecolor=look.RULE, linewidth=0.5, zorder=1))
    for index, name in enumerate(_COMPASS):
        sheet.strokes(*centre, *place(45 * index, radius), color=look.RULE, linewidth=0.5, zorder=1)
        sheet.text(*place(45 * index, radius + 8), name, ha="center", va="center_baseline")

    step = 360 / lengths.shape[1]
    half = step * _PETAL_SHARE / 2
    keys = []
    for stack, outer, length in zip(rose.stacks, tips, lengths, strict=False):
        colour = look.on_paper(stack.colour)
        # The sheet's y runs down, so its angles run clockwise from east.
        petals = [
            Wedge(centre, outer[at], at * step - 90 - half, at * step - 90 + half, width=length[at])
            for at in np.flatnonzero(length > 0)
        ]
        sheet.add(PatchCollection(petals, facecolor=colour, edgecolor="white", linewidth=0.3, zorder=2))
        if stack.label and len(rose.stacks) > 1:
            keys.append(Key(stack.label, {"color": colour}, filled=True))

    # The rings are labelled where the petals are shortest.
    clearest = (np.argmin(tips[-1] + np.roll(tips[-1], -1)) + 0.5) * step
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.5}
    for ring, label in zip(rings, scale.labels[1:], strict=True):
        spot = place(float(clearest), ring)
        sheet.text(*spot, label, size=SIZE - 1, color=look.GREY, ha="center", va="center", bbox=backing)

    bottom = room.top + side + LINE
    rings_are = f"Rings: {label_with_unit(rose.scale.label, rose.scale.unit)}"
    sheet.text(room.centre, bottom - 3, rings_are, ha="center", color=look.GREY)
    return bottom + sheet.legend(room._replace(top=bottom), keys)
