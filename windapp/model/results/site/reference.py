"""A dataset beside its reference: the lag between their clocks, and the steps that they share."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Action
from windapp.engine.record.averaging import long_steps, step_counts
from windapp.engine.record.calendar import DAY_S, HOUR_S
from windapp.engine.sectors import sector_index
from windapp.engine.site.concurrent import (
    Pairs,
    Series,
    common_step_s,
    correlation,
    grid_origin_s,
    pair,
    scan_lags,
)
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import site
from windapp.model.results.record.series import measured
from windapp.model.results.record.wording import counted, duration_text

NO_REFERENCE = Action("Use no reference", {"reference": None})

_SCANNED_H = 14  # either way: any two time zones' clocks against UTC
# A lag must earn more r² than chance does.
_LEAST_GAIN = 0.003
_LEAST_PAIRS = 48


@dataclass(frozen=True, eq=False)
class LagScan:
    lags_h: Floats
    r2: Floats  # NaN where the correlation is not positive
    expected_h: float  # the difference of the two clocks, where both are known; else 0
    best_h: float


@dataclass(frozen=True, eq=False)
class Concurrent:
    pairs: Pairs
    lag_h: float
    r2: float


def candidates(analysis: Analysis) -> list[Analysis]:
    """The other open datasets that could serve as the reference."""
    others = (other for other in analysis.datasets() if other.dataset_id != analysis.dataset_id)
    return [other for other in others if other.record.times is not None]


def reference_of(analysis: Analysis) -> Analysis:
    wanted = analysis.settings.reference
    if analysis.record.times is None:
        raise MissingInput(f"A long-term correction needs times, and {analysis.name} has none.")
    if wanted == analysis.dataset_id:
        raise WindappError(f"{analysis.name} cannot be its own reference.", NO_REFERENCE)
    for other in analysis.datasets():
        if other.dataset_id == wanted:
            return other
    choices = [
        Action(f"Use {other.name}", {"reference": other.dataset_id}) for other in candidates(analysis)[:4]
    ]
    raise MissingInput(
        "A long-term correction needs a reference: ten years or more from a reanalysis or a weather station "
        "nearby, overlapping this record in time. Open one, and choose it here.",
        *choices,
        Action("Open a file…", command="open_reference"),
        Action("Open the example reanalysis", command="example_reanalysis"),
    )


def both_series(analysis: Analysis) -> tuple[Series, Series]:
    """The site's wind and the reference's, each cleaned under its own settings."""
    reference = reference_of(analysis)
    return _series(analysis), _series(reference)


def _series(analysis: Analysis) -> Series:
    if analysis.record.times is None:
        raise WindappError(f"{analysis.name} has no times, so it cannot be a reference.", NO_REFERENCE)
    try:
        wind = measured(analysis)
    except WindappError as error:  # its actions would change the wrong dataset
        raise WindappError(str(error)) from error
    if wind.times is None or wind.step_s is None or wind.step_s > DAY_S:
        raise WindappError(
            f"A long-term correction needs daily values or finer, and {analysis.name} lacks them.",
            NO_REFERENCE,
        )
    return Series(wind.times, wind.step_s, wind.speed_ms, wind.direction_deg)


@cached
def lag_scan(analysis: Analysis) -> LagScan:
    ours, theirs = site(analysis).utc_offset_h, site(reference_of(analysis)).utc_offset_h
    expected_h = 0.0 if ours is None or theirs is None else ours - theirs
    lags_h = expected_h + np.arange(-_SCANNED_H, _SCANNED_H + 1.0)
    lags_s = [round(lag_h * HOUR_S) for lag_h in lags_h]
    r = scan_lags(*both_series(analysis), lags_s, analysis.settings.long_term_coverage_pct / 100)
    r2 = np.where(r > 0, r * r, np.nan)
    known = np.nan_to_num(r2)
    best = known.argmax() if known.max() > known[_SCANNED_H] + _LEAST_GAIN else _SCANNED_H
    return LagScan(lags_h, r2, expected_h, float(lags_h[best]))


@cached
def concurrent(analysis: Analysis) -> Concurrent:
    """Raises `WindappError` unless the two records overlap and rise and fall together."""
    ours, theirs = both_series(analysis)
    lag_h, coverage_pct = analysis.settings.reference_lag_h, analysis.settings.long_term_coverage_pct
    lag_h = lag_scan(analysis).best_h if lag_h is None else lag_h
    pairs = pair(ours, theirs, round(lag_h * HOUR_S), coverage_pct / 100)
    name, count = reference_of(analysis).name, pairs.site.times.size
    if count < _LEAST_PAIRS:
        (first, last), (start, end) = _span(ours), _span(theirs)
        spans = f"{analysis.name} ({first} to {last}) and {name} ({start} to {end})"
        if last < start or end < first:
            raise WindappError(f"{spans} do not overlap in time.", NO_REFERENCE)
        raise WindappError(
            f"{spans} share {counted(count, 'step')} of {duration_text(common_step_s(ours, theirs))} with "
            f"{coverage_pct:g}% coverage, and a correction needs at least {_LEAST_PAIRS}.",
            NO_REFERENCE,
        )
    r = correlation(pairs)
    if not r > 0.1:
        raise WindappError(
            f"The wind of {analysis.name} does not rise and fall with that of {name}.", NO_REFERENCE
        )
    return Concurrent(pairs, lag_h, r * r)


def _span(series: Series) -> tuple[date, date]:
    first, last = series.times[np.isfinite(series.speed_ms)][[0, -1]]
    return first.item().date(), last.item().date()


def reference_sectors(analysis: Analysis, reference: Series) -> Ints | None:
    if reference.direction_deg is None:
        return None
    return sector_index(reference.direction_deg, analysis.settings.sectors, reference.speed_ms == 0)


@cached
def dropped_share(analysis: Analysis) -> float:
    """The share of the site's valid values that lie in common steps with too little coverage."""
    ours, theirs = both_series(analysis)
    origin_s = grid_origin_s(ours, theirs, round(concurrent(analysis).lag_h * HOUR_S))
    coverage = analysis.settings.long_term_coverage_pct / 100
    steps = long_steps(ours.later_by(-origin_s).times, ours.step_s, common_step_s(ours, theirs), coverage)
    counts = step_counts(steps, ours.speed_ms)
    return float(counts[counts < steps.least_count].sum() / counts.sum())
