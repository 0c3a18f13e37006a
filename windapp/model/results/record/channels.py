"""The record's site, times and channels with the user's corrections applied. Nothing is excluded yet."""

from dataclasses import replace

import numpy as np

from windapp.base.arrays import Times
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.record import Channel, Site
from windapp.model.analysis import Analysis, cached
from windapp.model.settings.record import ChannelEdit


def site(analysis: Analysis) -> Site:
    settings, read = analysis.settings, analysis.record.site
    given = {name: getattr(settings, name) for name in ("latitude", "longitude", "elevation_m")}
    zone = None if read.utc_offset_h is None else read.utc_offset_h + settings.time_offset_h
    known = {name: value for name, value in given.items() if value is not None}
    return replace(read, name=analysis.name, utc_offset_h=zone, **known)


@cached
def times(analysis: Analysis) -> Times | None:
    stamps, offset_s = analysis.record.times, round(analysis.settings.time_offset_h * 3600)
    return stamps if stamps is None or offset_s == 0 else stamps + np.timedelta64(offset_s, "s")


@cached
def channels(analysis: Analysis) -> dict[str, Channel]:
    edits = {edit.name: edit for edit in analysis.settings.channel_edits}
    return {
        channel.name: _corrected(channel, edits[channel.name]) if channel.name in edits else channel
        for channel in analysis.record.channels
    }


def channels_of(analysis: Analysis, kind: Kind) -> list[Channel]:
    return [channel for channel in channels(analysis).values() if channel.kind is kind]


def speed_channel(analysis: Analysis) -> Channel:
    """The mean speed that is analysed."""
    speeds = {channel.name: channel for channel in channels_of(analysis, Kind.SPEED)}
    if not speeds:
        raise WindappError(f"{analysis.name} has no mean-speed channel.")
    wanted = (analysis.settings.channel, analysis.record.main, *speeds)
    return next(speeds[name] for name in wanted if name in speeds)


def deviation_channel(analysis: Analysis, speed: Channel) -> Channel | None:
    """The standard deviation that the sensor of `speed` logged, if it logged one."""
    return next((one for one in channels_of(analysis, Kind.SPEED_STD) if one.parent == speed.name), None)


def _corrected(channel: Channel, edit: ChannelEdit) -> Channel:
    kind = edit.kind or channel.kind
    unit = kind.units.get(edit.unit or channel.unit, kind.shown_unit)
    read_unit, values = channel.kind.units[channel.unit], channel.values
    if unit != read_unit:
        values = unit.to_si(read_unit.from_si(values))
    if (edit.slope, edit.offset) != (1, 0):
        shown = kind.shown_unit
        calibrated = shown.to_si(shown.from_si(values) * edit.slope + edit.offset)
        if kind is Kind.DIRECTION:
            # An impossible reading must not be wrapped into a plausible one.
            calibrated = np.where((values >= 0) & (values <= 360), calibrated % 360, values)
        values = calibrated
    height_m = channel.height_m if edit.height_m is None else edit.height_m
    return replace(channel, kind=kind, unit=unit.id, values=values, height_m=height_m)
