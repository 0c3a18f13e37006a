"""How much time each period spent at each speed."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints

SUBSETS = {"all": "All", "odd": "Odd", "even": "Even"}

# In class widths. Wide enough for speeds that were once stored in single precision.
_EDGE_TOLERANCE = 1e-6


def class_index(speeds_ms: Floats, width_ms: float) -> Ints:
    """Class j holds j w <= v < (j + 1) w. A speed that misses an edge by rounding error is on it."""
    position = speeds_ms * (1 / width_ms)
    position += _EDGE_TOLERANCE
    return position.astype(np.int64)


def calm_ceiling(threshold_ms: float) -> float:
    """The highest speed that is calm: the threshold, allowing for rounding error."""
    return threshold_ms * (1 + _EDGE_TOLERANCE)


def ratio(above: Floats, below: Floats) -> Floats:
    """`above / below`, and NaN where `below` is not positive."""
    return above / np.where(below > 0, below, np.nan)


class Spans(NamedTuple):
    lower_ms: Floats  # the interval of true speeds that each column stands for
    upper_ms: Floats
    true_edges_ms: Floats  # the class edges, moved to where the record's rounding puts them

    def keeping(self, kept: Bools) -> "Spans":
        return Spans(self.lower_ms[kept], self.upper_ms[kept], self.true_edges_ms)


class Columns:
    """What all periods share about a tally's columns, which are in rising order of speed."""

    def __init__(
        self, classes: Ints, calm: Bools, class_edges_ms: Floats, spans: Callable[[], Spans]
    ) -> None:
        self.classes = classes  # calms are in class 0
        self.calm = calm
        self.class_edges_ms = class_edges_ms
        self.spans = spans

    @property
    def true_edges_ms(self) -> Floats:
        return self.spans().true_edges_ms

    def keeping(self, kept: Bools) -> "Columns":
        return Columns(
            self.classes[kept], self.calm[kept], self.class_edges_ms, lambda: self.spans().keeping(kept)
        )


class Readings(Protocol):
    """The rows behind a tally whose columns each hold many speeds."""

    def periods(self, which: Ints | list[int]) -> "Readings": ...

    def keeping(self, kept: Bools) -> "Readings": ...

    def weight_over(self, speeds_ms: Floats) -> Floats | None:
        """Of each period, over its own speed. None if the readings are too coarsely rounded to say."""


@dataclass(frozen=True, eq=False)
class Tally:
    """Periods by columns. Every statistic is an array over the periods, NaN where a period is empty."""

    speeds_ms: Floats  # a single row where all periods share their speeds
    weights: Floats
    rows: Floats | None  # the readings behind the weights; None where only shares are known
    columns: Columns
    readings: Readings | None = None

    def __len__(self) -> int:
        return len(self.weights)

    def periods(self, which: Ints | list[int]) -> "Tally":
        speeds = self.speeds_ms if len(self.speeds_ms) == 1 else self.speeds_ms[which]
        weights = self.weights[which]
        rows = weights if self.rows is self.weights else None if self.rows is None else self.rows[which]
        return Tally(speeds, weights, rows, self.columns, self.readings and self.readings.periods(which))

    def subset(self, name: str) -> "Tally":
        """The values in all, odd or even classes."""
        return self if name == "all" else self._odd if name == "odd" else self._even

    @cached_property
    def _odd(self) -> "Tally":
        return self._keeping(self.columns.classes % 2 == 1)

    @cached_property
    def _even(self) -> "Tally":
        return self._keeping(self.columns.classes % 2 == 0)

    @property
    def without_calms(self) -> "Tally":
        return self._windy if len(self.columns.calm) and self.columns.calm[0] else self

    @cached_property
    def _windy(self) -> "Tally":
        return self._keeping(~self.columns.calm)

    def _keeping(self, kept: Bools) -> "Tally":
        weights = self.weights.compress(kept, axis=1)
        rows = weights if self.rows is self.weights else self.rows
        if rows is not None and rows is not weights:
            rows = rows.compress(kept, axis=1)
        speeds, readings = (
            self.speeds_ms.compress(kept, axis=1),
            self.readings and self.readings.keeping(kept),
        )
        return Tally(speeds, weights, rows, self.columns.keeping(kept), readings)

    @cached_property
    def total(self) -> Floats:
        return self.weights.sum(axis=1)

    @cached_property
    def count(self) -> Floats:
        """The number of readings; infinite where only shares are known."""
        if self.rows is None:
            return np.where(self.total > 0, np.inf, 0.0)
        return np.rint(self.total if self.rows is self.weights else self.rows.sum(axis=1))

    @property
    def shares(self) -> Floats:
        return self.weights * self._per_total[:, None]

    @cached_property
    def _per_total(self) -> Floats:
        return 1 / np.where(self.total > 0, self.total, np.nan)

    def average(self, values: Floats) -> Floats:
        """The weighted mean of a value for each column, or for each period and column."""
        return np.vecdot(self.weights, values) * self._per_total

    def raw_moment(self, order: int) -> Floats:
        return self.average(self.speeds_ms**order)

    @cached_property
    def mean_ms(self) -> Floats:
        return self.average(self.speeds_ms)

    @cached_property
    def mean_cube(self) -> Floats:
        return self.average(self.speeds_ms**2 * self.speeds_ms)

    def _central_moment(self, order: int) -> Floats:
        return self.average((self.speeds_ms - self.mean_ms[:, None]) ** order)

    @cached_property
    def small_sample_factor(self) -> Floats:
        """n / (n - 1)."""
        return 1 + ratio(np.ones(len(self)), self.count - 1)

    @cached_property
    def std_ms(self) -> Floats:
        return np.sqrt(self._central_moment(2) * self.small_sample_factor)

    @property
    def varies(self) -> Bools:
        return np.add.reduce(self.weights > 0, axis=1) > 1

    @property
    def skewness(self) -> Floats:
        return ratio(self._central_moment(3), np.where(self.varies, self._central_moment(2) ** 1.5, 0))

    @property
    def kurtosis(self) -> Floats:
        """Not the excess: 3 for a normal distribution."""
        return ratio(self._central_moment(4), np.where(self.varies, self._central_moment(2) ** 2, 0))

    @cached_property
    def calm_share(self) -> Floats:
        return self.average(self.columns.calm.astype(float))

    def share_over(self, speeds_ms: Floats) -> Floats:
        """Of each period, over its own speed.

        A class or a rounded reading is shared out along its interval, else the answer would move in jumps.
        """
        if self.readings and (counted := self.readings.weight_over(speeds_ms)) is not None:
            return counted * self._per_total
        lower, upper, _ = self.columns.spans()
        exact = upper - lower <= 1e-4 * upper
        shared = np.clip((upper - speeds_ms[:, None]) / np.where(exact, 1.0, upper - lower), 0, 1)
        return self.average(np.where(exact, self.speeds_ms > speeds_ms[:, None], shared))

    def by_class(self, values: Floats) -> Floats:
        """Sum the columns of each class."""
        sums = np.zeros((len(self), len(self.columns.class_edges_ms) - 1))
        classes, starts = np.unique(self.columns.classes, return_index=True)
        if len(classes):
            sums[:, classes] = np.add.reduceat(values, starts, axis=1)
        return sums

    @cached_property
    def histogram(self) -> Floats:
        """The share of each class."""
        return ratio(self.by_class(self.weights), self.total[:, None])

    @property
    def class_means_ms(self) -> Floats:
        return ratio(self.by_class(self.weights * self.speeds_ms), self.by_class(self.weights))

    @cached_property
    def spanned(self) -> Bools:
        """The classes from 0 to the highest occupied."""
        return np.logical_or.accumulate(self.histogram[:, ::-1] > 0, axis=1)[:, ::-1]

    def intervals(self) -> tuple[Floats, Floats, Floats]:
        """Lower ends, upper ends and shares, with the columns that stand for one interval joined."""
        lower, upper, _ = self.columns.spans()
        starts = np.flatnonzero((np.diff(lower, prepend=-1) != 0) | (np.diff(upper, prepend=-1) != 0))
        return lower[starts], upper[starts], np.add.reduceat(self.shares, starts, axis=1)
