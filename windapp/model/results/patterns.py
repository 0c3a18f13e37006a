"""The wind by month, year, hour and direction. Frequency tables give what their periods allow."""

from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Action
from windapp.engine.fitting.fits import Fit
from windapp.engine.fitting.study import Periods
from windapp.engine.patterns import Sums, band_starts, month_hour_sums, month_lengths_s
from windapp.engine.record.calendar import DAY_S, MONTH_DAYS, MONTH_NAMES
from windapp.engine.sectors import sector_labels
from windapp.engine.tally.periods import WHOLE
from windapp.model.analysis import Analysis, cached
from windapp.model.results.fit.recommendation import recommended
from windapp.model.results.fit.study import method_fits, whole_fits
from windapp.model.results.fit.tallies import period_kinds, periods
from windapp.model.results.wind import wind

# Of the busiest hour's values. A station that reports every three hours has a few reports between,
# mostly of storms.
_LEAST_HOUR_SHARE = 0.1
_PLAIN_METHOD = "mlm"


def spread(found: Periods, labels: tuple[str, ...], values: Floats, absent: float = np.nan) -> Floats:
    """`values`, which go with the periods that hold data, placed by label among all the `labels`."""
    placed = np.full((len(labels), *values.shape[1:]), absent, dtype=np.float64)
    placed[[labels.index(label) for label in found.labels]] = values
    return placed


@dataclass(frozen=True, eq=False)
class YearsByMonth:
    years: Ints
    sums: Sums  # years x 12
    covered_s: Floats | None  # how much time the values stand for; None where that is unknown

    def coverage(self, months: tuple[int, ...] = tuple(range(12))) -> Floats:
        """Of these months together, in each year, from 0 to 1."""
        if self.covered_s is None:
            return np.full(len(self.years), np.nan)
        lengths_s = month_lengths_s(self.years)
        return np.minimum(self.covered_s, lengths_s)[:, months].sum(axis=1) / lengths_s[:, months].sum(axis=1)


@cached
def years_by_month(analysis: Analysis) -> YearsByMonth | None:
    """None for a record that is not divided by both."""
    if "year-month" not in period_kinds(analysis):
        return None
    labels, tally = periods(analysis, "year-month")
    years, row = np.unique([int(label[:-3]) for label in labels], return_inverse=True)
    grid = np.zeros((3, len(years), 12))
    grid[:, row, [int(label[-2:]) - 1 for label in labels]] = (
        tally.total,
        tally.total * tally.mean_ms,
        tally.count,
    )
    step_s = None if analysis.record.table is not None else wind(analysis).step_s
    return YearsByMonth(years, Sums(*grid), grid[2] * step_s if step_s else None)


def days_by_month(analysis: Analysis) -> Floats:
    """The time that each calendar month's data cover. A frequency table's months are taken to be whole."""
    found = periods(analysis, "month")
    step_s = None if analysis.record.table is not None else wind(analysis).step_s
    if step_s is None:
        return MONTH_DAYS * [name in found.labels for name in MONTH_NAMES]
    return spread(found, MONTH_NAMES, found.tally.count, 0) * step_s / DAY_S


@dataclass(frozen=True, eq=False)
class MonthsByHour:
    hours: Ints  # those in which the record is regularly read
    sums: Sums  # 12 x hours
    stray_count: int  # values in the other hours, which are left out


@cached
def months_by_hour(analysis: Analysis) -> MonthsByHour:
    series = wind(analysis)
    if series.times is None:
        raise MissingInput(f"{analysis.name} has no times, so it cannot be divided by the hour.")
    sums = month_hour_sums(series.times, series.speed_ms, series.weights)
    counts = sums.readings.sum(axis=0)
    usual = counts >= _LEAST_HOUR_SHARE * counts.max()
    if (series.step_s or 0) >= DAY_S or usual.sum() < 2:
        undo = [Action("Use the recorded step", {"averaging_s": 0})] if analysis.settings.averaging_s else []
        raise MissingInput(f"This needs several values a day, and {analysis.name} has one at most.", *undo)
    return MonthsByHour(
        np.flatnonzero(usual), Sums(*(part[:, usual] for part in sums)), int(counts[~usual].sum())
    )


@dataclass(frozen=True, eq=False)
class Directions:
    """Arrays by sector. Wind without a direction is shared among the sectors pro rata."""

    labels: tuple[str, ...]
    band_edges_ms: Floats  # the lower end of each band; the last band is open
    time_shares: Floats  # sectors x bands; with `calm_share`, they add up to 1
    energy_shares: Floats  # sectors x bands; they add up to 1
    counts: Floats  # infinite where only shares are known
    mean_ms: Floats
    mean_cube: Floats
    calm_share: float
    undirected_share: float  # of all the time


@cached
def directions(analysis: Analysis) -> Directions:
    table = analysis.record.table
    if "sector" not in period_kinds(analysis):
        lack = "has no wind directions" if table is None else "is a frequency table without sectors"
        raise MissingInput(f"{analysis.name} {lack}, so it cannot be divided by direction.")
    found = periods(analysis, "sector")
    moving = found.tally.without_calms
    directed = float(moving.total.sum())
    if not directed > 0:
        raise MissingInput(f"No wind above the calm threshold in {analysis.name} has a direction.")
    if table is None:
        labels, whole = sector_labels(analysis.settings.sectors), periods(analysis, WHOLE).tally
    else:
        labels, whole = tuple(label for label in table.periods if label != WHOLE), found.tally
    total = float(whole.total.sum())
    calm_share = float(whole.weights[:, whole.columns.calm].sum()) / total
    starts = band_starts(moving)

    def shares(weights: Floats) -> Floats:
        return (
            spread(found, labels, np.add.reduceat(moving.by_class(weights), starts, axis=1), 0)
            / weights.sum()
        )

    return Directions(
        labels=labels,
        band_edges_ms=moving.columns.class_edges_ms[starts],
        time_shares=shares(moving.weights) * (1 - calm_share),
        energy_shares=shares(moving.weights * moving.speeds_ms**3),
        counts=spread(found, labels, moving.count, 0),
        mean_ms=spread(found, labels, moving.mean_ms),
        mean_cube=spread(found, labels, moving.mean_cube),
        calm_share=calm_share,
        undirected_share=max(round(1 - calm_share - directed / total, 12), 0.0),
    )


def leading_weibull(analysis: Analysis) -> Fit:
    """The recommended fit if it is a Weibull; else the best that is; else plain likelihood."""
    candidates = (recommended(analysis), *whole_fits(analysis))
    fit = next((fit for fit in candidates if fit.method.weibull), None)
    found = fit or method_fits(analysis, WHOLE, _PLAIN_METHOD, "all")[0]
    if not isinstance(found, Fit):
        raise WindappError(f"No Weibull distribution can be fitted to {analysis.name}. {found.reason}")
    return found


def sector_method(analysis: Analysis) -> str:
    return analysis.settings.sector_method or leading_weibull(analysis).method.id
