"""Dates that are not what they seem: the mixed years of a typical year, and stray dates."""

import numpy as np

from windapp.base.arrays import Bools, Ints
from windapp.formats.joining.steps import DAY_S

_YEAR_S = 366 * DAY_S
_NOMINAL_YEAR, _NOMINAL_LEAP_YEAR = "2001", "2000"
_LONGEST_SPAN_YEARS = 150


def in_one_year(seconds: Ints) -> tuple[Ints, str] | None:
    """Stamps in file order as one nominal year, if they follow the calendar while the year jumps about."""
    if len(seconds) < 50 or len(seconds) > 12 * 8784 or np.ptp(seconds) < _YEAR_S // 2:
        return None
    if (steps := np.diff(seconds)).min() >= 0 and steps.max() < _YEAR_S // 2:
        return None  # the year never jumps
    months = seconds.view("datetime64[s]").astype("datetime64[M]")
    years, month = np.divmod(months.view(np.int64), 12)
    if np.any(np.diff(month) < 0) or np.count_nonzero(np.bincount(years - years.min()) > len(years) / 50) < 2:
        return None
    within = seconds - months.astype("datetime64[s]").view(np.int64)
    year = _NOMINAL_LEAP_YEAR if np.any((month == 1) & (within >= 28 * DAY_S)) else _NOMINAL_YEAR
    nominal = (np.datetime64(year, "M") + month).astype("datetime64[s]").view(np.int64) + within
    gaps = np.diff(nominal)
    return (nominal, year) if np.all(gaps > 0) and np.all(gaps[np.diff(years) != 0] <= 2 * DAY_S) else None


def strays(seconds: Ints) -> Bools:
    """Of rising stamps, the few that lie years before or after all the rest."""
    stray = np.zeros(len(seconds), bool)
    gaps = np.diff(seconds)
    if len(gaps) == 0 or gaps.max() <= _YEAR_S:
        return stray
    cuts = np.flatnonzero(gaps > max(_YEAR_S, min(20 * np.median(gaps), 20 * _YEAR_S))) + 1
    firsts, ends = np.append(0, cuts), np.append(cuts, len(seconds))
    sizes = ends - firsts
    body = sizes.argmax()

    def years_from(first: int, last: int) -> np.ndarray:
        return (
            np.maximum(seconds[firsts[first]] - seconds[ends - 1], seconds[firsts] - seconds[ends[last] - 1])
            / _YEAR_S
        )

    near = years_from(body, body) < _LONGEST_SPAN_YEARS
    solid = np.flatnonzero(near & ((sizes > max(2, len(seconds) / 100)) | (3 * sizes > sizes[body])))
    apart = years_from(solid[0], solid[-1])
    return np.repeat(~near | (apart > np.where(sizes > 2, 5, 0)), sizes)
