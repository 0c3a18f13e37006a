"""A site's record and a reference, averaged to a common step and paired in time."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Times
from windapp.engine.record.averaging import long_steps, step_directions, step_means
from windapp.engine.record.calendar import HOUR_S, seconds

_REGULAR_SHARE = 0.9
_PHASE_SAMPLE = 1000


class Series(NamedTuple):
    times: Times
    step_s: int
    speed_ms: Floats
    direction_deg: Floats | None = None

    def rows(self, which: slice | np.ndarray) -> "Series":
        directions = None if self.direction_deg is None else self.direction_deg[which]
        return Series(self.times[which], self.step_s, self.speed_ms[which], directions)

    def later_by(self, lag_s: int) -> "Series":
        return self._replace(times=self.times + np.timedelta64(lag_s, "s")) if lag_s else self

    def without_directions(self) -> "Series":
        return self._replace(direction_deg=None)


class Pairs(NamedTuple):
    """Row for row: the steps in which both have a speed, on the site's clock."""

    site: Series
    reference: Series


def common_step_s(site: Series, reference: Series) -> int:
    return max(site.step_s, reference.step_s, HOUR_S)


def grid_origin_s(site: Series, reference: Series, lag_s: int) -> int:
    """Where the common steps start: with those of the coarser series, which cannot be split."""
    step_s = common_step_s(site, reference)
    for series, shift_s in ((site, 0), (reference, lag_s)):
        if series.step_s == step_s:
            phases = seconds(series.times)[:: max(series.times.size // _PHASE_SAMPLE, 1)] % step_s
            usual = int(np.median(phases))
            return ((usual if np.mean(phases == usual) >= _REGULAR_SHARE else 0) + shift_s) % step_s
    return 0


def on_grid(series: Series, step_s: int, origin_s: int, least_coverage: float) -> Series:
    """`series` averaged over steps that start `origin_s` after the multiples of `step_s`."""
    steps = long_steps(series.later_by(-origin_s).times, series.step_s, step_s, least_coverage)
    speeds, directions = series.speed_ms, series.direction_deg
    if steps.times.size < speeds.size or steps.least_count > 1:
        directions = None if directions is None else step_directions(steps, directions, speeds)
        speeds = step_means(steps, speeds)
    return Series(steps.times, step_s, speeds, directions).later_by(origin_s)


def pair(site: Series, reference: Series, lag_s: int, least_coverage: float) -> Pairs:
    """lag_s: added to the reference's times. least_coverage: 0 to 1, of each common step."""
    step_s, origin_s = common_step_s(site, reference), grid_origin_s(site, reference, lag_s)
    near = _near(reference, site, abs(lag_s) + step_s).later_by(lag_s)
    return _matched(*(on_grid(series, step_s, origin_s, least_coverage) for series in (site, near)))


def correlation(pairs: Pairs) -> float:
    """Pearson's r; NaN if either speed never changes."""
    if pairs.site.speed_ms.size < 2:
        return np.nan
    x, y = (series.speed_ms - series.speed_ms.mean() for series in pairs)
    spread = np.sqrt(np.sum(x * x) * np.sum(y * y))
    return float(np.sum(x * y) / spread) if spread > 1e-9 else np.nan


def scan_lags(site: Series, reference: Series, lags_s: list[int], least_coverage: float) -> Floats:
    """The correlation at each lag. Lags that share a grid share its averaging."""
    step_s = common_step_s(site, reference)
    near = _near(reference, site, max(map(abs, lags_s)) + step_s)
    averaged: dict[tuple[int, int], Series] = {}

    def averages(which: int, origin_s: int) -> Series:
        if (which, origin_s) not in averaged:
            series = (site, near)[which].without_directions()
            averaged[which, origin_s] = on_grid(series, step_s, origin_s, least_coverage)
        return averaged[which, origin_s]

    found = []
    for lag_s in lags_s:
        origin_s = grid_origin_s(site, reference, lag_s)
        shifted = averages(1, (origin_s - lag_s) % step_s).later_by(lag_s)
        found.append(correlation(_matched(averages(0, origin_s), shifted)))
    return np.array(found)


def mean_veer_deg(pairs: Pairs) -> float:
    """How far the site's direction is clockwise of the reference's, weighted by speed; 0 if unknown."""
    if pairs.site.direction_deg is None or pairs.reference.direction_deg is None:
        return 0.0
    turn, speeds = np.radians(pairs.site.direction_deg - pairs.reference.direction_deg), pairs.site.speed_ms
    return float(np.degrees(np.arctan2(np.nansum(speeds * np.sin(turn)), np.nansum(speeds * np.cos(turn)))))


def _near(series: Series, other: Series, margin_s: int) -> Series:
    first, last = seconds(other.times)[[0, -1]]
    start, stop = np.searchsorted(seconds(series.times), (first - margin_s, last + margin_s + 1))
    return series.rows(slice(start, stop))


def _matched(site: Series, reference: Series) -> Pairs:
    """Both must be on the common grid."""
    if reference.times.size == 0:
        return Pairs(site.rows(slice(0)), reference)
    ours, theirs = seconds(site.times), seconds(reference.times)
    gapless = theirs[-1] - theirs[0] == (theirs.size - 1) * reference.step_s
    rows = (ours - theirs[0]) // reference.step_s if gapless else np.searchsorted(theirs, ours)
    rows = rows.clip(0, theirs.size - 1)
    both = (theirs[rows] == ours) & np.isfinite(site.speed_ms) & np.isfinite(reference.speed_ms[rows])
    return Pairs(site.rows(both), reference.rows(rows[both]))
