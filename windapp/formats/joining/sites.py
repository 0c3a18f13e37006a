"""Which files are of one site. They are, unless something in them says otherwise."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

import numpy as np

from windapp.base.progress import checkpoint
from windapp.base.units import Kind
from windapp.formats.joining.timeline import SAME_SPEED_MS
from windapp.formats.reading import Reading
from windapp.formats.record import Channel, Site

_SAME_PLACE_KM = 1
_SAME_STATION_KM = 25  # a station keeps its id when it is moved
_KM_PER_DEGREE = 111.2
_LEAST_SHARED_ROWS = 10


@dataclass(eq=False)
class _Group:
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
            groups.append(_Group())
        elif len(fitting) > 1:
            fitting.sort(
                key=lambda group: (
                    -SequenceMatcher(None, reading.source, readings[group.numbers[-1]].source).ratio()
                )
            )
        group = (fitting or groups[-1:])[0]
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
    if any(
        _same_station(reading, other) or _speeds(reading).keys() & _speeds(other).keys() for other in known
    ):
        return True
    # Nothing in common: one format's renamed columns, or its heights in separate files, but not a mast and a model.
    return any(reading.format == other.format for other in known) and all(
        _side_by_side(reading, other) or _share_of_time(reading, other) < 0.1 for _, other in group.open
    )


def _speeds(reading: Reading) -> dict[str, Channel]:
    return {channel.name: channel for channel in reading.channels if channel.kind is Kind.SPEED}


def _same_station(one: Reading, other: Reading) -> bool:
    if not one.station or not other.station or one.format.split()[:1] != other.format.split()[:1]:
        return False
    return one.station.lstrip("0") == other.station.lstrip("0")  # a spreadsheet drops leading zeros


def _other_place(one: Reading, other: Reading) -> str:
    same_station = _same_station(one, other)
    if one.station and other.station and one.format == other.format and not same_station:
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
