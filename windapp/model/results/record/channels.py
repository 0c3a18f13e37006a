"""The record's site, times and channels with the user's corrections applied. Nothing is excluded yet."""

from dataclasses import replace

import numpy as np

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.record import Channel, Site
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.clean import SHADOW_FREE, shadow_free_pairs, shadow_free_parts
from windapp.model.results.record.corrected import measured_channels, times

__all__ = ["channels", "channels_of", "deviation_channel", "is_derived", "site", "speed_channel", "times"]


def site(analysis: Analysis) -> Site:
    settings, read = analysis.settings, analysis.record.site
    given = {name: getattr(settings, name) for name in ("latitude", "longitude", "elevation_m")}
    zone = None if read.utc_offset_h is None else read.utc_offset_h + settings.time_offset_h
    known = {name: value for name, value in given.items() if value is not None}
    return replace(read, name=analysis.name, utc_offset_h=zone, **known)


@cached
def channels(analysis: Analysis) -> dict[str, Channel]:
    """The measured channels; and a shadow-free speed with its deviation, while it is the one analysed."""
    measured, wanted = measured_channels(analysis), analysis.settings.channel
    if wanted is None or wanted in measured or wanted not in shadow_free_pairs(analysis):
        return measured
    pair = shadow_free_pairs(analysis)[wanted]
    deviations = {one.parent: one.name for one in measured.values() if one.kind is Kind.SPEED_STD}
    names = [pair.own, deviations[pair.own]] if {pair.own, pair.other} <= deviations.keys() else [pair.own]
    return measured | {name + SHADOW_FREE: _shadow_free(analysis, name + SHADOW_FREE) for name in names}


def _shadow_free(analysis: Analysis, name: str) -> Channel:
    own, other, swapped = shadow_free_parts(analysis, name)
    parent = own.parent and own.parent + SHADOW_FREE
    return replace(own, name=name, values=np.where(swapped, other.values, own.values), parent=parent)


def is_derived(channel: Channel) -> bool:
    return channel.name.endswith(SHADOW_FREE)


def channels_of(analysis: Analysis, kind: Kind) -> list[Channel]:
    return [channel for channel in channels(analysis).values() if channel.kind is kind]


def speed_channel(analysis: Analysis) -> Channel:
    """The mean speed that is analysed."""
    speeds = {channel.name: channel for channel in channels_of(analysis, Kind.SPEED)}
    if not speeds:
        raise WindappError(f"{analysis.name} has no mean-speed channel.")
    # Where new thresholds leave no shadow, the shadow-free speed is the anemometer's own.
    chosen = analysis.settings.channel or ""
    wanted = (chosen, chosen.removesuffix(SHADOW_FREE), analysis.record.main, *speeds)
    return next(speeds[name] for name in wanted if name in speeds)


def deviation_channel(analysis: Analysis, speed: Channel) -> Channel | None:
    """The standard deviation that the sensor of `speed` logged, if it logged one."""
    return next((one for one in channels_of(analysis, Kind.SPEED_STD) if one.parent == speed.name), None)
