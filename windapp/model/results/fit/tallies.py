"""The wind as tallies, for a time series, a bare column and a frequency table alike."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools
from windapp.base.errors import MissingInput
from windapp.base.notes import Note
from windapp.engine.fitting.study import Periods
from windapp.engine.sectors import sector_index, sector_labels
from windapp.engine.tally.periods import PERIOD_KINDS, WHOLE, Calendar, Grouping, parse_seasons
from windapp.engine.tally.rounding import STEPS, UNROUNDED, Resolution
from windapp.engine.tally.sample import Sample
from windapp.engine.tally.tally import calm_ceiling
from windapp.formats.record import DEFAULT_HEIGHT_M
from windapp.model.analysis import Analysis, cached
from windapp.model.results.fit.table_periods import table_periods
from windapp.model.results.record.series import WindSeries, calm_threshold_ms
from windapp.model.results.wind import wind

_NEED_SEASONS = ("season", "season-day-night")
_NEED_HOURS = ("day-night", "season-day-night")
_DAY_S = 86_400


class Source(NamedTuple):
    """What is fitted."""

    label: str
    height_m: float
    notes: tuple[Note, ...] = ()


def source(analysis: Analysis) -> Source:
    table = analysis.record.table
    if table is not None:
        return Source("Frequency table", table.height_m or DEFAULT_HEIGHT_M)
    series = wind(analysis)
    return Source(series.label, series.height_m, series.notes)


def calendar(analysis: Analysis) -> Calendar:
    """The user's seasons and hours of daylight."""
    settings = analysis.settings
    return Calendar(parse_seasons(settings.seasons), settings.day_start_h, settings.day_end_h)


def sample_of(analysis: Analysis, series: WindSeries) -> Sample:
    settings = analysis.settings
    step = STEPS[settings.rounding] if settings.rounding else None
    return Sample(
        series.speed_ms,
        series.weights,
        class_width_ms=settings.class_width_ms,
        calm_threshold_ms=calm_threshold_ms(analysis, series),
        step=step if series.as_reported or step is UNROUNDED else None,
    )


@cached
def sample(analysis: Analysis) -> Sample:
    return sample_of(analysis, wind(analysis))


def resolution(analysis: Analysis) -> Resolution:
    return Resolution() if analysis.record.table is not None else sample(analysis).resolution


def period_kinds(analysis: Analysis) -> tuple[str, ...]:
    """The kinds of period that this record can be divided into."""
    if analysis.record.table is not None:
        return tuple(kind for kind in PERIOD_KINDS if kind in _table_periods(analysis))
    return tuple(kind for kind in PERIOD_KINDS if not _lacking(wind(analysis), kind))


def _lacking(series: WindSeries, kind: str) -> str:
    if kind == "sector":
        return "directions" if series.direction_deg is None else ""
    if kind != WHOLE and (series.times is None or not len(series.times)):
        return "times"
    return "times of day" if kind in _NEED_HOURS and (series.step_s or 0) >= _DAY_S else ""


def grouping(analysis: Analysis, series: WindSeries, kind: str) -> Grouping:
    """The period of each row, for any kind but the whole record. Calms have no sector."""
    if kind == "sector" and series.direction_deg is not None:
        count = analysis.settings.sectors
        calm = series.speed_ms <= calm_ceiling(calm_threshold_ms(analysis, series))
        return Grouping(sector_labels(count), sector_index(series.direction_deg, count, calm).astype("i4"))
    if series.times is None or _lacking(series, kind):
        raise MissingInput(
            f"{analysis.name} has no {_lacking(series, kind)}, so it cannot be divided by "
            f"{PERIOD_KINDS[kind].lower()}."
        )
    dates = calendar(analysis) if kind in (*_NEED_SEASONS, *_NEED_HOURS) else Calendar()
    return dates.grouping(series.times, kind)


def periods_of(analysis: Analysis, series: WindSeries, readings: Sample, kind: str) -> Periods:
    if kind == WHOLE:
        return Periods((WHOLE,), readings.whole)
    labels, of_row = grouping(analysis, series, kind)
    return Periods(labels, readings.tally(of_row, len(labels))).occupied()


@cached
def periods(analysis: Analysis, kind: str) -> Periods:
    """The periods of one kind that hold any data."""
    if analysis.record.table is None:
        return periods_of(analysis, wind(analysis), sample(analysis), kind)
    if kind not in _table_periods(analysis):
        raise MissingInput(
            f"{analysis.name} is a frequency table that is not divided by {PERIOD_KINDS[kind].lower()}."
        )
    found = _table_periods(analysis)[kind]
    return found if kind == WHOLE else found.occupied()


def rows_of(analysis: Analysis, kind: str, period: int) -> Bools:
    """Which rows of the wind are in one of `periods`."""
    series = wind(analysis)
    if kind == WHOLE:
        return np.ones(len(series.speed_ms), dtype=bool)
    labels, of_row = grouping(analysis, series, kind)
    return of_row == labels.index(periods(analysis, kind).labels[period])


@cached
def _table_periods(analysis: Analysis) -> dict[str, Periods]:
    table = analysis.record.table
    return table_periods(table, calendar(analysis), analysis.settings.calm_threshold_ms) if table else {}
