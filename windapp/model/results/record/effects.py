"""What cleaning did to the analysed speed, rule by rule, inside the date range."""

from dataclasses import dataclass

import numpy as np

from windapp.engine.quality.rules import SHADOW
from windapp.engine.record.moments import Moments, moments
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import speed_channel
from windapp.model.results.record.clean import SHADOW_FREE, clean_values, marked_rows, shadow_free_pairs
from windapp.model.results.record.corrected import measured_channels, rows_analysed
from windapp.model.results.record.flags import RULE_NAMES, all_marks, flagged_spans


@dataclass(frozen=True)
class Effect:
    before: Moments
    after: Moments

    @property
    def values(self) -> int:
        return self.before.size - self.after.size

    @property
    def mean_change(self) -> float:
        return self.after.mean_change(self.before)

    @property
    def power_change(self) -> float:
        return self.after.power_change(self.before)


@dataclass(frozen=True)
class Cleaning:
    total: Effect  # from the measurements to the cleaned speed
    excluded: dict[str, Effect]  # by rule, each after those before it
    suspect: dict[str, Effect]  # by rule: from the cleaned speed to the same without those values
    doubtful: Effect  # all suspect values at once, but for tower shadow, which has a better cure


@cached
def cleaning(analysis: Analysis) -> Cleaning:
    speed, rows = speed_channel(analysis), rows_analysed(analysis)
    values = speed.values[rows]
    kept = np.isfinite(values)
    raw = clean = moments(values)
    excluded, suspect = {}, {}
    for rule in RULE_NAMES:
        marked = marked_rows(analysis, speed.name, rule, excludes=True)[rows] & kept
        if marked.any():
            kept &= ~marked
            excluded[rule] = Effect(clean, moments(values[kept]))
            clean = excluded[rule].after
    trusted = kept.copy()
    for rule in RULE_NAMES:
        marked = marked_rows(analysis, speed.name, rule, excludes=False)[rows] & kept
        if marked.any():
            suspect[rule] = Effect(clean, moments(values[kept & ~marked]))
            if rule != SHADOW.id:
                trusted &= ~marked
    return Cleaning(Effect(raw, clean), excluded, suspect, Effect(clean, moments(values[trusted])))


@cached
def shadow_effect(analysis: Analysis) -> Effect | None:
    """From the analysed anemometer to its shadow-free speed, at the same times. None if it has no shadow."""
    name = speed_channel(analysis).name
    if name + SHADOW_FREE not in shadow_free_pairs(analysis):
        return None
    own = clean_values(analysis, name)
    return Effect(moments(own), moments(clean_values(analysis, name + SHADOW_FREE)[np.isfinite(own)]))


@cached
def exclusions(analysis: Analysis) -> dict[str, dict[str, int]]:
    """For each channel with flags of its own that exclude values, how many each rule took first."""
    rows, counts = rows_analysed(analysis), {}
    flagged = {marks.channel for marks in all_marks(analysis) if marks.active and marks.excludes}
    for name, channel in measured_channels(analysis).items():
        if name not in flagged and (None not in flagged or channel.parent):
            continue
        kept, by_rule = np.isfinite(channel.values[rows]), {}
        for rule in RULE_NAMES:
            spans = flagged_spans(analysis, name, excludes=True, rule=rule)
            if spans.size and (marked := spans.mask(channel.values.size)[rows] & kept).any():
                by_rule[rule] = int(np.count_nonzero(marked))
                kept &= ~marked
        if by_rule:
            counts[name] = by_rule
    return counts
