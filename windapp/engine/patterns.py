"""Mean speeds by the calendar and the clock, shares by direction, and the duration curve."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from windapp.base.arrays import Floats, Ints, Times
from windapp.engine.record.calendar import hours, months
from windapp.engine.tally.cells import chunks
from windapp.engine.tally.tally import Tally, ratio

_BAND_WIDTHS_MS = (0.5, 1, 2, 3, 4, 5, 10)
_MOST_BANDS = 6
_BANDED_SHARE = 0.97  # of the time; the last band is open, and takes the rest


class Sums(NamedTuple):
    """For each cell of a grid. Cells are pooled by adding these, never by averaging their means."""

    weight: Floats
    weighted_speed: Floats
    readings: Floats

    @property
    def mean_ms(self) -> Floats:
        return ratio(self.weighted_speed, self.weight)

    def pooled(self, axis: int, which: Sequence[int] | None = None) -> Self:
        """Add along `axis`: all of it, or only these positions."""
        return type(self)(*((part if which is None else part.take(which, axis)).sum(axis) for part in self))


def month_hour_sums(times: Times, speed_ms: Floats, weights: Floats | None = None) -> Sums:
    """12 calendar months x 24 hours. A value belongs to the hour in which its interval starts."""
    sums = np.zeros((3, 12 * 24))
    for part in chunks(len(times)):
        valid = np.isfinite(speed_ms[part])
        stamps, speeds = times[part][valid], speed_ms[part][valid]
        cell = months(stamps) * 24 + hours(stamps)
        weight = np.ones(len(cell)) if weights is None else weights[part][valid]
        sums += [np.bincount(cell, term, 12 * 24) for term in (weight, weight * speeds, None)]
    return Sums(*sums.reshape(3, 12, 24))


def month_lengths_s(years: Ints) -> Floats:
    """Years x 12."""
    first = ((years[:, None] - 1970) * 12 + np.arange(12)).astype("datetime64[M]")
    following = first + np.timedelta64(1, "M")
    return (following.astype("datetime64[s]") - first.astype("datetime64[s]")).astype(np.float64)


def band_starts(tally: Tally) -> Ints:
    """The first class of each of a few speed bands, of a round width where the classes allow it."""
    edges = tally.columns.class_edges_ms
    below = np.cumsum(tally.by_class(tally.weights).sum(axis=0))
    top_ms = edges[1:][np.searchsorted(below, _BANDED_SHARE * below[-1])]
    width = next((each for each in _BAND_WIDTHS_MS if each * _MOST_BANDS >= top_ms), _BAND_WIDTHS_MS[-1])
    wanted = np.arange(0, min(top_ms, width * _MOST_BANDS) - 1e-9, width)
    return np.unique(np.abs(edges[:-1, None] - wanted).argmin(axis=0))


class DurationCurve(NamedTuple):
    """The share of the time for which each speed is exceeded. It runs straight between its points."""

    speeds_ms: Floats  # rising
    shares: Floats  # falling from 1 to 0

    def share_above(self, speed_ms: Floats | float) -> Floats:
        return np.asarray(np.interp(speed_ms, self.speeds_ms, self.shares))

    def speed_exceeded(self, share: float) -> float:
        return float(np.interp(share, self.shares[::-1], self.speeds_ms[::-1]))


def duration_curve(tally: Tally) -> DurationCurve:
    """Of the tally's first period. A rounded speed or a class is spread evenly over what it stands for."""
    lower, upper, shares = tally.intervals()
    held = shares[0] > 0
    above = np.append(np.cumsum(shares[0][held][::-1])[::-1], 0.0).clip(0, 1)
    speeds = np.maximum.accumulate(np.column_stack((lower[held], upper[held])).ravel())
    return DurationCurve(speeds, np.column_stack((above[:-1], above[1:])).ravel())
