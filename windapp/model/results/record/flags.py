"""The flags on a record: those that the rules raise and the user's own."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools, Times
from windapp.engine.quality.mast import Finding, Mast, Sensor
from windapp.engine.quality.rules import RULES, Rule, inspect
from windapp.engine.quality.shadow import Pair, compare_pairs
from windapp.engine.quality.spans import Spans, union
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.corrected import measured_channels

USER = "user"
RULE_NAMES = {rule.id: rule.name for rule in RULES} | {USER: "Manual flags"}


@dataclass(frozen=True, eq=False)
class Marks:
    """Spans of rows that one rule flags on one channel, for one reason."""

    rule: str  # a rule's id, or USER
    channel: str | None  # None for every channel
    spans: Spans
    excludes: bool  # else the values are only suspect
    reason: str
    active: bool = True
    as_one: bool = False  # the spans together are a single flag
    user_index: int | None = None  # its place in the user's flags


def _mast(analysis: Analysis) -> Mast:
    sensors = (
        Sensor(one.name, one.kind, one.values, one.height_m, one.parent, one.kind.units[one.unit].factor)
        for one in measured_channels(analysis).values()
    )
    return Mast(tuple(sensors), analysis.record.times, analysis.record.step_s)


class _Inspection(NamedTuple):
    findings: list[tuple[Rule, Finding]]
    pairs: list[Pair]


@cached
def _inspection(analysis: Analysis) -> _Inspection:
    """The slow part. It reads the rules' own settings and the channel corrections, and nothing else."""
    settings, mast = analysis.settings, _mast(analysis)
    findings = inspect(mast, settings, [rule for rule in RULES if getattr(settings, rule.switch)])
    return _Inspection(findings, compare_pairs(mast, settings))


def pairs(analysis: Analysis) -> list[Pair]:
    return _inspection(analysis).pairs


@cached
def all_marks(analysis: Analysis) -> tuple[Marks, ...]:
    """In the order of the rules, and the user's last. Those switched off are here too."""
    return (*_automatic_marks(analysis), *_user_marks(analysis))


def _automatic_marks(analysis: Analysis) -> Iterator[Marks]:
    if not analysis.settings.automatic_flags:
        return
    keys_off = set(analysis.settings.flags_off)
    for rule, (channel, spans, reason, excludes, as_one) in _inspection(analysis).findings:
        marks = Marks(rule.id, channel, spans, excludes, reason, as_one=as_one)
        if not any(key.startswith(f"{rule.id}|") and key.endswith(f"|{channel}") for key in keys_off):
            yield marks
            continue
        off = np.array([flag_key(analysis, marks, index) in keys_off for index in range(spans.size)])
        for active, chosen in ((True, ~off), (False, off)):
            if chosen.any():
                yield Marks(rule.id, channel, spans.where(chosen), excludes, reason, active, as_one)


def flag_key(analysis: Analysis, marks: Marks, index: int) -> str:
    """Names an automatic flag in `flags_off`. One that a new threshold reshapes is a new flag, and on."""
    stamps, (starts, stops) = analysis.record.times, marks.spans
    ends = [] if marks.as_one else [starts[index], stops[index] - 1]
    place = "/".join(str(row if stamps is None else stamps[row]) for row in ends)
    return f"{marks.rule}|{place}|{marks.reason}|{marks.channel}"


def _user_marks(analysis: Analysis) -> Iterator[Marks]:
    stamps = analysis.record.times
    if stamps is None:
        return
    for index, flag in enumerate(analysis.settings.user_flags):
        rows = stamps.searchsorted(np.array([flag.start, max(flag.start, flag.stop)], "datetime64[s]"))
        spans = Spans(rows[:1], rows[1:])
        yield Marks(USER, flag.channel, spans, flag.excludes, flag.reason, flag.active, user_index=index)


def flagged_spans(analysis: Analysis, channel: str, *, excludes: bool, rule: str | None = None) -> Spans:
    """Where flags that are on exclude a measured channel, or else make it suspect.

    A deviation or gust shares the flags of its own mean.
    """
    names = (None, channel, measured_channels(analysis)[channel].parent)
    return union(
        *(
            marks.spans
            for marks in all_marks(analysis)
            if marks.active
            and marks.excludes == excludes
            and marks.channel in names
            and rule in (None, marks.rule)
        )
    )


def flagged_rows(analysis: Analysis, channel: str, *, excludes: bool, rule: str | None = None) -> Bools:
    rows = measured_channels(analysis)[channel].values.size
    return flagged_spans(analysis, channel, excludes=excludes, rule=rule).mask(rows)


def span_times(stamps: Times, step_s: int | None, spans: Spans) -> tuple[Times, Times]:
    """When each span starts, and when its last interval ends: at the latest, where the next row begins."""
    stops = stamps[spans.stops - 1] + np.timedelta64(step_s or 1, "s")
    followed = spans.stops < stamps.size
    stops[followed] = np.minimum(stops[followed], stamps[spans.stops[followed]])
    return stamps[spans.starts], stops
