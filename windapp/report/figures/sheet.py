"""A matplotlib figure that is laid out from the top down, in points.

Text is measured from the font's own widths, which saves the trial drawing that matplotlib's layout engines
need, and half of the time.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, ScaledTranslation

from windapp.report.fonts import text_width, wrapped
from windapp.report.plain import printable

SIZE = 8.5
LINE = SIZE * 1.25
POINTS_PER_INCH = 72

_HANDLE_EM, _HANDLE_GAP_EM, _COLUMN_GAP_EM, _ROW_GAP_EM = 2.2, 0.5, 1.4, 0.3
_MOST_LEGEND_COLUMNS = 8


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def centre(self) -> float:
        return self.left + self.width / 2


class Sheet:
    """Its height is settled last, by `finish`."""

    def __init__(self, width: float) -> None:
        self.width = width
        self.figure = Figure()
        self._placed: list[tuple[Axes, Box]] = []
        self._points = (
            Affine2D().scale(1 / POINTS_PER_INCH, -1 / POINTS_PER_INCH)
            + self.figure.dpi_scale_trans
            + ScaledTranslation(0, 1, self.figure.transFigure)  # type: ignore[arg-type]
        )

    def axes(self, box: Box) -> Axes:
        axes = self.figure.add_axes((0, 0, 1, 1))
        axes.set_autoscale_on(False)
        self._placed.append((axes, box))
        return axes

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        self.figure.text(x, y, printable(text), transform=self._points, **style)

    def legend(self, box: Box, entries: Sequence[tuple[Artist, str]]) -> float:
        """Centre a legend at the top of `box`. Returns the height that it takes."""
        if not entries:
            return 0.0
        handle = (_HANDLE_EM + _HANDLE_GAP_EM) * SIZE
        labels = ["\n".join(wrapped(printable(label), box.width - handle, SIZE)) for _, label in entries]
        columns = _legend_columns(labels, box.width)
        self.figure.legend(
            [artist for artist, _ in entries],
            labels,
            loc="upper center",
            bbox_to_anchor=(box.centre, box.top + 2),
            bbox_transform=self._points,
            ncols=len(columns),
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            handlelength=_HANDLE_EM,
            handletextpad=_HANDLE_GAP_EM,
            columnspacing=_COLUMN_GAP_EM,
            labelspacing=_ROW_GAP_EM,
        )
        return 2 + max(
            sum((label.count("\n") + 1) * SIZE * 1.1 + _ROW_GAP_EM * SIZE for label in column)
            for column in columns
        )

    def finish(self, height: float) -> None:
        self.figure.set_size_inches(self.width / POINTS_PER_INCH, height / POINTS_PER_INCH)
        for axes, box in self._placed:
            axes.set_position(
                (box.left / self.width, 1 - box.bottom / height, box.width / self.width, box.height / height)
            )

    def release(self) -> None:
        """Free the drawing now. Its artists form cycles, and collecting them later stalls the window."""
        for artist in self.figure.findobj():
            vars(artist).clear()


def _legend_columns(labels: list[str], width: float) -> list[list[str]]:
    """The fewest rows that fit, dealt into columns as matplotlib deals them."""
    for rows in range(math.ceil(len(labels) / _MOST_LEGEND_COLUMNS), len(labels)):
        count = math.ceil(len(labels) / rows)
        each, longer = divmod(len(labels), count)
        starts = [index * each + min(index, longer) for index in range(count + 1)]
        columns = [labels[starts[index] : starts[index + 1]] for index in range(count)]
        spacing = (count * (_HANDLE_EM + _HANDLE_GAP_EM) + (count - 1) * _COLUMN_GAP_EM) * SIZE
        if spacing + sum(text_width("\n".join(column), SIZE) for column in columns) <= width:
            return columns
    return [labels]
