"""The flags one by one, for a list, and the edits that switch or remove each."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools, Ints
from windapp.engine.quality.spans import Spans
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.corrected import measured_channels, time_offset, times
from windapp.model.results.record.flags import Marks, all_marks, flag_key, span_times

_CALENDAR = np.array([datetime.min, datetime.max], "datetime64[s]")


class Flag(NamedTuple):
    marks: Marks
    place: int  # among the spans of `marks`
    first_row: int
    stop_row: int
    start: datetime | None  # on the displayed clock; None where the record has no times
    stop: datetime | None  # not included
    values: int  # that it marks; on every channel, the time steps


@cached
def flag_list(analysis: Analysis) -> tuple[Flag, ...]:
    """Every flag, on or off, in order of time. A value that two rules would exclude counts for the first."""
    measured, flags = measured_channels(analysis), []
    unclaimed: dict[str, Bools] = {}
    for marks in all_marks(analysis):
        if marks.user_index is not None:
            flags.append(_user_flag(analysis, marks, marks.user_index))
        elif marks.channel is not None:
            if marks.channel not in unclaimed:
                unclaimed[marks.channel] = ~np.isnan(measured[marks.channel].values)
            free = unclaimed[marks.channel]
            flags.extend(_automatic_flags(analysis, marks, marks.spans.counts(free)))
            if marks.excludes and marks.active:
                free &= ~marks.spans.mask(free.size)
    return tuple(sorted(flags, key=lambda flag: flag.first_row))


def _automatic_flags(analysis: Analysis, marks: Marks, counts: Ints) -> Iterator[Flag]:
    spans, stamps = marks.spans, times(analysis)
    if marks.as_one:
        spans, counts = Spans(spans.starts[:1], spans.stops[-1:]), counts.sum(keepdims=True)
    ends = [[None] * spans.size] * 2
    if stamps is not None:
        ends = [end.tolist() for end in span_times(stamps, analysis.record.step_s, spans)]
    for place, row in enumerate(zip(*(edge.tolist() for edge in spans), *ends, counts.tolist(), strict=True)):
        yield Flag(marks, place, *row)


def _user_flag(analysis: Analysis, marks: Marks, index: int) -> Flag:
    flag, measured = analysis.settings.user_flags[index], measured_channels(analysis)
    first, last = int(marks.spans.starts[0]), int(marks.spans.stops[0])
    count = last - first if flag.channel is None else 0
    if flag.channel in measured:
        count = int(np.count_nonzero(np.isfinite(measured[flag.channel].values[first:last])))
    shown = np.array([flag.start, flag.stop], "datetime64[s]") + time_offset(analysis)
    start, stop = np.clip(shown, *_CALENDAR).tolist()
    return Flag(marks, 0, first, last, start, stop, count)


def switched(analysis: Analysis, flag: Flag) -> dict[str, object]:
    """The settings that switch `flag` off, or on again."""
    marks, settings = flag.marks, analysis.settings
    if marks.user_index is not None:
        own = list(settings.user_flags)
        own[marks.user_index] = own[marks.user_index].model_copy(update={"active": not marks.active})
        return {"user_flags": tuple(own)}
    key = flag_key(analysis, marks, flag.place)
    others = tuple(other for other in settings.flags_off if other != key)
    return {"flags_off": (*others, key) if marks.active else others}


def removed(analysis: Analysis, user_index: int) -> dict[str, object]:
    own = analysis.settings.user_flags
    return {"user_flags": own[:user_index] + own[user_index + 1 :]}


def flags_json(analysis: Analysis) -> list[dict[str, object]]:
    """The flags that are on. `channel` is null for every channel; `end` is not included."""
    return [
        {
            "rule": flag.marks.rule,
            "channel": flag.marks.channel,
            "start": flag.start and flag.start.isoformat(),
            "end": flag.stop and flag.stop.isoformat(),
            "excluded": flag.values if flag.marks.excludes else 0,
            "suspect": 0 if flag.marks.excludes else flag.values,
            "reason": flag.marks.reason,
        }
        for flag in flag_list(analysis)
        if flag.marks.active
    ]
