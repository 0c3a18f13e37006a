"""The limits, ticks and labels of an axis, and the room that they take."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.ticker import MaxNLocator

from windapp.base.arrays import Floats
from windapp.pages.charts import Axis
from windapp.pages.text import label_with_unit
from windapp.report.figures.sheet import LINE, SIZE
from windapp.report.fonts import text_width, wrapped
from windapp.report.plain import printable

TICK_ROOM = 6.0  # a tick mark and the gap after it
_LABEL_GAP = 4.0
_LONGEST_NAME = 150.0
_LONGEST_SKIPPED_NAME = 8  # letters; hours and months can be told from their neighbours, methods cannot


@dataclass(frozen=True)
class Scale:
    title: str
    low: float
    high: float
    ticks: tuple[float, ...]
    labels: tuple[str, ...]
    log: bool = False
    upright: bool = False  # the labels of a horizontal axis are turned to read upwards

    @property
    def label_width(self) -> float:
        return max((text_width(label, SIZE) for label in self.labels), default=0.0)

    @property
    def label_height(self) -> float:
        if self.upright:
            return self.label_width
        return LINE * max((label.count("\n") + 1 for label in self.labels), default=0)


def scale_of(
    axis: Axis, data: Iterable[Floats], length: float, *, horizontal: bool, margin: float = 0.05
) -> Scale:
    """The scale that shows `data` along `length` points."""
    title = label_with_unit(axis.label, axis.unit)
    if axis.categories:
        return _named(axis, title, length, horizontal)
    low, high = _limits(axis, data, margin)
    most = max(3, min(10, int(length / (42 if horizontal else 22))))
    if axis.log and high / low >= 5:
        ticks = _log_ticks(low, high, most)
        labels = [np.format_float_positional(tick, 3, fractional=False, trim="-") for tick in ticks]
    else:
        ticks = _even_ticks(axis, low, high, most)
        digits = next(
            (count for count in range(10) if np.allclose(np.round(ticks, count), ticks, 0, 1e-11)), 10
        )
        labels = [f"{tick:z.0f}" if axis.whole else f"{tick:z,.{digits}f}" for tick in ticks]
    return Scale(title, low, high, tuple(ticks), tuple(labels), axis.log)


def left_room(scale: Scale, height: float) -> float:
    return _title_room(scale, height) + scale.label_width + TICK_ROOM


def bottom_room(scale: Scale, width: float) -> float:
    return _title_room(scale, width) + scale.label_height + TICK_ROOM


def _title_room(scale: Scale, length: float) -> float:
    return len(wrapped(scale.title, length, SIZE)) * LINE + _LABEL_GAP if scale.title else 2.0


def _limits(axis: Axis, data: Iterable[Floats], margin: float) -> tuple[float, float]:
    values = np.concatenate([np.empty(0), *(np.ravel(part) for part in data)])
    values = values[np.isfinite(values) & ((values > 0) | (not axis.log))]
    given = [None if end is None or (axis.log and end <= 0) else end for end in (axis.low, axis.high)]
    least, most = (float(values.min()), float(values.max())) if len(values) else (1.0, 1.0)
    ends = np.array([least if given[0] is None else given[0], most if given[1] is None else given[1]], float)
    low, high = np.log10(ends) if axis.log else ends
    if high <= low:
        room = max(abs(low) * 0.1, 0.5)
        low, high = (low, low + 2 * room) if given[0] is not None else (high - room, high + room)
    else:
        room = (high - low) * margin
        low -= room if given[0] is None and (axis.log or low != 0) else 0
        high += room if given[1] is None else 0
    return (10**low, 10**high) if axis.log else (low, high)


def _even_ticks(axis: Axis, low: float, high: float, most: int) -> list[float]:
    if axis.unit == "°" and high - low >= 270:
        ticks = np.arange(-360, 721, 30 if most >= 10 else 90, dtype=float)
    else:
        locator = MaxNLocator(
            most, steps=[1, 2, 5, 10], integer=axis.whole, min_n_ticks=1 if axis.whole else 3
        )
        ticks = np.asarray(locator.tick_values(low, high))
    slack = (high - low) * 1e-9
    return [float(tick) for tick in ticks if low - slack <= tick <= high + slack]


def _log_ticks(low: float, high: float, most: int) -> list[float]:
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    fine = [tick for decade in decades for lead in (1, 2, 5) if low <= (tick := lead * 10.0**decade) <= high]
    if len(fine) <= most + 2:
        return fine
    coarse = [10.0**decade for decade in decades if low <= 10.0**decade <= high]
    return coarse[:: math.ceil(len(coarse) / most)]


def _named(axis: Axis, title: str, length: float, horizontal: bool) -> Scale:
    names = [printable(name) for name in axis.categories]
    slot = length / len(names)
    scale = Scale(title, -0.5, len(names) - 0.5, tuple(range(len(names))), tuple(names))
    if horizontal:
        if scale.label_width + 3 <= slot:
            return scale
        if max(map(len, names)) <= _LONGEST_SKIPPED_NAME and any(letter.isdigit() for letter in names[0]):
            return _thinned(scale, scale.label_width + 6, slot)
        if max(text_width(word, SIZE) for name in names for word in name.split(" ")) + 3 <= slot:
            return replace(scale, labels=tuple("\n".join(wrapped(name, slot - 3, SIZE)) for name in names))
    lines = max(1, int(slot / LINE))
    labels = tuple(_shortened(name, lines) for name in names)
    return _thinned(replace(scale, labels=labels, upright=horizontal), SIZE, slot)


def _shortened(name: str, most_lines: int) -> str:
    if most_lines == 1 and text_width(name, SIZE) <= 1.3 * _LONGEST_NAME:
        return name
    lines = wrapped(name, _LONGEST_NAME, SIZE)
    return "\n".join(lines[:most_lines]) + ("…" if len(lines) > most_lines else "")


def _thinned(scale: Scale, needed: float, slot: float) -> Scale:
    every = math.ceil(needed / slot)
    return replace(scale, ticks=scale.ticks[::every], labels=scale.labels[::every])
