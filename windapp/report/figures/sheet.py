"""A matplotlib figure that is laid out from the top down, in points.

Text is measured from the font's own widths, so no trial drawing is needed to lay it out.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, ScaledTranslation, TransformedBbox
from numpy.typing import ArrayLike

from windapp.report.fonts import text_width, wrapped
from windapp.report.plain import printable

SIZE = 8.5
LINE = SIZE * 1.25
POINTS_PER_INCH = 72

_SAMPLE_WIDTH, _SAMPLE_GAP, _COLUMN_GAP = 19.0, 4.0, 11.0


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def centre(self) -> float:
        return self.left + self.width / 2


class Key(NamedTuple):
    """An entry of a legend."""

    label: str
    style: dict[str, Any]  # of `Sheet.line`, or of `Sheet.rectangles` if it is filled
    filled: bool = False


class Sheet:
    """Its height is settled last, by `finish`."""

    def __init__(self, width: float) -> None:
        self.width = width
        self.figure = Figure()
        self._points = (
            Affine2D().scale(1 / POINTS_PER_INCH, -1 / POINTS_PER_INCH)
            + self.figure.dpi_scale_trans
            + ScaledTranslation(0, 1, self.figure.transFigure)  # type: ignore[arg-type]
        )

    def add(self, artist: Artist, clip: Box | None = None) -> None:
        artist.set_transform(self._points)
        self.figure.add_artist(artist)
        if clip is not None:
            corners = Bbox.from_extents(clip.left, clip.top, clip.right, clip.bottom)
            artist.set_clip_box(TransformedBbox(corners, self._points))

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        if text:
            self.add(Text(x, y, printable(text), zorder=5, **style))

    def line(self, x: ArrayLike, y: ArrayLike, clip: Box | None = None, **style: Any) -> None:
        """NaN breaks it."""
        self.add(Line2D(x, y, **style), clip)

    def strokes(self, x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, **style: Any) -> None:
        """Many straight lines, as one."""
        x0, y0, x1, y1, gap = np.broadcast_arrays(x0, y0, x1, y1, np.nan)
        self.line(np.column_stack((x0, x1, gap)).ravel(), np.column_stack((y0, y1, gap)).ravel(), **style)

    def rectangles(
        self,
        x0: ArrayLike,
        y0: ArrayLike,
        x1: ArrayLike,
        y1: ArrayLike,
        clip: Box | None = None,
        **style: Any,
    ) -> None:
        x0, y0, x1, y1 = np.broadcast_arrays(x0, y0, x1, y1)
        corners = np.column_stack((x0, y0, x0, y1, x1, y1, x1, y0)).reshape(-1, 4, 2)
        self.add(PolyCollection(corners, **{"linewidth": 0} | style), clip)  # type: ignore[arg-type]

    def legend(self, box: Box, keys: Sequence[Key]) -> float:
        """Centre a legend at the top of `box`, to be read row by row. Returns the height that it takes."""
        if not keys:
            return 0.0
        labels = [
            wrapped(printable(key.label), box.width - _SAMPLE_WIDTH - _SAMPLE_GAP, SIZE) for key in keys
        ]
        widths = _legend_columns([text_width("\n".join(lines), SIZE) for lines in labels], box.width)
        lefts = box.centre - (sum(widths) - _COLUMN_GAP) / 2 + np.cumsum([0, *widths[:-1]])
        y = box.top + LINE / 2 + 1
        for start in range(0, len(keys), len(widths)):
            row = slice(start, start + len(widths))
            for key, lines, x in zip(keys[row], labels[row], lefts, strict=False):
                if key.filled:
                    self.rectangles(x, y - 3, x + _SAMPLE_WIDTH, y + 3, **key.style)
                else:
                    self.line(x + np.linspace(0, _SAMPLE_WIDTH, 3), [y] * 3, markevery=[1], **key.style)
                for index, line in enumerate(lines):
                    self.text(x + _SAMPLE_WIDTH + _SAMPLE_GAP, y + index * LINE + 0.3 * SIZE, line)
            y += LINE * max(map(len, labels[row])) + 1
        return y - LINE / 2 - box.top

    def finish(self, height: float) -> None:
        self.figure.set_size_inches(self.width / POINTS_PER_INCH, height / POINTS_PER_INCH)

    def release(self) -> None:
        """Free the drawing now. Its artists form cycles, and collecting them later stalls the window."""
        for artist in self.figure.findobj():
            vars(artist).clear()


def _legend_columns(label_widths: list[float], width: float) -> list[float]:
    """The width of each column, for the fewest rows that fit."""
    for rows in range(1, len(label_widths) + 1):
        count = math.ceil(len(label_widths) / rows)
        widths = [
            max(label_widths[at::count]) + _SAMPLE_WIDTH + _SAMPLE_GAP + _COLUMN_GAP for at in range(count)
        ]
        if sum(widths) - _COLUMN_GAP <= width:
            break
    return widths
