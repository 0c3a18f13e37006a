"""A box with a scale along each side.

It stands in for matplotlib's Axes, which are slow to make: each tick is five artists.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from windapp.base.arrays import Floats
from windapp.report import look
from windapp.report.figures.scales import TICK_ROOM, Scale
from windapp.report.figures.sheet import LINE, SIZE, Box, Sheet
from windapp.report.fonts import wrapped

_TICK = 2.5
_RULED = {"color": look.GREY, "linewidth": 0.6, "zorder": 2.2}
_GRID = {"color": "#e3e7ec", "linewidth": 0.5, "zorder": 1}
_FAR = 100.0  # in lengths of a side: a value further out is drawn as if it were this far


@dataclass(frozen=True)
class Frame:
    sheet: Sheet
    box: Box
    x: Scale
    y: Scale

    @property
    def clip(self) -> Box:
        """With room for a marker on the edge."""
        return Box(self.box.left - 2, self.box.top - 2, self.box.width + 4, self.box.height + 4)

    def across(self, values: ArrayLike) -> Floats:
        return self.box.left + self.box.width * _shares(self.x, values)

    def up(self, values: ArrayLike) -> Floats:
        return self.box.bottom - self.box.height * _shares(self.y, values)

    def rule(self, *, grid_across: bool, ticks_below: bool = True) -> None:
        """The two sides, their ticks and the grid."""
        box, xs, ys = self.box, self.across(self.x.ticks), self.up(self.y.ticks)
        self.sheet.line([box.left, box.left, box.right], [box.top, box.bottom, box.bottom], None, **_RULED)
        self.sheet.strokes(box.left, ys, box.right, ys, **_GRID)
        self.sheet.strokes(box.left - _TICK, ys, box.left, ys, **_RULED)
        if grid_across:
            self.sheet.strokes(xs, box.top, xs, box.bottom, **_GRID)
        if ticks_below:
            self.sheet.strokes(xs, box.bottom, xs, box.bottom + _TICK, **_RULED)

    def label_left(self, edge: float) -> None:
        """With the scale's title at `edge`."""
        for y, label in zip(self.up(self.y.ticks), self.y.labels, strict=True):
            self.sheet.text(
                self.box.left - TICK_ROOM + 1,
                y,
                label,
                ha="right",
                va="center_baseline" if "\n" not in label else "center",
            )
        title = "\n".join(wrapped(self.y.title, self.box.height, SIZE))
        middle = self.box.top + self.box.height / 2
        self.sheet.text(edge + 1, middle, title, rotation=90, ha="left", va="center", ma="center")

    def label_below(self) -> None:
        top = self.box.bottom + TICK_ROOM - 1
        for x, label in zip(self.across(self.x.ticks), self.x.labels, strict=True):
            self.sheet.text(x, top, label, ha="center", va="top", rotation=90 if self.x.upright else 0)
        for index, line in enumerate(wrapped(self.x.title, self.box.width, SIZE)):
            self.sheet.text(
                self.box.centre, top + self.x.label_height + (index + 1) * LINE, line, ha="center"
            )


def _shares(scale: Scale, values: ArrayLike) -> Floats:
    """From 0 at the scale's low end to 1 at its high end. NaN for what has no place on it."""
    numbers = np.concatenate(([scale.low, scale.high], np.ravel(np.asarray(values, dtype=float))))
    numbers[~np.isfinite(numbers)] = np.nan
    if scale.log:
        numbers = np.log(np.where(numbers > 0, numbers, np.nan))
    return np.clip((numbers[2:] - numbers[0]) / (numbers[1] - numbers[0]), -_FAR, _FAR)
