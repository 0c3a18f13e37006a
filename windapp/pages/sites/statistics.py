"""Each site's distribution, monthly means, statistics and place."""

from collections.abc import Iterator, Sequence

import numpy as np

from windapp.engine.record.calendar import MONTH_NAMES
from windapp.model.analysis import Analysis
from windapp.model.results.comparison import ComparedSite, compared_sites
from windapp.model.results.record.channels import site as place_of
from windapp.pages import palette
from windapp.pages.charts import Axis, Chart, Line
from windapp.pages.content import Beside, Block, Cell, Column, Row, Table
from windapp.pages.patterns.common import DENSITY, MEAN_SPEED, known_count
from windapp.pages.sites.common import comparability_notes, height_text


def statistics_page(analysis: Analysis) -> Iterator[Block]:
    sites = sorted(compared_sites(analysis, with_energy=False), key=lambda site: site.position)
    yield from comparability_notes(analysis, sites)
    if charts := [chart for chart in (_densities(sites), _months(sites)) if chart.layers]:
        yield Beside(tuple(charts))
    yield Table(
        f"Statistics of the wind speed, {height_text(sites)}",
        (
            Column("Site"),
            Column("Height", "m", -4),
            Column("Values"),
            Column("Mean", "m/s", 3),
            Column("Standard deviation", "m/s", 3),
            Column("Skewness", digits=3),
            Column("Kurtosis", digits=3, help="Not the excess: 3 for a normal distribution."),
            Column("Calms", "%", 1),
        ),
        tuple(_row(site, _statistics(site), "" if site.wind else site.reason) for site in sites),
        "From the readings, calms included.",
    )
    yield Table(
        "Places and periods",
        (
            Column("Site"),
            Column("Latitude", "°", 3, "North is positive."),
            Column("Longitude", "°", 3, "East is positive."),
            Column("Elevation", "m", 0),
            Column("First value"),
            Column("Last value"),
        ),
        tuple(_row(site, _place(site)) for site in sites),
        "A dash marks what is not known. North and east are positive.",
    )


def _row(site: ComparedSite, cells: tuple[Cell, ...], reason: str = "") -> Row:
    return Row(
        (site.analysis.name, *cells), site.analysis.dataset_id, palette.colour(site.position), reason=reason
    )


def _statistics(site: ComparedSite) -> tuple[Cell, ...]:
    if site.wind is None:
        return (None,) * 7
    tally = site.wind.tally
    figures = (tally.mean_ms, tally.std_ms, tally.skewness, tally.kurtosis, 100 * tally.calm_share)
    return site.wind.height_m, known_count(site.wind.count), *(float(figure[0]) for figure in figures)


def _place(site: ComparedSite) -> tuple[Cell, ...]:
    place, span = place_of(site.analysis), site.wind and site.wind.span
    days = (None, None) if not span else tuple(str(stamp.astype("datetime64[D]")) for stamp in span)
    return place.latitude, place.longitude, place.elevation_m, *days


def _line(site: ComparedSite, x: np.ndarray, y: np.ndarray, *, marked: bool) -> Line:
    at = site.position
    marker = palette.marker(at) if marked else ""
    return Line(
        site.analysis.name, x, y, palette.colour(at), palette.dash(at), marker, site.analysis.dataset_id
    )


def _densities(sites: Sequence[ComparedSite]) -> Chart:
    top_ms = 2.5 * max((site.weibull.c or 0 for site in sites if site.weibull), default=1)
    speeds_ms = np.linspace(0, top_ms, 151)[1:]
    return Chart(
        f"Weibull densities, {height_text(sites)}",
        Axis("Wind speed", "m/s", low=0),
        DENSITY,
        tuple(
            _line(site, speeds_ms, 100 * site.weibull.distribution.pdf(speeds_ms), marked=False)
            for site in sites
            if site.weibull
        ),
        "Each site's recommended fit, or its best Weibull.",
    )


def _months(sites: Sequence[ComparedSite]) -> Chart:
    return Chart(
        f"Monthly means, {height_text(sites)}",
        Axis("Month", categories=MONTH_NAMES),
        MEAN_SPEED,
        tuple(
            _line(site, np.arange(12.0), site.wind.monthly_means_ms, marked=True)
            for site in sites
            if site.wind and site.wind.months
        ),
        "Each calendar month, all years pooled.",
    )
