"""The user's corrections to channels that have been read already."""

from collections.abc import Sequence
from dataclasses import replace

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.options import ReadOptions
from windapp.formats.record import Channel
from windapp.formats.wording import listed

SPEEDS = (Kind.SPEED, Kind.SPEED_STD, Kind.GUST, Kind.SPEED_MIN)

_HIGHEST_M = 5000


def check(options: ReadOptions) -> None:
    if options.unit is not None and options.unit not in Kind.SPEED.units:
        raise WindappError(
            f"“{options.unit}” is not a unit of speed. Use one of {', '.join(Kind.SPEED.units)}."
        )
    if options.height_m is not None and not 0 < options.height_m <= _HIGHEST_M:
        raise WindappError(
            f"The height must be above 0 and at most {_HIGHEST_M:,} m, not {options.height_m:g}."
        )
    for offset in (options.file_utc_offset_h, options.site_utc_offset_h):
        if offset is not None and not abs(offset) <= 14:
            raise WindappError(f"A time zone lies within 14 hours of UTC, so {offset:g} is not one.")


def redeclared(channel: Channel, kind: Kind | None, unit: str | None, height_m: float | None) -> Channel:
    """The same numbers as written, taken as another kind, in another unit or at another height."""
    kind = kind or channel.kind
    was, now = channel.kind.units[channel.unit], kind.units.get(unit or channel.unit, kind.shown_unit)
    mean = channel.mean_as_read
    return replace(
        channel,
        kind=kind,
        unit=now.id,
        values=channel.values if now == was else now.to_si(was.from_si(channel.values)),
        mean_as_read=mean if mean is None or now == was else now.to_si(was.from_si(mean)),
        height_m=channel.height_m if height_m is None else height_m,
    )


def with_choices(channels: Sequence[Channel], options: ReadOptions) -> list[Channel]:
    """For channels that no reader has corrected."""
    choices = {choice.name: choice for choice in options.columns}
    corrected = []
    for channel in channels:
        if channel.name == options.channel:
            channel = redeclared(channel, Kind.SPEED, None, None)
        if channel.kind in SPEEDS:
            channel = redeclared(channel, None, options.unit, None)
        if choice := choices.get(channel.name):
            channel = redeclared(channel, choice.kind, choice.unit, choice.height_m)
        corrected.append(channel)
    return corrected


def named_channel(source: str, channels: Sequence[Channel], name: str) -> Channel:
    for channel in channels:
        if channel.name == name and channel.kind is Kind.SPEED:
            return channel
    speeds = [f"“{channel.name}”" for channel in channels if channel.kind is Kind.SPEED]
    raise WindappError(
        f"{source} has no values in a channel “{name}”. Its mean speeds are {listed(speeds) or 'none'}."
    )


def at_height(channels: Sequence[Channel], main: Channel, height_m: float) -> list[Channel]:
    """Moves the main anemometer, with its statistics and, where it is the only one, its vane."""
    alone = sum(channel.kind is Kind.SPEED for channel in channels) == 1
    wind = (*SPEEDS, Kind.DIRECTION, Kind.DIRECTION_STD)
    return [
        replace(channel, height_m=height_m)
        if main.name in (channel.name, channel.parent)
        or (alone and channel.kind in wind and channel.height_m == main.height_m)
        else channel
        for channel in channels
    ]
