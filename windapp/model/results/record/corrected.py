"""The record's times and measured channels with the user's corrections. Nothing is excluded yet."""

from dataclasses import replace

import numpy as np

from windapp.base.arrays import Times
from windapp.base.units import Kind
from windapp.formats.record import Channel
from windapp.model.analysis import Analysis, cached
from windapp.model.settings.record import ChannelEdit

_SPEED_KINDS = (Kind.SPEED, Kind.SPEED_STD, Kind.GUST, Kind.SPEED_MIN)
_DAY = np.timedelta64(1, "D")


def time_offset(analysis: Analysis) -> np.timedelta64:
    """From the record's clock as read to the clock that is shown."""
    return np.timedelta64(round(analysis.settings.time_offset_h * 3600), "s")


@cached
def times(analysis: Analysis) -> Times | None:
    stamps, offset = analysis.record.times, time_offset(analysis)
    return stamps + offset if stamps is not None and offset else stamps


def rows_analysed(analysis: Analysis) -> slice:
    """The rows inside the user's date range."""
    stamps, record = times(analysis), analysis.record
    if stamps is None:
        return slice(0, record.channels[0].values.size if record.channels else 0)
    first, last = analysis.settings.first_day, analysis.settings.last_day
    start = 0 if first is None else int(stamps.searchsorted(np.datetime64(first, "s")))
    stop = stamps.size if last is None else int(stamps.searchsorted(np.datetime64(last, "s") + _DAY))
    return slice(start, max(start, stop))


@cached
def measured_channels(analysis: Analysis) -> dict[str, Channel]:
    edits = {edit.name: edit for edit in analysis.settings.channel_edits}
    read = {channel.name: channel for channel in analysis.record.channels}
    for channel in read.values():
        if channel.parent in edits and channel.parent in read:
            own = edits.get(channel.name, ChannelEdit(name=channel.name))
            edits[channel.name] = _following(own, channel, edits[channel.parent], read[channel.parent])
    return {name: _corrected(one, edits[name]) if name in edits else one for name, one in read.items()}


def _following(own: ChannelEdit, channel: Channel, lead: ChannelEdit, parent: Channel) -> ChannelEdit:
    """A deviation or gust follows the corrections to its mean, but for those that it has itself."""
    changes: dict[str, object] = {"height_m": lead.height_m if own.height_m is None else own.height_m}
    kind = own.kind or channel.kind
    if kind in _SPEED_KINDS and (lead.kind or parent.kind) is Kind.SPEED:
        if own.unit is None and channel.unit == parent.unit:
            changes["unit"] = lead.unit
        if (own.slope, own.offset) == (1, 0):
            changes |= {"slope": lead.slope, "offset": 0.0 if kind is Kind.SPEED_STD else lead.offset}
    return own.model_copy(update=changes)


def _corrected(channel: Channel, edit: ChannelEdit) -> Channel:
    kind = edit.kind or channel.kind
    unit = kind.units.get(edit.unit or channel.unit, kind.shown_unit)
    read_unit, values = channel.kind.units[channel.unit], channel.values
    if unit != read_unit:
        values = unit.to_si(read_unit.from_si(values))
    if (edit.slope, edit.offset) != (1, 0):
        shown = kind.shown_unit
        calibrated = shown.to_si(shown.from_si(values) * edit.slope + edit.offset)
        # An impossible reading must not be made plausible, nor a calm made impossible.
        if kind is Kind.DIRECTION:
            calibrated = np.where((values >= 0) & (values <= 360), calibrated % 360, values)
        elif kind in _SPEED_KINDS and edit.slope > 0:
            calibrated = np.where(values >= 0, np.maximum(calibrated, 0), values)
        values = calibrated
    height_m = channel.height_m if edit.height_m is None else edit.height_m
    parent = None if kind in (Kind.SPEED, Kind.DIRECTION) else channel.parent
    return replace(channel, kind=kind, unit=unit.id, values=values, height_m=height_m, parent=parent)
