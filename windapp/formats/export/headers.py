"""Column names from which the table reader finds each channel's kind, height and unit again."""

import re
from collections.abc import Sequence

from windapp.base.units import Kind
from windapp.formats.record import Channel
from windapp.formats.table.names import parse_name
from windapp.formats.table.words import unit_of

_BRACKETS = re.compile(r"\s*[(\[][^()\[\]]*[)\]]")
_UNIT_WORDS = {"°": "deg", "°C": "deg C"}
_KIND_WORDS = {Kind.SPEED: "Speed", Kind.SPEED_MIN: "Speed min", Kind.SEA_LEVEL_PRESSURE: "MSL pressure"}


def time_header(utc_offset_h: float | None) -> str:
    if utc_offset_h is None:
        return "Timestamp"
    hours, minutes = divmod(round(abs(utc_offset_h) * 60), 60)
    return f"Timestamp (UTC{'-' if utc_offset_h < 0 else '+'}{hours:02}:{minutes:02})"


def plain_header(kind: Kind, height_m: float | None, suffix: str = "") -> str:
    return _header(_KIND_WORDS.get(kind, kind.label), _height(height_m), suffix, _unit(kind))


def channel_headers(channels: Sequence[Channel]) -> list[str]:
    """A sensor's channels keep their own names, unless one of those would be misread."""
    sensors: dict[str, list[Channel]] = {}
    for channel in channels:
        sensors.setdefault(channel.parent or channel.name, []).append(channel)
    headers: dict[str, str] = {}
    for number, members in enumerate(sensors.values(), start=1):
        own = [_own_header(channel) for channel in members]
        if not all(own) or len({*own, *headers.values()}) < len(own) + len(headers):
            own = [plain_header(channel.kind, channel.height_m, f"ch{number}") for channel in members]
        headers |= {channel.name: header for channel, header in zip(members, own, strict=True)}
    return [headers[channel.name] for channel in channels]


def _own_header(channel: Channel) -> str:
    kind = channel.kind
    if kind is Kind.OTHER:
        return channel.name if parse_name(channel.name).kind in (None, Kind.OTHER) else ""
    stated = parse_name(channel.name).unit_in_file
    name = _BRACKETS.sub(lambda found: "" if stated and stated in found[0] else found[0], channel.name)
    if parse_name(name).unit_in_file:
        return ""
    for height in ("", _height(channel.height_m)):
        header = _header(name, height, _unit(kind))
        read = parse_name(header)
        unit = unit_of(kind, read.unit_in_file or "")
        if read.sure and (read.kind, read.height_m, unit) == (kind, channel.height_m, kind.shown_unit.id):
            return header
    return ""


def _header(*parts: str) -> str:
    return " ".join(filter(None, parts))


def _height(height_m: float | None) -> str:
    return "" if height_m is None else f"{height_m:g}m"


def _unit(kind: Kind) -> str:
    unit = kind.shown_unit.id
    return f"({_UNIT_WORDS.get(unit, unit)})" if unit else ""
