"""The measured wind that an assessment starts from, whatever the kind of dataset."""

from collections.abc import Iterable

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints
from windapp.base.notes import Note
from windapp.engine.record.calendar import MONTH_DAYS, MONTH_NAMES, month_weights, months
from windapp.engine.sectors import sector_centres_deg, sector_index
from windapp.engine.site.energy import spread_classes
from windapp.engine.site.extremes import YEAR_S
from windapp.engine.tally.tally import calm_ceiling
from windapp.formats.record import DEFAULT_HEIGHT_M, FrequencyTable
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.series import WindSeries, calm_threshold_ms, measured

_WHOLE = "whole"


@cached
def site_wind(analysis: Analysis) -> WindSeries:
    """The cleaned record. A frequency table comes as weighted speeds without times."""
    record = analysis.record
    if record.table is None:
        return measured(analysis)
    return _table_as_series(record.table, warnings_of(record.notes))


def _table_as_series(table: FrequencyTable, notes: tuple[Note, ...]) -> WindSeries:
    rows = [row for row, period in enumerate(table.periods) if period != _WHOLE]
    weights = np.nan_to_num(table.weights)
    totals = weights.sum(axis=1, keepdims=True)
    months_held = {table.periods[row] for row in rows if totals[row, 0] > 0}
    if months_held >= set(MONTH_NAMES):
        rows = [table.periods.index(name) for name in MONTH_NAMES]
        weights[rows] *= MONTH_DAYS[:, None] / totals[rows]
    elif _WHOLE in table.periods:
        whole = table.periods.index(_WHOLE)
        # Sectors may leave out the calms.
        if not (
            table.by_sector and np.allclose(_shares(weights[rows]), _shares(weights[[whole]]), atol=1e-4)
        ):
            rows = [whole]
    means = np.full(weights.shape, np.nan) if table.class_means_ms is None else table.class_means_ms
    speeds = np.array([spread_classes(table.edges_ms, means[row]) for row in rows])
    shares = np.broadcast_to(weights[rows, :, None], speeds.shape).ravel()
    by_sector = table.by_sector and len(rows) > 1
    return WindSeries(
        label="Frequency table",
        speed_ms=speeds.ravel(),
        height_m=table.height_m or DEFAULT_HEIGHT_M,
        direction_deg=np.repeat(sector_centres_deg(len(rows)), speeds[0].size) if by_sector else None,
        weights=shares / shares.mean(),
        notes=notes,
    )


def _shares(rows: Floats) -> Floats:
    return rows.sum(axis=0) / (rows.sum() or 1)


def year_shares(series: WindSeries) -> Floats:
    """The share of a year that each row stands for: each calendar month by its length. 0 where missing."""
    valid = np.isfinite(series.speed_ms)
    if series.times is not None:
        weights = month_weights(months(series.times), valid, series.step_s)
    else:
        weights = valid * (1.0 if series.weights is None else series.weights)
    return weights / weights.sum()


def year_mean_ms(series: WindSeries) -> float:
    return float(np.nansum(series.speed_ms * year_shares(series)))


def years_of_data(series: WindSeries) -> float | None:
    """The time that the valid values cover; None without times."""
    if series.times is None or series.step_s is None:
        return None
    return np.count_nonzero(np.isfinite(series.speed_ms)) * series.step_s / YEAR_S


def calm_rows(analysis: Analysis, series: WindSeries) -> Bools:
    return series.speed_ms <= calm_ceiling(calm_threshold_ms(analysis, series))


def sectors_of(analysis: Analysis, series: WindSeries, count: int) -> Ints | None:
    if series.direction_deg is None:
        return None
    return sector_index(series.direction_deg, count, calm_rows(analysis, series))


def warnings_of(*groups: Iterable[Note]) -> tuple[Note, ...]:
    """The notes that must follow a number, each once."""
    return tuple({note.text: note for notes in groups for note in notes if note.level != "info"}.values())
