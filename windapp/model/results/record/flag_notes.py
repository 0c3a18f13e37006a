"""What the engineer is told of cleaning and coverage."""

from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Times
from windapp.base.notes import Action, Note, warning
from windapp.base.units import Kind
from windapp.engine.quality.rules import IMPOSSIBLE, STUCK
from windapp.engine.quality.stuck import NEVER_CHANGES
from windapp.engine.record.calendar import DAY_S, MONTH_NAMES, hours
from windapp.model.analysis import Analysis
from windapp.model.results.record.breaks import break_warnings
from windapp.model.results.record.channels import speed_channel, times
from windapp.model.results.record.clean import SHADOW_FREE, kept_rows
from windapp.model.results.record.corrected import measured_channels, rows_analysed
from windapp.model.results.record.coverage import calendar_means, coverage_summary, gaps
from windapp.model.results.record.effects import Effect, cleaning, exclusions, shadow_effect
from windapp.model.results.record.flags import RULE_NAMES, USER, all_marks
from windapp.model.results.record.wording import (
    change_text,
    counted,
    duration_text,
    listed,
    movement_text,
    share_text,
)

# A change in the power density, or in the mean for the seasons, that the engineer should hear of.
_NOTABLE_CHANGE = 0.01
_LARGE_SHARE = 0.05  # of a channel's values
_LARGE_CHANGE = 0.05  # of the power density, by a rule that can be mistaken
_DAYTIME_BIAS = 0.1
_LONG_GAP_S = 7 * DAY_S
SEE_RULES = Action("See what each rule did", page="quality")


def flag_notes(analysis: Analysis) -> Iterator[Note]:
    """What was excluded and what that did, and what is suspect. Nothing for a frequency table."""
    if analysis.record.table is not None:
        return
    if not analysis.settings.automatic_flags:
        switch_on = Action("Switch them on", {"automatic_flags": True})
        yield Note("The automatic quality rules are off, so no faults were looked for.", actions=(switch_on,))
    yield from _exclusion_notes(analysis)
    yield from _other_sensor_notes(analysis)
    yield from _suspect_notes(analysis)
    if analysis.settings.automatic_flags:
        yield from break_warnings(analysis)


def _effect_text(effect: Effect) -> str:
    return change_text(effect.before, effect.after)


def _exclusion_notes(analysis: Analysis) -> Iterator[Note]:
    name, done = speed_channel(analysis).name, cleaning(analysis)
    if done.total.values:
        share = done.total.values / done.total.before.size
        causes = [
            RULE_NAMES[rule].lower() + (f" {effect.values:,}" if len(done.excluded) > 1 else "")
            for rule, effect in done.excluded.items()
        ]
        outcome = f"That {_effect_text(done.total)}." if done.total.after.size else "Nothing is left."
        text = f"Flags exclude {counted(done.total.values, 'value')} of {name} ({share_text(share)}): "
        judged = (effect for rule, effect in done.excluded.items() if rule not in (IMPOSSIBLE.id, USER))
        weighty = share > _LARGE_SHARE or any(abs(effect.power_change) > _LARGE_CHANGE for effect in judged)
        yield Note(
            f"{text}{', '.join(causes)}. {outcome}",
            "warning" if weighty else "info",
            (SEE_RULES,),
        )
    elif analysis.settings.automatic_flags:
        yield Note(f"The quality rules exclude nothing from {name}.")


def _other_sensor_notes(analysis: Analysis) -> Iterator[Note]:
    measured, rows, speed = measured_channels(analysis), rows_analysed(analysis), speed_channel(analysis)
    losses = []
    for name, by_rule in exclusions(analysis).items():
        share = sum(by_rule.values()) / np.count_nonzero(np.isfinite(measured[name].values[rows]))
        if name != speed.name and share > _LARGE_SHARE:
            cause = RULE_NAMES[max(by_rule, key=by_rule.__getitem__)].lower()
            losses.append(f"{share:.0%} of {name} ({cause})")
    if losses:
        yield Note(f"On other channels, flags exclude {listed(losses, 6)}.")
    constant = [
        marks.channel or ""
        for marks in all_marks(analysis)
        if marks.active and (marks.rule, marks.reason) == (STUCK.id, NEVER_CHANGES)
    ]
    for name in constant:
        figures = "roses and sectors" if measured[name].kind is Kind.DIRECTION else "figures"
        yield warning(
            f"{name} never changes. It is kept, but if its sensor was dead, its {figures} mean nothing."
        )


def _suspect_notes(analysis: Analysis) -> Iterator[Note]:
    name, done = speed_channel(analysis).name, cleaning(analysis)
    if abs(done.doubtful.power_change) > _NOTABLE_CHANGE:
        yield Note(
            f"{name} keeps {counted(done.doubtful.values, 'suspect value')}, which may be real weather. "
            f"Leaving out what is suspect {_effect_text(done.doubtful)}.",
            actions=(Action("List them", {"listed_flags": "suspect"}, page="data"),),
        )
    shadow = shadow_effect(analysis) if analysis.settings.automatic_flags else None
    if shadow is not None and abs(shadow.power_change) > _NOTABLE_CHANGE:
        yield warning(
            f"{name} reads low from some directions, as in a tower's shadow. "
            f"Taking the other anemometer at its height there {_effect_text(shadow)}.",
            Action("Use the shadow-free speed", {"channel": name + SHADOW_FREE}),
        )


def daytime_warnings(stamps: Times, step_s: int) -> Iterator[Note]:
    """For the stamps of the valid speeds of a station that is read mostly by day, or by night."""
    if step_s >= DAY_S or stamps.size * step_s <= _LONG_GAP_S:
        return
    day_share = np.bincount(hours(stamps), minlength=24)[6:18].sum() / stamps.size
    if abs(day_share - 0.5) > _DAYTIME_BIAS:
        yield warning(
            f"{day_share:.0%} of the values are from 06:00 to 18:00, so the daily cycle biases the mean "
            "speed, the power density and the yield."
        )


def coverage_notes(analysis: Analysis) -> Iterator[Note]:
    if coverage_summary(analysis).coverage in (None, 0):
        return
    means, name = calendar_means(analysis), speed_channel(analysis).name
    missing = [MONTH_NAMES[month] for month in np.flatnonzero(means.counts == 0)]
    present = [month for month in MONTH_NAMES if month not in missing]
    seasonal_bias = means.by_length_ms / (cleaning(analysis).total.after.mean_ms or np.nan) - 1
    if missing:
        months = (
            f"only for {listed(present)}" if len(present) < 6 else f"for every month but {listed(missing)}"
        )
        yield warning(
            f"There is data {months}. "
            "Months are missing, so the measured figures do not describe a whole year."
        )
    elif abs(seasonal_bias) > _NOTABLE_CHANGE and not analysis.settings.month_weighting:
        yield Note(
            "Some calendar months have more data than others. Weighting each by its length, as the "
            f"hub-height mean and the yield always do, {movement_text('the mean', seasonal_bias)}.",
            actions=(Action("Weight by month", {"month_weighting": True}),),
        )
    if (stamps := times(analysis)) is not None and analysis.record.step_s is not None:
        yield from daytime_warnings(stamps[kept_rows(analysis, name)], analysis.record.step_s)
    if long := [gap for gap in gaps(analysis) if gap.duration_s >= _LONG_GAP_S]:
        longest = f"{duration_text(long[0].duration_s)} from {long[0].start.date()}"
        several = f"{len(long):,} gaps of a week or more, the longest " if len(long) > 1 else "a gap of "
        yield Note(f"{name} has {several}{longest}.")
