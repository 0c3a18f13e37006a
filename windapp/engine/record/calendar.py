"""The month, year and hour of time stamps, and means that give each calendar month its due."""

from collections.abc import Callable

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints, Times

MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], dtype=np.float64)
EPOCH_YEAR = 1970
HOUR_S = 3600
DAY_S = 86400
THIN_MONTH_DAYS = 7


def seconds(times: Times) -> Ints:
    """Seconds since the start of 1970. Not a copy."""
    return times.astype("datetime64[s]", copy=False).view(np.int64)


def year_months(times: Times) -> Ints:
    """Months since January 1970. The stamps may be in any order."""
    return _by_day(times, _months_of_days)


def _by_day(times: Times, of_days: Callable[[Ints], Ints]) -> Ints:
    days = seconds(times) // DAY_S
    if days.size == 0:
        return days
    first, last = days.min(), days.max()
    if last - first >= days.size:
        return of_days(days)
    # NumPy's calendar is slow, so ask it once for each day rather than once for each stamp.
    days -= first
    return of_days(np.arange(first, last + 1))[days]


def _months_of_days(days: Ints) -> Ints:
    return days.view("datetime64[D]").astype("datetime64[M]").view(np.int64)


def months(times: Times) -> Ints:
    """Calendar month, 0 for January to 11 for December."""
    return _by_day(times, lambda days: _months_of_days(days) % 12)


def years(times: Times) -> Ints:
    return year_months(times) // 12 + EPOCH_YEAR


def hours(times: Times) -> Ints:
    """Hour of the day, 0 to 23."""
    return seconds(times) // HOUR_S % 24


def monthly_means(month: Ints, values: Floats) -> tuple[Floats, Ints]:
    """Mean and count of the valid values in each calendar month, all years pooled. NaN for an empty month."""
    valid = np.isfinite(values)
    counts = np.bincount(month[valid], minlength=12)
    sums = np.bincount(month[valid], values[valid], minlength=12)
    return np.divide(sums, counts, out=np.full(12, np.nan), where=counts > 0), counts


def days_held(month: Ints, valid: Bools, step_s: int | None) -> Floats:
    """How much time the valid rows cover in each calendar month. Without a step, a row is a day."""
    return np.bincount(month[valid], minlength=12) * (step_s or DAY_S) / DAY_S


def month_credits(days: Floats) -> Floats:
    """How far, from 0 to 1, the `days` of data in each calendar month may stand for that month.

    A record often overhangs a month by a few readings, if only through a change of zone. In a part of a
    year they would outweigh weeks of data; in a whole one, even a day tells something of its season.
    """
    return np.minimum(days / (1 if days.all() else THIN_MONTH_DAYS), 1)


def mean_of_monthly_means(means: Floats, days: Floats, *, by_length: bool = False) -> float:
    """Mean over the calendar months that have data, with equal weights or by their number of days."""
    weights = month_credits(days) * (MONTH_DAYS if by_length else 1)
    return float(np.nansum(means * weights) / weights.sum()) if weights.any() else np.nan


def month_weights(month: Ints, valid: Bools, step_s: int | None) -> Floats:
    """A weight for each row, such that each calendar month with data counts by its length.

    The weights average 1 over the valid rows, and are 0 for the others.
    """
    days = days_held(month, valid, step_s)
    present, lengths = days > 0, month_credits(days) * MONTH_DAYS
    by_month = np.zeros(12)
    by_month[present] = lengths[present] / lengths.sum() * days.sum() / days[present]
    return by_month[month] * valid
