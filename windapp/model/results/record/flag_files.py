"""Adding the user's flags, from a span or a file, and writing flags to a file."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from windapp.base.arrays import Times
from windapp.base.errors import WindappError
from windapp.base.notes import Note, warning
from windapp.base.units import Kind
from windapp.formats.flag_list import ListedFlag, read_flag_list, write_flag_list
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import site
from windapp.model.results.record.clean import SHADOW_FREE, shadow_free_pairs
from windapp.model.results.record.corrected import measured_channels, time_offset, times
from windapp.model.results.record.flag_listing import flag_list
from windapp.model.results.record.flags import RULE_NAMES, USER
from windapp.model.results.record.wording import counted, listed
from windapp.model.settings.quality import UserFlag

EVERY_CHANNEL = "All"
# Words that other tools' lists use for every sensor of a kind. They are never taken as the start of a name.
_KIND_WORDS = {"spd": Kind.SPEED, "speed": Kind.SPEED, "dir": Kind.DIRECTION, "direction": Kind.DIRECTION}


def flag_span(
    analysis: Analysis,
    channels: Sequence[str] | None,
    start: datetime,
    stop: datetime,
    reason: str,
    excludes: bool = True,
) -> dict[str, object]:
    """The settings that flag a span of the displayed clock on `channels`, or on every channel if None."""
    stamps, measured = _stamps(analysis), measured_channels(analysis)
    start, stop = sorted((start, stop))
    if not _holds_rows(stamps, start, stop):
        raise WindappError("That span holds no readings. Drag over a wider one.")
    names: list[str | None] = [None] if channels is None else []
    for name in channels or ():
        if name in measured:
            names.append(name)
        elif name.endswith(SHADOW_FREE) and (pair := shadow_free_pairs(analysis).get(name)):
            names += [pair.own, pair.other]
        else:
            raise WindappError(f"{analysis.name} has no channel called “{name}”.")
    if not names:
        raise WindappError("Choose at least one channel to flag.")
    return _with_flags(
        analysis, (_user_flag(analysis, name, start, stop, reason, excludes) for name in names)
    )


def import_flags(analysis: Analysis, path: str | Path) -> tuple[dict[str, object], list[Note]]:
    """The settings that add a file's flags to the user's own, and what the user should know of them."""
    stamps, file_name = _stamps(analysis), Path(path).name
    lines, notes = read_flag_list(Path(path))
    if not lines:
        raise WindappError(f"{file_name} lists no flags.")
    targets = {
        sensor: _targets(analysis, sensor, notes) for sensor in dict.fromkeys(one.sensor for one in lines)
    }
    unknown = listed([f"“{sensor[:40]}”" for sensor, names in targets.items() if not names])
    mismatch = f"{analysis.name} has no channel called {unknown}, and names must match exactly."
    if not any(targets.values()):
        raise WindappError(f"No flag in {file_name} was applied. {mismatch}")
    if unknown:
        skipped = counted(sum(not targets[line.sensor] for line in lines), "line")
        notes.append(warning(f"{mismatch} Left out: {skipped} of {file_name}."))

    zone_h, end = site(analysis).utc_offset_h, stamps[-1] + np.timedelta64(analysis.record.step_s or 1, "s")
    if zone_h is None and any(
        moment and moment.tzinfo for line in lines for moment in (line.start, line.stop)
    ):
        notes.append(warning(f"The record's time zone is unknown, so the zones in {file_name} were ignored."))
    flags, outside = [], 0
    for sensor, start, stop, reason, excludes in (line for line in lines if targets[line.sensor]):
        span = _local(start or stamps[0].item(), zone_h), _local(stop or end.item(), zone_h)
        outside += not _holds_rows(stamps, *span)
        flags += [_user_flag(analysis, name, *span, reason, excludes) for name in targets[sensor]]
    if outside:
        notes.append(warning(f"No reading falls in the span of {counted(outside, 'line')} of {file_name}."))
    new = set(flags) - set(analysis.settings.user_flags)
    repeats = f" {len(set(flags) - new):,} were there already." if set(flags) - new else ""
    return _with_flags(analysis, flags), [
        Note(f"Added {counted(len(new), 'flag')} from {file_name}.{repeats}"),
        *notes,
    ]


def export_flags(analysis: Analysis, path: str | Path) -> None:
    """Write the flags that are on: every exclusion, and the user's own suspect spans."""
    _stamps(analysis)
    measured, lines = measured_channels(analysis), []
    everything = list(measured) if EVERY_CHANNEL in measured else [EVERY_CHANNEL]
    for flag in flag_list(analysis):
        marks = flag.marks
        if marks.active and (marks.excludes or marks.rule == USER):
            reason = marks.reason if marks.rule == USER else f"{RULE_NAMES[marks.rule]}: {marks.reason}"
            sensors = everything if marks.channel is None else [marks.channel]
            lines += [ListedFlag(sensor, flag.start, flag.stop, reason, marks.excludes) for sensor in sensors]
    write_flag_list(Path(path), lines)


def _stamps(analysis: Analysis) -> Times:
    stamps = times(analysis)
    if stamps is None:
        raise WindappError(f"Flags are spans of time, and {analysis.name} has no times.")
    return stamps


def _holds_rows(stamps: Times, start: datetime, stop: datetime) -> bool:
    first, last = stamps.searchsorted(np.array([start, stop], "datetime64[s]"))
    return bool(last > first)


def _targets(analysis: Analysis, sensor: str, notes: list[Note]) -> list[str | None]:
    """The channels that a line's sensor stands for. None is every channel."""
    measured, word = measured_channels(analysis), sensor.strip()
    if sensor in measured or word in measured:
        return [sensor if sensor in measured else word]
    if word.lower() == EVERY_CHANNEL.lower():
        return [None]
    kind = _KIND_WORDS.get(word.lower())
    names = [name for name, channel in measured.items() if channel.kind is kind]
    if names:
        noun = "anemometer" if kind is Kind.SPEED else "vane"
        notes.append(
            warning(f"“{word}” is not a channel, and was taken to mean every {noun}: {listed(names)}.")
        )
    return [*names]


def _local(moment: datetime, zone_h: float | None) -> datetime:
    if moment.tzinfo is None or zone_h is None:
        return moment.replace(tzinfo=None)
    return _shifted(
        moment.replace(tzinfo=None), timedelta(hours=zone_h) - (moment.utcoffset() or timedelta())
    )


def _shifted(moment: datetime, shift: timedelta) -> datetime:
    """Some lists end an open span in the year 9999, where there is no room to move."""
    try:
        return moment + shift
    except OverflowError:
        return moment


def _user_flag(
    analysis: Analysis, channel: str | None, start: datetime, stop: datetime, reason: str, excludes: bool
) -> UserFlag:
    back = timedelta(seconds=-int(time_offset(analysis).astype(int)))
    start, stop = (_shifted(moment.replace(microsecond=0), back) for moment in (start, stop))
    return UserFlag(channel=channel, start=start, stop=stop, reason=reason, excludes=excludes)


def _with_flags(analysis: Analysis, flags: Iterable[UserFlag]) -> dict[str, object]:
    return {"user_flags": tuple(dict.fromkeys((*analysis.settings.user_flags, *flags)))}
