"""The wind that a yield rests on, and the ways in which it may not stand for a year."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Action, Note, warning
from windapp.engine.record.calendar import DAY_S, HOUR_S, MONTH_NAMES, days_held, months
from windapp.engine.tally.periods import WHOLE
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.coverage import coverage_summary
from windapp.model.results.record.flag_notes import daytime_warnings
from windapp.model.results.record.series import WindSeries, thin_month_warnings
from windapp.model.results.record.wording import counted, duration_text, listed
from windapp.model.results.site.base import site_wind, years_of_data
from windapp.model.results.site.height import carried
from windapp.model.results.site.long_term import LongTerm, long_term
from windapp.model.results.site.reference import reference_of

CHOOSE_REFERENCE = Action("Choose a reference", page="long-term")

_LOW_COVERAGE = 0.8
_WHOLE_YEAR = 0.9
_LONG_TERM_YEARS = 10
_LEAST_DAYS = 7


class Climate(NamedTuple):
    series: WindSeries  # at the measurement height
    correction: LongTerm | None


@cached
def climate(analysis: Analysis) -> Climate:
    """Long-term if there is a reference that serves; else as measured, with a warning if one was chosen."""
    series = site_wind(analysis)
    if analysis.settings.reference is None:
        return Climate(series, None)
    try:
        correction = long_term(analysis)
    except WindappError as error:
        note = warning(f"No long-term correction is made. {error}", *error.actions[:1])
        return Climate(replace(series, notes=(*series.notes, note)), None)
    return Climate(correction.series, correction)


def assessed_wind(analysis: Analysis, height_m: float) -> WindSeries:
    """The climate at a height. Not cached."""
    return carried(analysis, climate(analysis).series, height_m)


def check_long_enough(analysis: Analysis) -> None:
    """One spell of weather says nothing of a year, however wide an uncertainty is put on it."""
    series = climate(analysis).series
    if series.times is None or series.step_s is None:
        return
    held_s = int(np.count_nonzero(np.isfinite(series.speed_ms))) * series.step_s
    if held_s < _LEAST_DAYS * DAY_S:
        raise MissingInput(
            f"There is no yearly yield, since the wind covers only {duration_text(held_s)}. "
            f"The least is {_LEAST_DAYS} days, and a whole year is wanted.",
            Action("Add files…", command="add_files"),
        )


@cached
def year_warnings(analysis: Analysis) -> tuple[Note, ...]:
    """Why a year made from the climate may be biased."""
    series, correction = climate(analysis)
    if missing := _months_missing_from_table(analysis):
        text = (
            f"The table has nothing for {listed(missing)}. "
            "The rest stands for the whole year, so the yield may be far out."
        )
        return (warning(text),)
    if series.times is None or series.step_s is None:
        text = (
            "The record has no times, so it is taken as a typical year: "
            "nothing shows that it covers the seasons evenly."
        )
        return (Note(text) if analysis.record.table is not None else warning(text),)
    valid, step_s = np.isfinite(series.speed_ms), series.step_s
    stamps = series.times[valid]
    notes = _season_warnings(series, correction)
    if step_s > HOUR_S:
        # Weather stations report a short mean every few hours, and that keeps the spread.
        means = (
            "Means over such steps" if step_s >= DAY_S else "If those are means and not spot readings, they"
        )
        notes.append(
            warning(
                f"The wind comes in steps of {duration_text(step_s)}. {means} hide the strong and the calm "
                "hours, so the yield may be far out, and is usually too low at a site of light winds."
            )
        )
    notes += daytime_warnings(stamps, step_s)
    years = years_of_data(series) or 0
    if correction is None and _WHOLE_YEAR <= years < _LONG_TERM_YEARS - 0.5:
        text = (
            f"The yield is that of the {counted(years, 'year')} measured, "
            "which may have been windier or calmer than most."
        )
        notes.append(Note(text, actions=(CHOOSE_REFERENCE,)))
    source = analysis if correction is None or correction.scaled else reference_of(analysis)
    if (coverage := coverage_summary(source).coverage or 1.0) < _LOW_COVERAGE:
        notes.append(
            warning(
                f"Only {coverage:.0%} of the period of {source.name} has valid speeds. "
                "The yield takes the gaps to be like the rest of their month."
            )
        )
    return tuple(notes)


def _months_missing_from_table(analysis: Analysis) -> list[str]:
    """Empty unless the table is by month."""
    table = analysis.record.table
    if table is None:
        return []
    totals = dict(zip(table.periods, np.nansum(table.weights, axis=1), strict=True))
    by_month = np.array([totals.get(name, 0.0) for name in MONTH_NAMES])
    # A count for the whole period may hold the months that are not listed.
    if not by_month.any() or (table.counted and totals.get(WHOLE, 0.0) > 1.01 * by_month.sum()):
        return []
    return [MONTH_NAMES[month] for month in np.flatnonzero(by_month == 0)]


def _season_warnings(series: WindSeries, correction: LongTerm | None) -> list[Note]:
    if series.times is None or series.step_s is None:
        return []
    days = days_held(months(series.times), np.isfinite(series.speed_ms), series.step_s)
    held = duration_text(round(days.sum()) * DAY_S or days.sum() * DAY_S)
    missing = [MONTH_NAMES[month] for month in np.flatnonzero(days == 0)]
    actions, notes = (() if correction else (CHOOSE_REFERENCE,)), []
    thin = list(thin_month_warnings(days, *actions))
    if missing:
        effect = "the yield may be far out"
        if correction is not None and correction.scaled:
            effect = "although the mean is the long-term one, the spread of the speeds may not be"
        present = [name for name in MONTH_NAMES if name not in missing]
        where = f"all in {listed(present)}" if len(present) <= 6 else f"with nothing in {listed(missing)}"
        text = f"The wind covers only {held}, {where}. That stands for the whole year, so {effect}."
        notes.append(warning(text, *actions))
    elif (years_of_data(series) or 0) < _WHOLE_YEAR and not thin and correction is None:
        notes.append(warning(f"The wind covers only {held}, which is less than a year.", *actions))
    return notes + thin
