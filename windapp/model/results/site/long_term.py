"""The long-term wind: a dataset corrected to its reference."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.base.notes import Action, Note, warning
from windapp.engine.record.calendar import DAY_S, HOUR_S, months, years
from windapp.engine.site.concurrent import Series, grid_origin_s, mean_veer_deg, on_grid
from windapp.engine.site.extremes import YEAR_S
from windapp.engine.site.regression import METHODS, Lines, Score, fit_lines, held_out_score
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.series import WindSeries, measured
from windapp.model.results.record.wording import counted, duration_text
from windapp.model.results.site.base import year_mean_ms, year_shares, years_of_data
from windapp.model.results.site.reference import (
    NO_REFERENCE,
    both_series,
    concurrent,
    lag_scan,
    reference_of,
    reference_sectors,
)

_POOR_R2 = 0.6
_SHORT_REFERENCE_YEARS = 10
_FULL_YEAR = 0.9
_LONG_LAG_H = 3
_DRIFT_PER_DECADE = 0.03


@dataclass(frozen=True, eq=False)
class LongTerm:
    series: WindSeries  # at the measurement height, on the site's clock, with every note
    reference_name: str
    method: str
    by_sector: bool
    lines: Lines
    mean_ms: float  # each calendar month by its length
    measured_mean_ms: float  # likewise
    years: float  # of the reference
    concurrent_years: float
    scaled: bool  # the series is the measurements scaled, not a prediction


class MethodScore(NamedTuple):
    method: str
    by_sector: bool
    lines: Lines
    score: Score
    mean_ms: float  # long-term


class YearlyMeans(NamedTuple):
    years: Ints  # those with 90% of their values
    means_ms: Floats


@cached
def _whole_reference(analysis: Analysis) -> Series:
    """At the common step and on the site's clock."""
    ours, theirs = both_series(analysis)
    shared = concurrent(analysis)
    lag_s, coverage = round(shared.lag_h * HOUR_S), analysis.settings.long_term_coverage_pct / 100
    return on_grid(
        theirs.later_by(lag_s), shared.pairs.site.step_s, grid_origin_s(ours, theirs, lag_s), coverage
    )


def _as_wind(series: Series) -> WindSeries:
    return WindSeries("", series.speed_ms, 0.0, series.times, series.step_s)


@cached
def long_term(analysis: Analysis) -> LongTerm:
    settings, shared, own = analysis.settings, concurrent(analysis), measured(analysis)
    ours, theirs = shared.pairs
    whole, name = _whole_reference(analysis), reference_of(analysis).name
    sector = reference_sectors(analysis, theirs) if settings.long_term_by_sector else None
    lines = fit_lines(theirs.speed_ms, ours.speed_ms, settings.long_term_method, sector, settings.sectors)
    whole_sector = None if sector is None else reference_sectors(analysis, whole)
    directions = whole.direction_deg
    series = WindSeries(
        label=f"{own.label}, long-term",
        speed_ms=lines.predict(whole.speed_ms, whole_sector),
        height_m=own.height_m,
        times=whole.times,
        step_s=whole.step_s,
        # Turned to agree with the site's vane, which the shear by sector was measured with.
        direction_deg=None if directions is None else (directions + mean_veer_deg(shared.pairs)) % 360,
        as_reported=False,
    )
    mean_ms, measured_mean_ms = year_mean_ms(series), year_mean_ms(own)
    coarse = whole.step_s > max(own.step_s or 0, HOUR_S)
    scaled = settings.long_term_record == "scaled" or (settings.long_term_record == "automatic" and coarse)
    result = LongTerm(
        series,
        name,
        settings.long_term_method,
        sector is not None,
        lines,
        mean_ms,
        measured_mean_ms,
        years=years_of_data(series) or 0.0,
        concurrent_years=ours.times.size * ours.step_s / YEAR_S,
        scaled=scaled,
    )
    if scaled:
        weights = year_shares(own) * np.count_nonzero(np.isfinite(own.speed_ms))
        factor = mean_ms / measured_mean_ms
        series = replace(
            own,
            label=series.label,
            speed_ms=own.speed_ms * factor,
            weights=weights,
            as_reported=False,
            calm_factor=factor,
        )
    notes = (*own.notes, *_notes(analysis, result), *_warnings(analysis, result))
    return replace(result, series=replace(series, notes=notes))


def _notes(analysis: Analysis, result: LongTerm) -> list[Note]:
    shared, name = concurrent(analysis), result.reference_name
    step = duration_text(shared.pairs.site.step_s)
    how = f"{result.method.replace('-', ' ')}{' by sector' * result.by_sector}, in steps of {step}"
    span = f"{counted(result.years, 'year')} of {name}"
    if result.scaled:
        notes = [
            Note(f"The long-term record is the measurements, scaled to the mean that {span} give ({how}).")
        ]
    else:
        notes = [Note(f"The long-term record is predicted from {span} ({how}).")]
    if analysis.settings.reference_lag_h is None and shared.lag_h:
        scan = lag_scan(analysis)
        text = (
            f"The times of {name} are moved {counted(abs(shared.lag_h), 'hour')} "
            f"{'later' if shared.lag_h > 0 else 'earlier'}, where it fits best."
        )
        undo = Action("Use no lag", {"reference_lag_h": 0})
        if abs(shared.lag_h - scan.expected_h) > _LONG_LAG_H and shared.pairs.site.step_s < DAY_S:
            notes.append(
                warning(f"{text} The two records are probably on different clocks: check which.", undo)
            )
        else:
            notes.append(Note(text, actions=(undo,)))
    if result.by_sector and (thin := int(np.count_nonzero(~result.lines.own))):
        notes.append(
            Note(f"The all-sector line stands in for {counted(thin, 'thin or loosely related sector')}.")
        )
    return notes


def _warnings(analysis: Analysis, result: LongTerm) -> list[Note]:
    shared, name, notes = concurrent(analysis), result.reference_name, []
    if shared.r2 < _POOR_R2:
        text = (
            f"The correlation with {name} is poor (r² {shared.r2:.2f}, where {_POOR_R2} or more is wanted), "
            "so the long-term wind may be no better than the measured one. Try another reference."
        )
        notes.append(warning(text, NO_REFERENCE))
    if result.concurrent_years < 0.75 or np.unique(months(shared.pairs.site.times)).size < 12:
        days = counted(round(result.concurrent_years * YEAR_S / DAY_S), "day")
        notes.append(
            warning(
                f"The record shares only {days} with {name}. "
                "The relation between them changes with the seasons, so a whole year is wanted."
            )
        )
    if result.years <= (years_of_data(measured(analysis)) or 0) * 1.1:
        notes.append(
            warning(
                f"{name} is hardly longer than the record itself, so it adds no long-term knowledge.",
                NO_REFERENCE,
            )
        )
    elif round(result.years) < _SHORT_REFERENCE_YEARS:
        notes.append(
            warning(f"{name} holds only {counted(result.years, 'year')}, where ten or more are wanted.")
        )
    if drift := _drift_per_decade(reference_years(analysis)):
        notes.append(
            warning(
                f"The yearly means of {name} {'rise' if drift > 0 else 'fall'} by {abs(drift):.1%} a decade. "
                "If its sensor or surroundings changed, limit its dates to the years since."
            )
        )
    if result.method == "least-squares" and not result.scaled:
        text = (
            "Least squares narrows the distribution of the long-term speeds, and so understates their power."
        )
        notes.append(warning(text, Action("Use variance ratio", {"long_term_method": "variance-ratio"})))
    if analysis.settings.long_term_by_sector and not result.by_sector:
        notes.append(warning(f"{name} has no directions, so the all-sector line is used."))
    return notes


def _drift_per_decade(yearly: YearlyMeans) -> float:
    """The relative trend, if it is large and over two and a half times its standard error; else 0."""
    if yearly.years.size < 7:
        return 0.0
    (slope, _), covariance = np.polyfit(yearly.years - yearly.years[0], yearly.means_ms, 1, cov=True)
    drift = float(10 * slope / yearly.means_ms.mean())
    return drift if abs(drift) > _DRIFT_PER_DECADE and slope**2 > 2.5**2 * covariance[0, 0] else 0.0


@cached
def reference_years(analysis: Analysis) -> YearlyMeans:
    _, reference = both_series(analysis)
    valid = np.isfinite(reference.speed_ms)
    year = years(reference.times)[valid]
    counts, sums = np.bincount(year - year[0]), np.bincount(year - year[0], reference.speed_ms[valid])
    full = np.flatnonzero(counts * reference.step_s >= _FULL_YEAR * YEAR_S)
    return YearlyMeans(full + year[0], sums[full] / counts[full])


@cached
def method_scores(analysis: Analysis) -> tuple[MethodScore, ...]:
    """Every regression, all-sector and by sector, scored on held-out blocks."""
    (ours, theirs), whole, count = (
        concurrent(analysis).pairs,
        _whole_reference(analysis),
        analysis.settings.sectors,
    )
    shares, scores = year_shares(_as_wind(whole)), []
    for by_sector in (False, True) if theirs.direction_deg is not None else (False,):
        sector, whole_sector = (
            reference_sectors(analysis, one) if by_sector else None for one in (theirs, whole)
        )
        for method in METHODS:
            lines = fit_lines(theirs.speed_ms, ours.speed_ms, method, sector, count)
            score = held_out_score(theirs.speed_ms, ours.speed_ms, method, sector, count)
            mean_ms = float(np.nansum(lines.predict(whole.speed_ms, whole_sector) * shares))
            scores.append(MethodScore(method, by_sector, lines, score, mean_ms))
    return tuple(scores)
