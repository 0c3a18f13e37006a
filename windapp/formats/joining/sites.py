"""Which files are of one site. They are, unless something in them says otherwise."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

import numpy as np

from windapp.base.progress import checkpoint
from windapp.base.units import Kind
from windapp.formats.joining.timeline import SAME_SPEED_MS
from windapp.formats.named.format import Marked
from windapp.formats.reading import Reading
from windapp.formats.record import Channel, Site

_SAME_PLACE_KM = 1
_SAME_STATION_KM = 25  # a station keeps its id when it is moved
_KM_PER_DEGREE = 111.2
_LEAST_SHARED_ROWS = 10
_LONGEST_PAUSE = np.timedelta64(31, "D")


@dataclass(eq=False)
class _Group:
    last: Reading
    numbers: list[int] = field(default_factory=list)
    layouts: dict[object, Reading] = field(default_factory=dict)  # one reading of each kind seen
    open: list[tuple[np.datetime64, Reading]] = field(
        default_factory=list
    )  # those that later ones may overlap


def by_site(readings: Sequence[Reading]) -> list[list[int]]:
    """The readings' numbers, site by site, each in order of time."""
    timed = [
        (reading.times.min(), number) for number, reading in enumerate(readings) if reading.times is not None
    ]
    groups: list[_Group] = []
    for start, number in sorted(timed):
        checkpoint()
        reading = readings[number]
        assert reading.times is not None
        for group in groups:
            group.open = [(end, other) for end, other in group.open if end >= start][-8:]
        fitting = [group for group in groups if _belongs(reading, group)]
        if not fitting:
            groups.append(_Group(reading))
        elif len(fitting) > 1:
            fitting.sort(key=lambda group: -SequenceMatcher(None, reading.source, group.last.source).ratio())
        group = (fitting or groups[-1:])[0]
        group.last = reading
        group.numbers.append(number)
        group.layouts[reading.format, reading.station, reading.site.latitude is None, *_speeds(reading)] = (
            reading
        )
        group.open.append((reading.times.max(), reading))
    alone = [[number] for number, reading in enumerate(readings) if reading.times is None]
    return sorted([group.numbers for group in groups] + alone, key=min)


def contradiction(one: Reading, other: Reading) -> str:
    """What shows that they are not of one site; empty where nothing does."""
    return _other_place(one, other) or (
        "their speeds differ at the same times" if _disagree(one, other) else ""
    )


def _belongs(reading: Reading, group: _Group) -> bool:
    known = group.layouts.values()
    if any(_other_place(reading, other) for other in known) or any(
        _disagree(reading, other) for _, other in group.open
    ):
        return False
    if any(_same_station(reading, other) or _share_a_sensor(reading, other) for other in known):
        return True
    # No channel in common: renamed columns or heights in separate files join, a mast and a model do not.
    last = group.last
    return _same_format(reading, last) and (_side_by_side(reading, last) or _carries_on(reading, last))


def could_follow(one: Reading, other: Reading) -> bool:
    """Enough for files that the user says are of one site, where nothing contradicts that."""
    return _same_format(one, other) and _share_of_time(one, other) < 0.1


def _carries_on(later: Reading, earlier: Reading) -> bool:
    assert later.times is not None and earlier.times is not None
    ours, theirs = (
        {channel.height_m for channel in _speeds(reading).values()} for reading in (later, earlier)
    )
    soon = later.times.min() - earlier.times.max() <= _LONGEST_PAUSE
    return bool(soon and ours & theirs) and could_follow(later, earlier)


def _share_a_sensor(one: Reading, other: Reading) -> bool:
    """Between formats a name such as "Wind speed" proves nothing, but "Spd80mN" at 80 m does."""
    theirs = _speeds(other)
    shared = [(ours, theirs[name]) for name, ours in _speeds(one).items() if name in theirs]
    if _same_format(one, other):
        return bool(shared)
    return any(ours.height_m and ours.height_m == same.height_m for ours, same in shared)


def _same_format(one: Reading, other: Reading) -> bool:
    """A record that was joined earlier lists all of its formats."""
    return not set(one.format.split(" + ")).isdisjoint(other.format.split(" + "))


def _speeds(reading: Reading) -> dict[str, Channel]:
    return {channel.name: channel for channel in reading.channels if channel.kind is Kind.SPEED}


def _same_station(one: Reading, other: Reading) -> bool:
    if not one.station or not other.station or one.format.split()[:1] != other.format.split()[:1]:
        return False
    return one.station.lstrip("0") == other.station.lstrip("0")  # a spreadsheet drops leading zeros


def _other_place(one: Reading, other: Reading) -> str:
    same_station = _same_station(one, other)
    if one.station and other.station and _same_format(one, other) and not same_station:
        return f"they are of {one.station} and {other.station}"
    apart_km = _distance_km(one.site, other.site)
    return (
        f"they lie {apart_km:,.0f} km apart"
        if apart_km > (_SAME_STATION_KM if same_station else _SAME_PLACE_KM)
        else ""
    )


def _distance_km(one: Site, other: Site) -> float:
    """0 where a position is unknown."""
    if one.latitude is None or one.longitude is None or other.latitude is None or other.longitude is None:
        return 0
    east = ((one.longitude - other.longitude + 180) % 360 - 180) * math.cos(math.radians(one.latitude))
    return _KM_PER_DEGREE * math.hypot(one.latitude - other.latitude, east)


def _disagree(one: Reading, other: Reading) -> bool:
    if _same_station(one, other) and any(isinstance(own, Marked) and own.spot for own in (one, other)):
        return False  # a station's METAR and SYNOP for one hour are different observations
    theirs = _speeds(other)
    pairs = [
        (ours.values, theirs[name].values)
        for name, ours in _speeds(one).items()
        if name in theirs
        and (ours.height_m == theirs[name].height_m or None in (ours.height_m, theirs[name].height_m))
    ]
    if not pairs or one.times is None or other.times is None:
        return False
    _, our_rows, their_rows = np.intersect1d(one.times, other.times, return_indices=True)
    with np.errstate(all="ignore"):
        apart = np.concatenate([np.abs(ours[our_rows] - others[their_rows]) for ours, others in pairs])
    apart = apart[~np.isnan(apart)]
    enough = len(our_rows) >= min(_LEAST_SHARED_ROWS, max(len(one.times), len(other.times)))
    return enough and len(apart) > 0 and bool(np.mean(apart > SAME_SPEED_MS) > 0.5)


def _share_of_time(one: Reading, other: Reading) -> float:
    assert one.times is not None and other.times is not None
    return max(
        float(np.mean((ours >= theirs.min()) & (ours <= theirs.max())))
        for ours, theirs in ((one.times, other.times), (other.times, one.times))
    )


def _side_by_side(one: Reading, other: Reading) -> bool:
    """The same stamps, at other heights."""
    assert one.times is not None and other.times is not None
    ours, theirs = ({channel.height_m for channel in _speeds(reading).values()} for reading in (one, other))
    if None in ours | theirs or ours & theirs:
        return False
    return len(np.intersect1d(one.times, other.times)) >= 0.9 * max(len(one.times), len(other.times))
