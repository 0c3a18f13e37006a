"""Which columns of several files are one channel. Sensors get renamed, moved and replaced."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.notes import Note, warning
from windapp.base.units import Kind
from windapp.formats import limits
from windapp.formats.limits import PastLimit
from windapp.formats.named.format import Marked
from windapp.formats.record import Channel
from windapp.formats.wording import counted, listed

_SAME_HEIGHT_M = 0.25
_SAME_BOOM_DEG = 20


@dataclass(eq=False)
class Matched:
    """One channel of the record, and its stretch in each file that has it."""

    channel: Channel  # its facts; the values are only the first file's
    rows: int
    pieces: list[tuple[int, Floats]] = field(default_factory=list)  # first row, values
    valid: int = 0
    total: float = 0
    last: np.datetime64 | None = None

    def values(self) -> Floats:
        if len(self.pieces[0][1]) == self.rows:
            return self.pieces[0][1]
        values = np.full(self.rows, np.nan)
        for first, piece in self.pieces:
            values[first : first + len(piece)] = piece
        return values


def with_counts(channel: Channel) -> Channel:
    with np.errstate(all="ignore"):
        valid, total = len(channel.values), float(channel.values.sum())
        if np.isnan(total):
            present = ~np.isnan(channel.values)
            valid, total = int(present.sum()), float(channel.values.sum(where=present))
    return replace(channel, valid_as_read=valid, mean_as_read=total / valid if valid else None)


def row_count(reading: Marked) -> int:
    return len(reading.times) if reading.times is not None else len(reading.channels[0].values)


def match_channels(readings: Sequence[Marked]) -> tuple[dict[str, Matched], list[Note]]:
    """The channels have their counts already. Those without values are passed over."""
    rows, first = sum(map(row_count, readings)), 0
    matched: dict[str, Matched] = {}
    by_name: dict[str, list[Matched]] = {}
    renamed: dict[str, None] = {}
    moved: dict[str, None] = {}
    rejected = 0
    for reading in readings:
        channels = [channel for channel in reading.channels if channel.valid_as_read]
        homes = {channel.name: _namesake(channel, by_name.get(channel.name, [])) for channel in channels}
        newcomers = [channel for channel in channels if homes[channel.name] is None]
        taken = set(homes.values())
        vacant = (
            [home for home in matched.values() if home not in taken and _ended(home, reading)]
            if newcomers
            else []
        )
        for channel in newcomers:
            home = _successor(channel, newcomers, vacant)
            if home is None:
                home = Matched(replace(channel, name=_free_name(channel, matched)), rows)
                matched[home.channel.name] = home
                if channel.name in by_name and channel.kind is Kind.SPEED:
                    moved[home.channel.name] = None
            elif channel.kind in (Kind.SPEED, Kind.DIRECTION):
                renamed[f"“{channel.name}” continues “{home.channel.name}”"] = None
            homes[channel.name] = home
            by_name.setdefault(channel.name, []).append(home)
        for channel in channels:
            home = homes[channel.name]
            assert home is not None
            values = channel.values
            if (bad := reading.rejected.get(channel.name)) is not None and bad.any():
                rejected += int(np.count_nonzero(bad & ~np.isnan(values))) * (channel.kind is Kind.SPEED)
                values = np.where(bad, np.nan, values)
            if not home.pieces:
                parent = homes.get(channel.parent or "")
                home.channel = replace(home.channel, parent=parent.channel.name if parent else None)
            if home.channel.height_m is None and channel.height_m is not None:
                home.channel = replace(home.channel, height_m=channel.height_m)
            home.pieces.append((first, values))
            home.valid += channel.valid_as_read
            home.total += channel.valid_as_read * (channel.mean_as_read or 0)
        if reading.times is not None:
            last = reading.times.max()
            for home in filter(None, homes.values()):
                home.last = last
        first += row_count(reading)
        _check_size(reading.source, len(matched), rows)
    return matched, _notes([*renamed], [*moved], rejected)


def _namesake(channel: Channel, homes: list[Matched]) -> Matched | None:
    """Of the same name, kind and height. A height that one file leaves out is no objection."""
    for home in homes:
        heights = (channel.height_m, home.channel.height_m)
        if home.channel.kind is channel.kind and (None in heights or _same_height(channel, home.channel)):
            return home
    return None


def _successor(channel: Channel, newcomers: list[Channel], vacant: list[Matched]) -> Matched | None:
    """A new name carries on an old one only where each is the other's one likeness."""
    if channel.kind is Kind.OTHER:
        return None
    homes = [home for home in vacant if _alike(channel, home.channel)]
    alone = len(homes) == 1 and sum(_alike(other, homes[0].channel) for other in newcomers) == 1
    return homes[0] if alone else None


def _ended(home: Matched, reading: Marked) -> bool:
    if home.last is None or reading.times is None:
        return True
    return bool(np.mean(reading.times <= home.last) < 0.5)


def _alike(one: Channel, other: Channel) -> bool:
    if one.kind is not other.kind or not _same_height(one, other):
        return False
    if one.boom_deg is None or other.boom_deg is None:
        return True
    return abs((one.boom_deg - other.boom_deg + 180) % 360 - 180) <= _SAME_BOOM_DEG


def _same_height(one: Channel, other: Channel) -> bool:
    if one.height_m is None or other.height_m is None:
        return one.height_m is other.height_m
    return abs(one.height_m - other.height_m) <= _SAME_HEIGHT_M


def _free_name(channel: Channel, matched: dict[str, Matched]) -> str:
    name = channel.name
    if name in matched:
        same_kind = matched[name].channel.kind is channel.kind
        name += (
            f" ({channel.height_m:g} m)"
            if same_kind and channel.height_m
            else f" ({channel.kind.label.lower()})"
        )
    while name in matched:
        name += "'"
    return name


def _check_size(source: str, channels: int, rows: int) -> None:
    if channels > limits.MOST_COLUMNS:
        raise PastLimit(
            f"With {source}, the files have more than {limits.MOST_COLUMNS:,} different columns, which is "
            "the limit."
        )
    if channels * rows * 8 > 2 * limits.MOST_BYTES:
        raise PastLimit(
            f"With {source}, the files' {channels:,} different columns make too large a table. Open fewer "
            "files."
        )


def _notes(renamed: list[str], moved: list[str], rejected: int) -> list[Note]:
    notes = []
    if renamed:
        notes.append(
            warning(f"Columns are renamed between files. By their kind and height, {listed(renamed, 4)}.")
        )
    if moved:
        notes.append(
            warning(
                "A column's height or kind differs between files, so it makes a channel of its own: "
                f"{listed(moved, 4)}."
            )
        )
    if rejected:
        notes.append(
            Note(f"Left out {counted(rejected, 'speed')} that the file itself marks as wrong or disabled.")
        )
    return notes
