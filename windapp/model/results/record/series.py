"""One speed and its direction through time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from windapp.base.arrays import Floats, Times
from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Action, Note, warning
from windapp.base.units import Kind
from windapp.engine.record.averaging import long_steps, step_counts, step_directions, step_means
from windapp.engine.record.calendar import (
    MONTH_NAMES,
    THIN_MONTH_DAYS,
    days_held,
    month_credits,
    month_weights,
    months,
)
from windapp.engine.record.moments import moments
from windapp.formats.record import DEFAULT_HEIGHT_M, Channel
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import channels_of, speed_channel, times
from windapp.model.results.record.clean import clean_values, kept_rows
from windapp.model.results.record.reading_notes import reading_notes
from windapp.model.results.record.wording import change_text, counted, duration_text, listed, share_text

# A vane is good if it covers this share of what the best vane covers.
_GOOD_VANE_COVERAGE = 0.9
_MUCH_SMOOTHING = 0.05  # of the power density


@dataclass(frozen=True, eq=False)
class WindSeries:
    label: str  # what this is, such as "Spd80mN" or "Spd80mN, long-term"
    speed_ms: Floats  # NaN where missing or excluded
    height_m: float
    times: Times | None = None
    step_s: int | None = None
    direction_deg: Floats | None = None
    weights: Floats | None = None  # of each row, averaging 1 over the valid ones; None if all are equal
    notes: tuple[Note, ...] = ()  # what was done to it, and warnings that must follow its numbers
    as_reported: bool = True  # False once scaled, averaged or predicted, when the file's rounding is gone
    calm_factor: float = 1.0  # what the lowest speeds were multiplied by, and so the calm threshold too


def calm_threshold_ms(analysis: Analysis, series: WindSeries) -> float:
    """The user's threshold is for the speeds as measured. A calm stays a calm when they are scaled."""
    return analysis.settings.calm_threshold_ms * series.calm_factor


@cached
def measured(analysis: Analysis) -> WindSeries:
    """The chosen channel, cleaned, row for row with the record."""
    record = analysis.record
    if record.table is not None:
        raise MissingInput(f"This needs a time series, and {analysis.name} is a frequency table.")
    speed = speed_channel(analysis)
    speed_ms = clean_values(analysis, speed.name)
    if not np.isfinite(speed_ms).any():
        raise _nothing_left(analysis, speed)
    vane = direction_channel(analysis)
    return WindSeries(
        label=speed.name,
        speed_ms=speed_ms,
        height_m=speed.height_m or DEFAULT_HEIGHT_M,
        times=times(analysis),
        step_s=record.step_s,
        direction_deg=clean_values(analysis, vane.name) if vane else None,
        notes=tuple(note for note in reading_notes(analysis) if note.level != "info"),
    )


@cached
def direction_channel(analysis: Analysis) -> Channel | None:
    """The user's vane, or else the one nearest to the speed channel that has good coverage after flags."""
    vanes = {vane.name: vane for vane in channels_of(analysis, Kind.DIRECTION)}
    if analysis.settings.direction_channel in vanes:
        return vanes[analysis.settings.direction_channel]
    speed = speed_channel(analysis)
    measuring = kept_rows(analysis, speed.name)
    counts = {name: np.count_nonzero(kept_rows(analysis, name) & measuring) for name in vanes}
    least = max(_GOOD_VANE_COVERAGE * max(counts.values(), default=0), 1)
    height_m = speed.height_m or DEFAULT_HEIGHT_M
    return min(
        (vane for name, vane in vanes.items() if counts[name] >= least),
        key=lambda vane: (abs((vane.height_m or DEFAULT_HEIGHT_M) - height_m), -counts[vane.name]),
        default=None,
    )


def shaped(analysis: Analysis, series: WindSeries) -> WindSeries:
    """`series` at the user's averaging step and with their month weighting, with notes on what each did."""
    settings = analysis.settings
    if settings.averaging_s:
        series = _averaged(series, settings.averaging_s, settings.averaging_coverage_pct)
    return _weighted_by_month(series) if settings.month_weighting else series


def _noted(series: WindSeries, *notes: Note) -> WindSeries:
    return replace(series, notes=(*series.notes, *notes))


def _averaged(series: WindSeries, long_step_s: int, least_coverage_pct: float) -> WindSeries:
    step, undo = duration_text(long_step_s), Action("Use the recorded step", {"averaging_s": 0})
    if series.times is None or series.step_s is None:
        return _noted(series, Note(f"A record without times cannot be averaged to {step}."))
    if long_step_s <= series.step_s:
        return _noted(
            series, Note(f"Nothing was averaged: the step is {duration_text(series.step_s)} already.")
        )
    steps = long_steps(series.times, series.step_s, long_step_s, least_coverage_pct / 100)
    speed_ms = step_means(steps, series.speed_ms)
    before, after = moments(series.speed_ms), moments(speed_ms)
    if after.size == 0:
        raise WindappError(
            f"No step of {step} in {series.label} has {least_coverage_pct:g}% of its values. "
            "Lower the least coverage, or use the recorded step.",
            undo,
        )
    text = f"Averaging from {duration_text(series.step_s)} to {step} {change_text(before, after)}."
    if dropped := int(step_counts(steps, series.speed_ms)[np.isnan(speed_ms)].sum()):
        text += (
            f" Steps with under {least_coverage_pct:g}% coverage were dropped, "
            f"with {counted(dropped, 'value')} ({share_text(dropped / before.size)})."
        )
    directions, much = series.direction_deg, abs(after.power_change(before)) > _MUCH_SMOOTHING
    return replace(
        _noted(series, Note(text, "warning" if much else "info", (undo,))),
        speed_ms=speed_ms,
        times=steps.times,
        step_s=long_step_s,
        as_reported=False,
        direction_deg=None if directions is None else step_directions(steps, directions, series.speed_ms),
        weights=None if series.weights is None else np.nan_to_num(step_means(steps, series.weights)),
    )


def _weighted_by_month(series: WindSeries) -> WindSeries:
    if series.times is None:
        return _noted(series, Note("A record without times cannot be weighted by month."))
    month, valid = months(series.times), np.isfinite(series.speed_ms)
    weights = month_weights(month, valid, series.step_s)
    before, after = moments(series.speed_ms, series.weights), moments(series.speed_ms, weights)
    notes = [Note(f"Weighting each calendar month by its length {change_text(before, after)}.")]
    days = days_held(month, valid, series.step_s)
    if missing := [MONTH_NAMES[index] for index in np.flatnonzero(days == 0)]:
        notes.append(
            warning(f"There is no data for {listed(missing)}, so the weighted record is not a whole year.")
        )
    notes += thin_month_warnings(days, Action("Stop weighting", {"month_weighting": False}))
    return replace(_noted(series, *notes), weights=weights)


def thin_month_warnings(days: Floats, *actions: Action) -> Iterator[Note]:
    """Of the months that a weighting by length rests on few values."""
    thin, whole = (days > 0) & (days < THIN_MONTH_DAYS), month_credits(days) == 1
    in_full, in_part = ([MONTH_NAMES[at] for at in np.flatnonzero(thin & one)] for one in (whole, ~whole))
    if in_full:
        text = f"Under {THIN_MONTH_DAYS} days of data stand for the whole of {listed(in_full)}."
        yield warning(f"{text} That gives a few values much influence.", *actions)
    if in_part:
        text = f"There is too little data in {listed(in_part)} to stand for a month, so it counts for less."
        yield warning(text, *actions)


def _nothing_left(analysis: Analysis, speed: Channel) -> WindappError:
    subject = f"{speed.name} of {analysis.name}"
    if not np.isfinite(speed.values).any():
        return WindappError(f"{subject} has no values. Choose another speed channel.")
    whole_record = {"first_day": None, "last_day": None}
    unflagged = analysis.supposing(automatic_flags=False, user_flags=())
    if not np.isfinite(clean_values(unflagged, speed.name)).any():
        first, last = analysis.settings.first_day or "its start", analysis.settings.last_day or "its end"
        return WindappError(
            f"{subject} has no values from {first} to {last}.", Action("Use the whole record", whole_record)
        )
    return WindappError(
        f"Flags exclude every value of {subject}. Check its unit, switch some flags off, or choose another "
        "speed channel.",
        Action("Show the flags", page="data"),
    )
