"""A lasting change of scale, as a new sensor, slope, unit or position brings. No one reading shows it."""

import math
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.engine.quality.mast import BREEZE_MS

_LEAST_SEASONS = 4  # calendar months with data on both sides
# In the logarithm of a mean speed. One month strays from its like in another year by about 0.2.
_LEAST_LEVEL_CHANGE = 0.2
_WEATHER_IN_ONE_MONTH = 0.9
_LEAST_MONTHS_A_SIDE = 2
_LEAST_RATIO_CHANGE = 0.04
_TIMES_THE_SCATTER = 4  # ice and tower shadow make some pairs' months differ anyway
_SEASONAL_EXPONENT = 0.2  # how far the shear moves through a year


class Break(NamedTuple):
    month: int  # the first after it, counted as the months given
    factor: float  # after over before


def level_break(month: Ints, speed_ms: Floats, least_rows: float) -> Break | None:
    """Where the wind changes by more than weather explains, each month against the same in other years."""
    months, logs = _monthly_logs(month, speed_ms, least_rows)
    season = months[:, None] % 12 == np.arange(12)
    counts, sums = (np.cumsum(part, axis=0) for part in (season, season * logs[:, None]))
    best, found = 0.0, None
    for last in range(months.size - 1):
        before, after = counts[last], counts[-1] - counts[last]
        both = (before > 0) & (after > 0)
        if both.sum() < _LEAST_SEASONS:
            continue
        changes = (sums[-1] - sums[last])[both] / after[both] - sums[last][both] / before[both]
        evidence = 1 / (1 / before[both] + 1 / after[both])
        change, fewer = float(np.median(changes)), min(before[both].sum(), after[both].sum())
        clarity = float(np.sum(evidence * changes) ** 2 / evidence.sum())
        if clarity > best and abs(change) > max(
            _LEAST_LEVEL_CHANGE, _WEATHER_IN_ONE_MONTH / math.sqrt(fewer)
        ):
            best, found = clarity, Break(int(months[_sharpest(logs, last, change)]), math.exp(change))
    return found


def _sharpest(logs: Floats, last: int, change: float) -> int:
    """The month after the greatest jump near `last`: one that has no like in other years fits either side."""
    first = max(last - 2, 0)
    return first + 1 + int(np.argmax(np.diff(logs[first : last + 4]) * change))


def ratio_break(
    month: Ints, own_ms: Floats, other_ms: Floats, height_ratio: float, least_rows: float
) -> Break | None:
    """Where one anemometer's speed over another's moves, and stays, beyond what the seasons' shear does."""
    breezy = np.maximum(own_ms, other_ms) >= BREEZE_MS
    (months, own), (others, other) = (
        _monthly_logs(month[breezy], speed_ms[breezy], least_rows) for speed_ms in (own_ms, other_ms)
    )
    splits = np.arange(_LEAST_MONTHS_A_SIDE, months.size - _LEAST_MONTHS_A_SIDE + 1)
    if splits.size == 0 or not np.array_equal(months, others):
        return None
    logs = own - other
    departures = np.cumsum(logs - logs.mean())[splits - 1]
    split = splits[np.argmax(departures**2 / (splits * (months.size - splits)))]
    levels = np.repeat([np.median(logs[:split]), np.median(logs[split:])], [split, months.size - split])
    change, scatter = float(levels[-1] - levels[0]), float(np.abs(logs - levels).mean())
    seasonal = _LEAST_RATIO_CHANGE + _SEASONAL_EXPONENT * abs(math.log(height_ratio))
    least = max(seasonal, _TIMES_THE_SCATTER * scatter)
    return Break(int(months[split]), math.exp(change)) if abs(change) > least else None


def _monthly_logs(month: Ints, speed_ms: Floats, least_rows: float) -> tuple[Ints, Floats]:
    """The months that have enough wind, and the logarithms of their means. `month` must not fall."""
    if month.size == 0:
        return month, speed_ms
    starts, valid = np.flatnonzero(np.append(True, month[1:] != month[:-1])), np.isfinite(speed_ms)
    counts = np.add.reduceat(valid, starts, dtype=np.int64)
    sums = np.add.reduceat(np.where(valid, speed_ms, 0), starts)
    kept = (counts >= max(least_rows, 1)) & (sums > 0)
    return month[starts[kept]], np.log(sums[kept] / counts[kept])
