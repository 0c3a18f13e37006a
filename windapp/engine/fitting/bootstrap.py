"""Confidence intervals by resampling blocks of days, since neighbouring readings are alike."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools, Floats, Times
from windapp.engine.fitting.fits import Fits
from windapp.engine.tally.sample import Sample
from windapp.engine.tally.tally import Tally

REPLICATES = 400
FEWEST_BLOCKS = 8
_SEED = 20_180_702
_DAY_S = 86_400

Interval = tuple[float, float]


class Replicates(NamedTuple):
    tally: Tally  # each period is one resampled record
    blocks: int
    block_days: int


class Intervals(NamedTuple):
    """95%. None for a figure that the distribution lacks."""

    k: Interval | None = None
    c: Interval | None = None
    mean_ms: Interval | None = None
    mean_cube: Interval | None = None


def resample(sample: Sample, times: Times, included: Bools) -> Replicates | None:
    """Redraw the included rows in blocks of whole days. None if they make too few blocks.

    A block is as many days as the cube root of their number, the rate that balances bias and variance.
    """
    if not included.any():
        return None
    days = times.view(np.int64) // _DAY_S
    days -= days.min()
    observed = np.bincount(days[included], minlength=days.max() + 1) > 0
    block_days = max(1, round(int(observed.sum()) ** (1 / 3)))
    blocks = int(observed.sum()) // block_days
    if blocks < FEWEST_BLOCKS:
        return None
    block_of_day = np.minimum((np.cumsum(observed, dtype=np.int32) - 1) // block_days, blocks - 1)
    sums = sample.sums(np.where(included, block_of_day[days], -1), blocks)
    draws = np.random.default_rng(_SEED).multinomial(blocks, np.full(blocks, 1 / blocks), REPLICATES)
    return Replicates(sample.from_sums(draws.astype(float) @ sums), blocks, block_days)


def interval(values: Floats) -> Interval | None:
    """None if over a twentieth of the replicates failed, since the rest would then mislead."""
    known = values[np.isfinite(values)]
    if len(known) < 0.95 * len(values):
        return None
    low, high = np.percentile(known, (2.5, 97.5))
    return float(low), float(high)


def fit_intervals(fits: Fits) -> Intervals:
    return Intervals(*map(interval, (fits.k, fits.c, fits.mean_ms, fits.mean_cube)))


def measured_intervals(tally: Tally) -> Intervals:
    return Intervals(None, None, interval(tally.mean_ms), interval(tally.mean_cube))
