"""How complete the record is, by channel, month and year."""

from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import MissingInput
from windapp.base.units import Kind
from windapp.engine.record.calendar import DAY_S, EPOCH_YEAR, MONTH_NAMES
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import channels, speed_channel
from windapp.model.results.record.coverage import (
    MonthlyCoverage,
    calendar_means,
    coverage_summary,
    gaps,
    monthly_coverage,
)
from windapp.model.results.record.effects import cleaning
from windapp.model.results.record.flag_notes import coverage_notes
from windapp.model.results.record.series import measured
from windapp.model.results.record.wording import stamp_text
from windapp.pages.charts import Axis, HeatMap
from windapp.pages.content import Block, Column, Figure, Figures, Row, Table

_MOST_MONTH_COLUMNS = 36
_MOST_YEAR_COLUMNS = 6
_MOST_GAPS = 10
_SCALE = Axis("Coverage", "%", 0, 100)
_MEANING = "The share of time steps with a value that no flag excludes"


def build(analysis: Analysis) -> Iterator[Block]:
    if analysis.record.times is None or analysis.record.step_s is None:
        raise MissingInput(f"Coverage needs a series of times, and {analysis.name} has none.")
    name, summary, means = measured(analysis).label, coverage_summary(analysis), calendar_means(analysis)
    yield Figures(
        (
            Figure(
                "Coverage",
                100 * (summary.coverage or 0),
                "%",
                1,
                f"{_MEANING}.",
                f"{summary.values:,} values",
            ),
            Figure(
                "Mean", cleaning(analysis).total.after.mean_ms, "m/s", 3, "Every value counts the same.", name
            ),
            Figure(
                "Mean of monthly means",
                means.equal_weights_ms,
                "m/s",
                3,
                "Each calendar month counts the same, or for less if it has very little data.",
                f"{np.count_nonzero(means.counts)} of 12 months",
            ),
            Figure(
                "Weighted by month", means.by_length_ms, "m/s", 3, "Each calendar month counts by its length."
            ),
        )
    )
    yield from coverage_notes(analysis)
    yield from _by_channel(analysis, monthly_coverage(analysis))
    shares = 100 * means.counts / means.counts.sum()
    yield Table(
        f"Calendar months of {name}",
        (
            Column("Month"),
            Column("Values", digits=0),
            Column("Share of record", "%", 1),
            Column("Mean", "m/s"),
        ),
        tuple(
            map(
                Row,
                zip(
                    MONTH_NAMES, means.counts.tolist(), shares.tolist(), means.means_ms.tolist(), strict=True
                ),
            )
        ),
        "All years pooled. In a record of whole years each month has about 8.3%.",
    )
    if found := gaps(analysis):
        yield Table(
            f"Longest gaps in {name}",
            (Column("From"), Column("Up to"), Column("Length", "days", 1)),
            tuple(
                Row((stamp_text(start), stamp_text(stop), long_s / DAY_S))
                for start, stop, long_s in found[:_MOST_GAPS]
            ),
            f"Spans of a day or more in which values are missing or excluded: {len(found):,} in all.",
        )


def _percent(kept: np.ndarray, possible: Floats) -> Floats:
    return np.minimum(100 * kept / possible, 100)


def _by_channel(analysis: Analysis, coverage: MonthlyCoverage) -> Iterator[Block]:
    known, speed = channels(analysis), speed_channel(analysis).name
    names = tuple(name for name in coverage.kept if known[name].kind is not Kind.OTHER)
    kept, year, month = np.array([coverage.kept[name] for name in names]), *np.divmod(coverage.months, 12)
    # A year with no rows at all is left out, so that one stray date does not add a century of blanks.
    years = np.unique(year[coverage.rows > 0])
    in_year = (year[:, None] == years).astype(float)
    by_year = _percent(kept @ in_year, coverage.possible @ in_year)
    year_names = tuple(str(number + EPOCH_YEAR) for number in years)
    channel_axis = Axis("Channel", categories=names)

    if month.size <= _MOST_MONTH_COLUMNS:
        months = Axis("Month", categories=tuple(map(str, coverage.months.view("datetime64[M]"))))
        by_month = _percent(kept, coverage.possible)
        yield HeatMap(
            "Coverage by channel and month", months, channel_axis, by_month, _SCALE, 0, caption=f"{_MEANING}."
        )
    else:
        grid, listed = np.full((years.size, 12), np.nan), np.isin(year, years)
        grid[years.searchsorted(year[listed]), month[listed]] = _percent(
            coverage.kept[speed], coverage.possible
        )[listed]
        months, year_axis = Axis("Month", categories=MONTH_NAMES), Axis("Year", categories=year_names)
        yield HeatMap(
            f"Coverage of {speed} by month", months, year_axis, grid, _SCALE, 0, caption=f"{_MEANING}."
        )
        in_month = (month[:, None] == np.arange(12)).astype(float)
        by_month = _percent(kept @ in_month, coverage.possible @ in_month)
        caption = f"{_MEANING}, all years pooled."
        yield HeatMap(
            "Coverage by channel and month", months, channel_axis, by_month, _SCALE, 0, caption=caption
        )

    if years.size > _MOST_YEAR_COLUMNS:
        year_axis = Axis("Year", categories=year_names)
        yield HeatMap(
            "Coverage by channel and year",
            year_axis,
            channel_axis,
            by_year,
            _SCALE,
            0,
            caption=f"{_MEANING}.",
        )
    if not 1 < years.size <= _MOST_YEAR_COLUMNS:
        year_names, by_year = (), by_year[:, :0]
    totals = kept.sum(axis=1)
    shares = np.column_stack((_percent(totals, coverage.possible.sum()), by_year))
    yield Table(
        "Coverage by channel",
        (
            Column("Channel"),
            Column("Values", digits=0),
            *(Column(label, "%", 1) for label in ("Whole period", *year_names)),
        ),
        tuple(
            Row((name, count, *row), strong=name == speed)
            for name, count, row in zip(names, totals.tolist(), shares.tolist(), strict=True)
        ),
        f"{_MEANING}, between the start and the end of the period analysed.",
    )
