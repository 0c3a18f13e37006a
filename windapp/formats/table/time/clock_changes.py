"""Putting stamps that follow summer time onto one clock."""

from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.formats.table.remarks import Remarks

_HOUR_S = 3600
# One zone for each set of dates and hours on which clocks change.
_ZONES = (
    "Europe/Paris",
    "Europe/London",
    "Europe/Athens",
    "America/New_York",
    "America/Mexico_City",
    "America/Sao_Paulo",
    "America/Santiago",
    "Australia/Sydney",
    "Pacific/Auckland",
)
_MOST_OFFSETS = 3
_YEARS = (1970, 2100)


def from_offsets(seconds: Ints, offsets_s: Floats, told: Remarks) -> tuple[Ints, float | None]:
    """Stamps on the clock of the least of their offsets, which is standard time, and that offset in hours."""
    stated, counts = np.unique(offsets_s[np.isfinite(offsets_s)], return_counts=True)
    # So many offsets are none: in 13:00-14:00, the second time is the end of the interval.
    if (
        2 * counts.sum() < len(seconds)
        or not 0 < len(stated) <= _MOST_OFFSETS
        or abs(stated).max() > 14 * _HOUR_S
    ):
        return seconds, None
    usual = stated[np.argmax(counts)]
    standard = stated[stated >= usual - _HOUR_S][0]
    if len(stated) > 1:
        told.tell(f"The stamps carry several offsets from UTC. All were put on UTC{standard / _HOUR_S:+g}.")
    return seconds - np.nan_to_num(offsets_s - standard).astype(np.int64), float(standard / _HOUR_S)


def without_summer_time(seconds: Ints, told: Remarks) -> Ints:
    """Stamps in standard time, if an hour is lost and repeated just where some country's clocks change."""
    if len(seconds) > 1 and seconds[0] > seconds[-1]:
        return without_summer_time(seconds[::-1], told)[::-1]
    steps = np.diff(seconds)
    step = int(np.median(steps)) if len(steps) else 0
    if not 0 < step <= _HOUR_S:
        return seconds
    after = seconds[1:][(steps == step + _HOUR_S) | (steps <= 0)]
    on_sunday_night = ((after + 2 * _HOUR_S) // 86_400 % 7 == 3) & (
        (after + 2 * _HOUR_S) % 86_400 < 7 * _HOUR_S
    )
    if not on_sunday_night.any():
        return seconds
    ordered = np.sort(seconds)
    years = (
        np.unique(ordered[[0, -1]].clip(0).astype("datetime64[s]").astype("datetime64[Y]").astype(int)) + 1970
    )
    span = range(max(years[0], _YEARS[0]), min(years[-1], _YEARS[1]) + 1)
    changes = [[change for year in span for change in _changes(zone, year)] for zone in _ZONES]
    best = max(changes, key=lambda zone: _evidence(ordered, step, zone))
    # One lost hour may be chance in a record that has many such gaps.
    if _evidence(ordered, step, best) < (1 if len(after) < 0.002 * len(seconds) * step / _HOUR_S + 3 else 2):
        return seconds
    told.warn(
        "The stamps lose or repeat an hour just where clocks change, so they follow summer time. "
        "Summer stamps were moved back an hour, to standard time."
    )
    return seconds - _HOUR_S * _in_summer(seconds, best)


@cache
def _changes(zone: str, year: int) -> list[tuple[int, bool]]:
    """The start of each lost or repeated hour, on the local clock, and whether summer time begins there."""
    rules = ZoneInfo(zone)

    def offset(moment: datetime) -> timedelta:
        return moment.astimezone(rules).utcoffset() or timedelta()

    found = []
    for week in range(53):
        moment = datetime(year, 1, 1, tzinfo=UTC) + timedelta(weeks=week)
        before, after = offset(moment), offset(moment + timedelta(weeks=1))
        if before != after:
            while offset(moment) == before:
                moment += timedelta(hours=1)
            if moment.year == year:
                found.append((int((moment + min(before, after)).timestamp()), after > before))
    return found


def _evidence(ordered: Ints, step: int, changes: list[tuple[int, bool]]) -> int:
    """How many of the changes show in the stamps; none if any stamp names an hour that did not exist."""
    shown = unrepeated = 0
    for start, forward in changes:
        bounds = np.searchsorted(ordered, [start - step, start, start + _HOUR_S, start + _HOUR_S + step])
        before, within, after = np.diff(bounds)
        if forward and within:
            return 0
        shown += before == after == 1 and within == (0 if forward else 2 * (_HOUR_S // step))
        unrepeated += not forward and within == _HOUR_S // step
    # Some programs drop the repeated hour, but then one lost hour alone proves nothing.
    return 0 if unrepeated and shown < 2 else int(shown)


def _in_summer(seconds: Ints, changes: list[tuple[int, bool]]) -> np.ndarray:
    starts = np.array([start for start, _ in changes])
    states = np.array([not changes[0][1], *(forward for _, forward in changes)])
    summer = states[np.searchsorted(starts, seconds, side="right")]
    for start, forward in changes:
        if not forward:
            rows = np.flatnonzero((seconds >= start) & (seconds < start + _HOUR_S))
            summer[rows[np.unique(seconds[rows], return_index=True)[1]]] = True
    return summer
