"""Whether the day or the month comes first."""

from collections.abc import Sequence

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.formats.options import DateOrder
from windapp.formats.table.remarks import Remarks
from windapp.formats.table.time.dates import Date

ORDER_WORDS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}

_POSITIONS: dict[DateOrder, list[int]] = {"dmy": [2, 1, 0], "mdy": [2, 0, 1], "ymd": [0, 1, 2]}


def day_numbers(year: Floats, month: Floats, day: Floats) -> Floats:
    """Days since 1970; NaN where there is no such date."""
    year = np.where(year < 100, year + np.where(year < 50, 2000, 1900), year)
    valid = (year >= 1000) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    first, following = (
        m.astype("datetime64[D]").astype(np.int64) for m in (months, months + np.timedelta64(1, "M"))
    )
    days = first + np.floor(day) - 1
    return np.where(valid & (days < following), days, np.nan)


def resolve_dates(
    dates: Sequence[Date | None],
    codes: Ints,
    chosen: DateOrder | None,
    usual: DateOrder | None,
    hint: DateOrder,
    told: Remarks,
) -> tuple[Floats, DateOrder | None]:
    """The day number of each distinct date, and the order used if one was needed.

    Where the dates do not tell, `usual` is taken with a note; failing that, `hint` with a doubt.
    """
    numbers = np.array([date[:3] if date else (np.nan,) * 3 for date in dates], float).reshape(-1, 3)
    is_open = np.array([date is not None and not date.settled for date in dates], bool)
    settled = day_numbers(*numbers.T)
    if not is_open.any():
        return settled, None
    readings = {
        order: np.where(is_open, day_numbers(*numbers[:, positions].T), settled)
        for order, positions in _POSITIONS.items()
    }
    sequence = codes[np.flatnonzero(np.diff(codes, prepend=-1))]
    order = chosen or _choose(readings, sequence, len(codes), usual, hint, told)
    return _unswapped(readings[order], numbers, is_open, sequence, told), order


def _choose(
    readings: dict[DateOrder, Floats],
    sequence: Ints,
    rows: int,
    usual: DateOrder | None,
    hint: DateOrder,
    told: Remarks,
) -> DateOrder:
    valid = {order: np.count_nonzero(np.isfinite(days)) for order, days in readings.items()}
    possible = [order for order in readings if valid[order] >= 0.98 * max(valid.values())]
    several_a_day = rows > 1.5 * len(sequence)
    costs = {order: _irregularity(readings[order][sequence], several_a_day) for order in possible}
    best = [order for order in possible if costs[order] <= min(costs.values()) + 0.1]
    best = [order for order in best if valid[order] == max(valid[other] for other in best)]
    if len(best) > 1 and "ymd" in best and "ymd" not in (usual, hint):
        best.remove("ymd")  # two-digit years seldom come first
    order = next(order for order in (usual, hint, *best) if order is not None and order in best)
    if len(best) == 1:
        if {"dmy", "mdy"} <= set(possible):
            told.warn(f"The dates were read {ORDER_WORDS[order]}, which gives the more regular steps.")
    elif any(not np.array_equal(readings[order], readings[other], equal_nan=True) for other in best):
        told.assumed.add("date_order")
        text = f"The dates can be read day first or month first. They were read {ORDER_WORDS[order]}."
        (told.warn if usual else told.doubt)(text)
    else:
        told.assumed.add("date_order")
    return order


def _irregularity(days: Floats, several_a_day: bool) -> float:
    steps = np.abs(np.diff(days[np.isfinite(days)]))
    steps = steps[steps > 0]
    if not len(steps):
        return 0
    if several_a_day or np.median(steps) > 300:
        return float(np.log(steps).mean())
    return abs(float(np.log(steps.mean() / np.median(steps))))


def _unswapped(days: Floats, numbers: Floats, is_open: np.ndarray, sequence: Ints, told: Remarks) -> Floats:
    """A spreadsheet set to the other order makes wrong dates of days 1 to 12, and text of the rest."""
    swapped = np.where(is_open, days, day_numbers(*numbers[:, [0, 2, 1]].T))
    if is_open.all() or np.isnan(swapped).sum() > np.isnan(days).sum():
        return days
    if 2 * np.nansum(np.abs(np.diff(swapped[sequence]))) >= np.nansum(np.abs(np.diff(days[sequence]))):
        return days
    told.warn("A spreadsheet had swapped day and month in the dates up to the 12th. They were swapped back.")
    return swapped
