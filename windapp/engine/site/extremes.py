"""Extreme winds: a Gumbel distribution fitted to annual maxima or to independent storms."""

from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Floats, Ints, Times
from windapp.engine.record.calendar import DAY_S, seconds

CLASSES = {"III": 37.5, "II": 42.5, "I": 50.0}  # Vref [m/s] of IEC 61400-1, mildest first
ABOVE_CLASSES = "S"
YEAR_S = 365.25 * DAY_S

_SIMULATIONS = 2000
_SEED = 61400
_THRESHOLD_STEP_MS = 0.5


@dataclass(frozen=True, eq=False)
class Gumbel:
    location_ms: float
    scale_ms: float
    per_year: float  # events in a year: 1 for annual maxima
    # The errors of the fit on simulated samples of the same size from the standard distribution.
    _locations: Floats
    _scales: Floats

    def reduced_variate(self, return_years: Floats | float) -> Floats:
        return -np.log(-np.log1p(-1 / np.asarray(return_years)) / self.per_year)

    def speed_ms(self, reduced: Floats) -> Floats:
        return self.location_ms + self.scale_ms * reduced

    def interval_ms(self, reduced: Floats) -> tuple[Floats, Floats]:
        """95%, from the distribution of (true - fitted location) / fitted scale, which has no parameters."""
        pivots = (np.asarray(reduced)[..., None] - self._locations) / self._scales
        low, high = np.quantile(pivots, (0.025, 0.975), axis=-1)
        return self.speed_ms(low), self.speed_ms(high)


def fit_gumbel(maxima_ms: Floats, per_year: float = 1.0) -> Gumbel:
    """By probability-weighted moments (Landwehr et al. 1979), which are unbiased on short records."""
    location, scale = _weighted_moments(maxima_ms)
    simulated = np.random.default_rng(_SEED).gumbel(size=(_SIMULATIONS, maxima_ms.size))
    return Gumbel(float(location), float(scale), per_year, *_weighted_moments(simulated))


def _weighted_moments(samples: Floats) -> tuple[Floats, Floats]:
    ordered, count = np.sort(samples, axis=-1), samples.shape[-1]
    scale = ordered @ np.linspace(-1, 1, count) / count / np.log(2)
    return ordered.mean(axis=-1) - np.euler_gamma * scale, scale


def plotting_positions(count: int) -> Floats:
    """Gringorten's reduced variates of `count` maxima in rising order."""
    return -np.log(-np.log((np.arange(1, count + 1) - 0.44) / (count + 0.12)))


def peaks_of_runs(speed_ms: Floats, rows: Ints, run: Ints) -> Ints:
    """Of `rows`, the one with the highest speed in each run. `run` numbers them, and never falls."""
    speeds, starts = speed_ms[rows], np.flatnonzero(np.diff(run, prepend=run[:1] - 1))
    ends = (*starts[1:], rows.size)
    return rows[[start + speeds[start:end].argmax() for start, end in zip(starts, ends, strict=False)]]


def storm_peaks(times: Times, speed_ms: Floats, threshold_ms: float, separation_s: float) -> Ints:
    """The row of each storm's peak. A storm ends when the wind stays off the threshold for `separation_s`."""
    rows = np.flatnonzero(speed_ms > threshold_ms)
    stamps = seconds(times)[rows]
    return peaks_of_runs(speed_ms, rows, np.cumsum(np.diff(stamps, prepend=stamps[:1]) >= separation_s))


def storm_threshold_ms(times: Times, speed_ms: Floats, storms: int, separation_s: float) -> float:
    """The highest multiple of 0.5 m/s that this many storms exceed; else the one that most exceed."""
    strong = speed_ms > np.nanmean(speed_ms)
    times, speeds = times[strong], speed_ms[strong]
    if speeds.size == 0:
        return float(np.nanmax(speed_ms))
    best_ms, most = float(speeds.max()), 0
    for step in range(int(speeds.max() / _THRESHOLD_STEP_MS), int(speeds.min() / _THRESHOLD_STEP_MS), -1):
        count = storm_peaks(times, speeds, step * _THRESHOLD_STEP_MS, separation_s).size
        if count > most:
            best_ms, most = step * _THRESHOLD_STEP_MS, count
        if count >= storms:
            break
    return best_ms


def turbine_class(fifty_year_ms: float) -> str:
    return next((name for name, vref_ms in CLASSES.items() if fifty_year_ms <= vref_ms), ABOVE_CLASSES)
