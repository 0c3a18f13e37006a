"""The measurements through time, with their flags."""

from collections.abc import Iterator
from datetime import datetime

import numpy as np

from windapp.base.notes import Action, Note
from windapp.base.units import Kind
from windapp.engine.quality.rules import IMPOSSIBLE
from windapp.formats.record import DEFAULT_HEIGHT_M, Channel
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import channels, speed_channel, times
from windapp.model.results.record.corrected import measured_channels
from windapp.model.results.record.flag_listing import Flag, flag_list, removed, switched
from windapp.model.results.record.flags import RULE_NAMES, USER, flagged_spans, span_times
from windapp.model.results.record.series import direction_channel
from windapp.model.results.record.wording import stamp_text
from windapp.pages import palette
from windapp.pages.charts import Axis, Panel, Shading, Timeline, Trace
from windapp.pages.content import Block, Buttons, Column, Row, Table
from windapp.pages.data.frequency_table import frequency_table_blocks

# Drawn unless the user chooses: this many of each kind, nearest to the analysed speed.
_USUAL_CHANNELS = {Kind.SPEED: 6, Kind.DIRECTION: 3}
_MOST_LISTED = 500
_SHADES = dict(
    zip(
        RULE_NAMES,
        (
            palette.VERMILION,
            palette.PINK,
            palette.SKY,
            palette.ORANGE,
            palette.OLIVE,
            palette.GREEN,
            palette.PURPLE,
        ),
        strict=True,
    )
)


def build(analysis: Analysis) -> Iterator[Block]:
    if analysis.record.table is not None:
        yield from frequency_table_blocks(analysis.record.table)
        return
    shown, stamps = shown_channels(analysis), times(analysis)
    by_kind = ([channel for channel in shown if channel.kind is kind] for kind in Kind)
    yield Timeline(
        "Measurements and flags",
        stamps,
        analysis.record.step_s,
        tuple(_panel(analysis, group) for group in by_kind if group),
        "As measured. Flagged spans are shaded for each panel's first channel; the others have strips."
        if stamps is not None
        else "As measured, in the order of the rows. The record has no times.",
    )
    yield _flag_table(analysis, [channel.name for channel in shown])
    if stamps is not None:
        yield Buttons(
            (Action("Import flags…", command="import_flags"), Action("Export flags…", command="export_flags"))
        )


def shown_channels(analysis: Analysis) -> list[Channel]:
    """The analysed speed leads, so that its flags are the ones shaded."""
    known, speed = channels(analysis), speed_channel(analysis)
    if chosen := [known[name] for name in analysis.settings.shown_channels if name in known]:
        return sorted(chosen, key=lambda one: one.name != speed.name)
    height_m = speed.height_m or DEFAULT_HEIGHT_M
    used = {one.name for one in (speed, direction_channel(analysis)) if one}
    nearest = sorted(
        known.values(),
        key=lambda one: (one.name not in used, abs((one.height_m or DEFAULT_HEIGHT_M) - height_m)),
    )
    return [
        channel
        for kind, most in _USUAL_CHANNELS.items()
        for channel in [one for one in nearest if one.kind is kind][:most]
    ]


def _panel(analysis: Analysis, group: list[Channel]) -> Panel:
    kind = group[0].kind
    unit = kind.shown_unit
    low, high = (0.0, 360.0) if kind is Kind.DIRECTION else _possible_range(analysis, group)
    traces = tuple(
        Trace(channel.name, channel.values, palette.colour(index), tuple(_shadings(analysis, channel.name)))
        for index, channel in enumerate(group)
    )
    axis = Axis("Speed" if kind is Kind.SPEED else kind.label, unit.id, low, high)
    return Panel(axis, traces, kind is Kind.DIRECTION, 1 / unit.factor, -unit.offset / unit.factor)


def _possible_range(analysis: Analysis, group: list[Channel]) -> tuple[float | None, float | None]:
    """Limits for an axis that an impossible value would otherwise stretch until the rest is flat."""
    measured = [channel for channel in group if channel.name in measured_channels(analysis)]
    spans = [flagged_spans(analysis, channel.name, excludes=True, rule=IMPOSSIBLE.id) for channel in measured]
    low, high = np.inf, -np.inf
    if any(impossible.size for impossible in spans):
        for channel, impossible in zip(measured, spans, strict=True):
            possible = ~impossible.mask(channel.values.size)
            low = np.fmin.reduce(channel.values, where=possible, initial=low)
            high = np.fmax.reduce(channel.values, where=possible, initial=high)
    if not low < high:
        return None, None
    unit = group[0].kind.shown_unit
    return unit.from_si(float(low)), unit.from_si(float(high + 0.1 * (high - low)))


def _shadings(analysis: Analysis, channel: str) -> Iterator[Shading]:
    stamps = times(analysis)
    if stamps is None or channel not in measured_channels(analysis):
        return
    for rule, name in RULE_NAMES.items():
        for excludes in (True, False):
            if excludes or rule == USER or analysis.settings.listed_flags == "suspect":
                spans = flagged_spans(analysis, channel, excludes=excludes, rule=rule)
                if spans.size:
                    label = name if excludes else f"{name} (suspect)"
                    yield Shading(label, *span_times(stamps, analysis.record.step_s, spans), _SHADES[rule])


def _is_listed(flag: Flag, choice: str) -> bool:
    marks = flag.marks
    return {
        "excluding": marks.excludes or marks.rule == USER,
        "suspect": not marks.excludes,
        "user": marks.rule == USER,
        "off": not marks.active,
    }[choice]


def _flag_table(analysis: Analysis, shown: list[str]) -> Block:
    choice, every = analysis.settings.listed_flags, flag_list(analysis)
    flags = [flag for flag in every if _is_listed(flag, choice)]
    if not flags:
        absent = {
            "excluding": "No value is excluded.",
            "suspect": "No value is suspect.",
            "user": "There are no manual flags.",
            "off": "No flag is switched off.",
        }
        has_suspects = choice == "excluding" and any(_is_listed(flag, "suspect") for flag in every)
        return Note(
            absent[choice],
            actions=(Action("List suspect values", {"listed_flags": "suspect"}),) * has_suspects,
        )
    caption = (
        "Each flag runs from its start up to its stop. A deviation or gust shares the flags of its mean."
    )
    if len(flags) > _MOST_LISTED:
        caption += (
            f" Of {len(flags):,} flags, {_MOST_LISTED} are listed: manual ones and those switched off, "
            "then those on the channels shown, the longest first."
        )
        flags.sort(
            key=lambda one: (
                one.marks.rule != USER and one.marks.active,
                one.marks.channel not in shown,
                -one.values,
            )
        )
        flags = sorted(flags[:_MOST_LISTED], key=lambda flag: flag.first_row)
    ends = ("Start", "Stop") if times(analysis) is not None else ("First row", "Last row")
    labels = ("Channel", "Rule", *ends, "Values", "Effect", "Reason")
    rows = tuple(_flag_row(analysis, flag, shown) for flag in flags)
    return Table("Flags", tuple(Column(label, digits=0) for label in labels), rows, caption)


def _flag_row(analysis: Analysis, flag: Flag, shown: list[str]) -> Row:
    marks = flag.marks
    actions = [Action("Switch off" if marks.active else "Switch on", switched(analysis, flag))]
    if marks.user_index is not None:
        actions.append(Action("Remove", removed(analysis, marks.user_index)))
    if marks.channel not in shown and marks.channel in measured_channels(analysis):
        actions.append(Action("Show its channel", {"shown_channels": (*shown, marks.channel)}))
    span: tuple[datetime, datetime] | None = (flag.start, flag.stop) if flag.start and flag.stop else None
    ends = [stamp_text(end) for end in span] if span else [flag.first_row + 1, flag.stop_row]
    effect = ("Excluded" if marks.excludes else "Suspect") if marks.active else "Off"
    rule = "Manual" if marks.rule == USER else RULE_NAMES[marks.rule]
    cells = (marks.channel or "All", rule, *ends, flag.values, effect, marks.reason)
    return Row(cells, colour=_SHADES[marks.rule], span=span, actions=tuple(actions))
