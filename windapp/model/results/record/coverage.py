"""How much of the period the cleaned channels cover."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Ints, Times
from windapp.base.errors import MissingInput
from windapp.engine.quality.spans import Spans
from windapp.engine.record.calendar import DAY_S, mean_of_monthly_means, monthly_means, months, seconds
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import channels, speed_channel, times
from windapp.model.results.record.clean import clean_values, kept_rows
from windapp.model.results.record.corrected import rows_analysed

_LEAST_GAP_STEPS = 6


class CoverageSummary(NamedTuple):
    values: int | None  # None for a frequency table of shares
    coverage: float | None  # 0 to 1; None without times
    first: datetime | None  # of the rows in the date range
    last: datetime | None


class Gap(NamedTuple):
    start: datetime
    stop: datetime
    duration_s: int


@dataclass(frozen=True, eq=False)
class MonthlyCoverage:
    """Every month from the first row analysed to the last."""

    months: Ints  # since January 1970
    possible: Floats  # time steps in the part of each month that the record spans
    rows: Ints
    kept: dict[str, Ints]  # by channel; deviations and gusts are left out


class MonthlyMeans(NamedTuple):
    means_ms: Floats  # January to December, all years pooled
    counts: Ints
    equal_weights_ms: float
    by_length_ms: float


def _timed(analysis: Analysis) -> tuple[Times, int]:
    """The stamps in the date range, and their step."""
    stamps, step_s = times(analysis), analysis.record.step_s
    if stamps is None or step_s is None:
        raise MissingInput(f"Coverage needs a series of times, and {analysis.name} has none.")
    return stamps[rows_analysed(analysis)], step_s


def _period_s(analysis: Analysis) -> tuple[int, int]:
    """The date range, cut to the record. A gap at either end of the range counts against the coverage."""
    stamps, settings = times(analysis), analysis.settings
    assert stamps is not None
    start, stop = stamps[0], stamps[-1] + np.timedelta64(analysis.record.step_s or 1, "s")
    if settings.first_day is not None:
        start = max(start, np.datetime64(settings.first_day, "s"))
    if settings.last_day is not None:
        stop = min(stop, np.datetime64(settings.last_day, "s") + np.timedelta64(DAY_S, "s"))
    return int(start.astype(np.int64)), int(stop.astype(np.int64))


@cached
def coverage_summary(analysis: Analysis) -> CoverageSummary:
    """Of the analysed speed, after flags and before any averaging."""
    table = analysis.record.table
    if table is not None:
        weights = table.weights[table.periods.index("whole")] if "whole" in table.periods else table.weights
        return CoverageSummary(round(float(weights.sum())) if table.counted else None, None, None, None)
    count = int(np.count_nonzero(kept_rows(analysis, speed_channel(analysis).name)))
    if times(analysis) is None or analysis.record.step_s is None:
        return CoverageSummary(count, None, None, None)
    stamps, step_s = _timed(analysis)
    if stamps.size == 0:
        return CoverageSummary(0, 0.0, None, None)
    start_s, stop_s = _period_s(analysis)
    return CoverageSummary(
        count, min(count * step_s / (stop_s - start_s), 1.0), stamps[0].item(), stamps[-1].item()
    )


@cached
def monthly_coverage(analysis: Analysis) -> MonthlyCoverage:
    (stamps, step_s), rows = _timed(analysis), rows_analysed(analysis)
    start_s, stop_s = _period_s(analysis)
    first, last = np.array([start_s, stop_s - 1], "datetime64[s]").astype("datetime64[M]")
    starts = np.arange(first, last + np.timedelta64(2, "M"))
    edges_s = np.clip(seconds(starts), start_s, stop_s)
    edges = seconds(stamps).searchsorted(edges_s)
    spans = Spans(edges[:-1], edges[1:])
    kept = {
        name: spans.counts(kept_rows(analysis, name)[rows])
        for name, channel in channels(analysis).items()
        if channel.parent is None
    }
    return MonthlyCoverage(starts[:-1].view(np.int64), np.diff(edges_s) / step_s, spans.lengths, kept)


@cached
def calendar_means(analysis: Analysis) -> MonthlyMeans:
    stamps, step_s = _timed(analysis)
    speed_ms = clean_values(analysis, speed_channel(analysis).name)[rows_analysed(analysis)]
    means, counts = monthly_means(months(stamps), speed_ms)
    days = counts * step_s / DAY_S
    overall = (mean_of_monthly_means(means, days, by_length=by_length) for by_length in (False, True))
    return MonthlyMeans(means, counts, *overall)


@cached
def gaps(analysis: Analysis) -> tuple[Gap, ...]:
    """A day or more with no usable speed, whether missing or excluded. The longest first."""
    stamps, step_s = _timed(analysis)
    start_s, stop_s = _period_s(analysis)
    used_s = seconds(stamps)[kept_rows(analysis, speed_channel(analysis).name)[rows_analysed(analysis)]]
    edges_s = np.concatenate(([start_s - step_s], used_s, [stop_s]))
    durations_s = np.diff(edges_s) - step_s
    found = np.flatnonzero(durations_s >= max(DAY_S, _LEAST_GAP_STEPS * step_s))
    found = found[np.argsort(-durations_s[found], kind="stable")]
    starts, stops = (
        ends.astype("datetime64[s]").tolist() for ends in (edges_s[found] + step_s, edges_s[found + 1])
    )
    return tuple(map(Gap, starts, stops, durations_s[found].tolist()))
