"""Monthly, yearly and seasonal means."""

from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import MissingInput
from windapp.base.notes import Note, warning
from windapp.engine.fitting.derived import power_density_wm2
from windapp.engine.fitting.study import Periods
from windapp.engine.record.calendar import MONTH_NAMES, mean_of_monthly_means, month_credits
from windapp.engine.tally.periods import WHOLE
from windapp.model.analysis import Analysis
from windapp.model.results.fit.tallies import calendar, period_kinds, periods, source
from windapp.model.results.patterns import YearsByMonth, days_by_month, spread, years_by_month
from windapp.model.results.record.wording import listed
from windapp.model.results.site.air import air_density
from windapp.pages import palette
from windapp.pages.charts import Axis, Bars, Chart, Layer, Line
from windapp.pages.content import Beside, Block, Column, Figure, Figures, Row, Table
from windapp.pages.fit.common import air_sentence
from windapp.pages.patterns.common import MEAN_SPEED, known_count, line_colours, subject

_THIN_COVERAGE = 0.5
_WHOLE_YEAR_COVERAGE = 0.9
_FEWEST_YEARS_FOR_SPREAD = 3
_ALL = "All years"
_SPEED_FROM_ZERO = Axis("Mean speed", "m/s", low=0)


def months_page(analysis: Analysis) -> Iterator[Block]:
    found = periods(analysis, "month")
    means = spread(found, MONTH_NAMES, found.tally.mean_ms)
    grid = years_by_month(analysis)
    whole_ms = float(periods(analysis, WHOLE).tally.mean_ms[0])
    days = days_by_month(analysis)
    credits = month_credits(days)
    told = np.where(credits == credits.max(), means, np.nan)  # a month's few hours set no record
    yield Figures(
        (
            Figure("Mean speed", whole_ms, "m/s", help="Of the whole record."),
            Figure(
                "Mean of monthly means",
                mean_of_monthly_means(means, days),
                "m/s",
                help="Each calendar month counts once, or for less if it has very little data.",
                detail="" if len(found.labels) == 12 else f"Of {len(found.labels)} months only",
            ),
            Figure("Windiest month", float(np.nanmax(told)), "m/s", detail=MONTH_NAMES[np.nanargmax(told)]),
            Figure("Calmest month", float(np.nanmin(told)), "m/s", detail=MONTH_NAMES[np.nanargmin(told)]),
        )
    )
    yield from source(analysis).notes
    if lacking := [name for name in MONTH_NAMES if name not in found.labels]:
        yield warning(f"There is no data for {listed(lacking)}, so these means do not describe a whole year.")
    if grid is not None:
        yield from _thin_note(grid, {name: (month,) for month, name in enumerate(MONTH_NAMES)})
    yield _months_chart(analysis, means, grid)
    yield _months_table(analysis, means, whole_ms, grid)


def _months_chart(analysis: Analysis, means: Floats, grid: YearsByMonth | None) -> Chart:
    places = np.arange(12.0)
    layers: list[Layer] = []
    if grid is not None and len(grid.years) > 1:
        colours = line_colours(len(grid.years))
        few = len(colours) <= len(palette.COLOURS)
        layers += [
            Line(
                str(year),
                places,
                row,
                colours[at],
                palette.dash(at + 1),
                palette.marker(at + 1) if few else "",
                str(year),
            )
            for at, (year, row) in enumerate(zip(grid.years, grid.sums.mean_ms, strict=True))
        ]
    layers.append(
        Line(_ALL if layers else "Mean speed", places, means, palette.INK, marker="circle", key=_ALL)
    )
    return Chart(
        "Mean speed by month",
        Axis("Month", categories=MONTH_NAMES),
        MEAN_SPEED,
        tuple(layers),
        f"{subject(analysis)}."
        + " The line for all years pools the values of each calendar month." * (len(layers) > 1),
    )


def _months_table(analysis: Analysis, means: Floats, whole_ms: float, grid: YearsByMonth | None) -> Table:
    rows = []
    if grid is not None and len(grid.years) > 1:
        parts = zip(
            grid.years,
            grid.sums.mean_ms,
            grid.sums.pooled(1).mean_ms,
            line_colours(len(grid.years)),
            strict=True,
        )
        rows = [
            Row((str(year), *row.tolist(), float(mean)), str(year), colour)
            for year, row, mean, colour in parts
        ]
    name = str(grid.years[0]) if grid is not None and not rows else _ALL
    return Table(
        "Monthly mean speeds",
        (
            Column("Year"),
            *(Column(name, "m/s") for name in MONTH_NAMES),
            Column("All", "m/s", help="All months with data."),
        ),
        (*rows, Row((name, *means.tolist(), whole_ms), _ALL, palette.INK, strong=True)),
        f"{subject(analysis)}. A dash marks a month without data.",
    )


def _thin_note(grid: YearsByMonth, parts: dict[str, tuple[int, ...]]) -> Iterator[Note]:
    coverages = {name: grid.coverage(months) for name, months in parts.items()}
    thin = [
        f"{name} {year} ({max(coverage[at], 0.01):.0%})"
        for at, year in enumerate(grid.years)
        for name, coverage in coverages.items()
        if 0 < coverage[at] < _THIN_COVERAGE
    ]
    if thin:
        yield Note(
            f"Data cover less than half of {listed(thin, 6)}. Such a mean may be far from the true one."
        )


def years_page(analysis: Analysis) -> Iterator[Block]:
    kinds = period_kinds(analysis)
    if "year" not in kinds and "season" not in kinds:
        lack = (
            "has no times" if analysis.record.table is None else "is a frequency table without such periods"
        )
        raise MissingInput(f"{analysis.name} {lack}, so it cannot be divided by year or season.")
    years, seasons = (periods(analysis, kind) if kind in kinds else None for kind in ("year", "season"))
    if seasons is not None and not seasons.labels:
        seasons = None
    grid = years_by_month(analysis)
    coverage = np.full(len(years.labels) if years else 0, np.nan)
    if years is not None and grid is not None and grid.covered_s is not None:
        coverage = grid.coverage()
    yield _years_figures(analysis, years, coverage)
    yield from source(analysis).notes
    named = {season.name: season.months for season in calendar(analysis).seasons}
    if grid is not None:
        yield from _thin_note(grid, named)
    charts = [_years_chart(analysis, years, coverage)] if years else []
    if seasons:
        charts.append(_seasons_chart(analysis, seasons))
    if charts:
        yield Beside(tuple(charts))
    if years:
        yield _years_table(analysis, years, seasons, coverage, grid)
    if seasons:
        yield _seasons_table(analysis, seasons)
    yield from air_density(analysis).notes


def _years_figures(analysis: Analysis, years: Periods | None, coverage: Floats) -> Figures:
    figures = [
        Figure(
            "Mean speed", float(periods(analysis, WHOLE).tally.mean_ms[0]), "m/s", help="Of the whole record."
        )
    ]
    if years is None:
        return Figures(tuple(figures))
    whole = ~(coverage < _WHOLE_YEAR_COVERAGE)
    means, labels = years.tally.mean_ms[whole], np.array(years.labels)[whole]
    if np.isfinite(coverage).all():
        rule = f"Calendar years with at least {_WHOLE_YEAR_COVERAGE:.0%} coverage."
        figures.append(Figure("Whole years", len(means), help=rule, detail=f"Of {len(whole)} with data"))
    if len(means) > 1:
        figures += [
            Figure("Windiest year", float(means.max()), "m/s", detail=str(labels[means.argmax()])),
            Figure("Calmest year", float(means.min()), "m/s", detail=str(labels[means.argmin()])),
        ]
    enough = len(means) >= _FEWEST_YEARS_FOR_SPREAD and means.mean() > 0
    figures.append(
        Figure(
            "Year-to-year variation",
            float(100 * means.std(ddof=1) / means.mean()) if enough else None,
            "%",
            1,
            "The standard deviation of the whole years' mean speeds, over their mean.",
            "" if enough else f"Needs {_FEWEST_YEARS_FOR_SPREAD} whole years",
        )
    )
    return Figures(tuple(figures))


def _years_chart(analysis: Analysis, years: Periods, coverage: Floats) -> Chart:
    numbers, partial = np.array(years.labels, dtype=float), coverage < _WHOLE_YEAR_COVERAGE
    low, high = numbers.min() - 0.7, numbers.max() + 0.7
    whole_ms = periods(analysis, WHOLE).tally.mean_ms
    bars = (
        Bars(label, numbers[which], years.tally.mean_ms[which], 0.7, colour)
        for label, which, colour in (
            ("Whole year", ~partial, palette.BLUE),
            ("Part of a year", partial, palette.MUTED),
        )
        if which.any()
    )
    return Chart(
        "Mean speed by year",
        Axis("Year", low=low, high=high, whole=True),
        _SPEED_FROM_ZERO,
        (*bars, Line(_ALL, np.array([low, high]), np.repeat(whole_ms, 2), palette.INK, "dash")),
        f"{subject(analysis)}."
        + " Part of a year leans towards the seasons that it holds." * bool(partial.any()),
    )


def _seasons_chart(analysis: Analysis, seasons: Periods) -> Chart:
    return Chart(
        "Mean speed by season",
        Axis("Season", categories=seasons.labels),
        _SPEED_FROM_ZERO,
        (Bars(_ALL, np.arange(len(seasons.labels), dtype=float), seasons.tally.mean_ms, 0.7, palette.GREEN),),
        f"{subject(analysis)}.",
    )


def _years_table(
    analysis: Analysis, years: Periods, seasons: Periods | None, coverage: Floats, grid: YearsByMonth | None
) -> Table:
    air, whole = air_density(analysis), periods(analysis, WHOLE).tally
    by_season: dict[str, Floats] = {}
    if grid is not None and seasons is not None and tuple(map(str, grid.years)) == years.labels:
        pooled = dict(zip(seasons.labels, seasons.tally.mean_ms, strict=True))
        by_season = {
            name: np.append(grid.sums.pooled(1, months).mean_ms, pooled[name])
            for name, months in calendar(analysis).seasons
            if name in pooled
        }
    columns = (
        np.append(100 * coverage, np.nan),
        np.append(years.tally.mean_ms, whole.mean_ms),
        *by_season.values(),
        power_density_wm2(np.append(years.tally.mean_cube, whole.mean_cube), air.mean_kgm3),
    )
    return Table(
        "Yearly and seasonal mean speeds" if by_season else "Yearly mean speeds",
        (
            Column("Year"),
            Column("Coverage", "%", 1, "The share of the calendar year that has valid values."),
            Column("Mean", "m/s"),
            *(Column(name, "m/s") for name in by_season),
            Column("Power density", "W/m²", 1),
        ),
        tuple(
            Row((label, *cells), strong=label == _ALL)
            for label, cells in zip((*years.labels, _ALL), np.column_stack(columns).tolist(), strict=True)
        ),
        f"{subject(analysis)}. Air density {air.mean_kgm3:.3f} kg/m³ ({air.source})."
        + " A season takes its months from one calendar year." * bool(by_season),
    )


def _seasons_table(analysis: Analysis, seasons: Periods) -> Table:
    air, tally = air_density(analysis), seasons.tally
    figures = (
        tally.mean_ms,
        tally.std_ms,
        100 * tally.calm_share,
        power_density_wm2(tally.mean_cube, air.mean_kgm3),
    )
    return Table(
        "Seasons, all years pooled",
        (
            Column("Season"),
            Column("Values"),
            Column("Mean", "m/s"),
            Column("Standard deviation", "m/s"),
            Column("Calms", "%", 1),
            Column("Power density", "W/m²", 1),
        ),
        tuple(
            Row((label, known_count(count), *cells))
            for label, count, cells in zip(
                seasons.labels, tally.count, np.column_stack(figures).tolist(), strict=True
            )
        ),
        f"{subject(analysis)}. {air_sentence(analysis, by_period=True)}",
    )
