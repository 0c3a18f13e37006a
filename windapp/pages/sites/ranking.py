"""Which site has the most wind, and the most energy."""

from collections.abc import Iterator, Sequence

import numpy as np

from windapp.base.notes import Note
from windapp.engine.fitting.derived import wind_class
from windapp.model.analysis import Analysis
from windapp.model.results.comparison import ComparedSite, compared_sites, ranking_basis
from windapp.model.results.record.wording import listed
from windapp.model.settings import declaration
from windapp.pages import palette
from windapp.pages.charts import Axis, Bars, Chart
from windapp.pages.content import Beside, Block, Column, Row, Table
from windapp.pages.sites.common import comparability_notes, height_text, named_notes


def ranking_page(analysis: Analysis) -> Iterator[Block]:
    sites, basis = compared_sites(analysis), ranking_basis(analysis)
    with_energy = analysis.settings.hub_height_m is not None
    if analysis.settings.rank_sites_by not in (None, basis):
        yield Note("Net energy needs a hub height, so the sites are ranked by power density.")
    yield from comparability_notes(analysis, sites)
    rule = f"Ranked by {(declaration('rank_sites_by').choices or {})[basis].lower()}."
    tables = [_wind_table(sites, rule)]
    if with_energy:
        tables.insert(0 if basis == "energy" else 1, _energy_table(sites, rule))
    yield from tables
    charts = [
        _bars(
            f"Mean speed, {height_text(sites)}",
            Axis("Mean speed", "m/s"),
            [(site, site.wind.mean_ms) for site in sites if site.wind],
        ),
        _bars(
            f"Power density, {height_text(sites)}",
            Axis("Power density", "W/m²"),
            [(site, site.wind.power_wm2) for site in sites if site.wind],
        ),
        _bars(
            "Net energy",
            Axis("Net energy", "MWh a year"),
            [(site, site.energy.net_mwh) for site in sites if site.energy],
        ),
    ]
    if drawn := [chart for chart in charts if len(chart.layers) > 1]:
        yield Beside(tuple(drawn[-2:]))
    yield from named_notes([(site.analysis.name, site.energy.notes) for site in sites if site.energy])


def _wind_table(sites: Sequence[ComparedSite], rule: str) -> Table:
    return Table(
        f"Sites compared, {height_text(sites)}",
        (
            Column("Site"),
            Column("Rank"),
            Column("Height", "m", -4),
            Column("Mean speed", "m/s"),
            Column("Air density", "kg/m³", 3),
            Column("Power density", "W/m²", 1, "From the readings, with the site's own air density."),
            Column("Wind class", help="Pacific Northwest Laboratory class: 1 is the poorest and 7 the best."),
            Column("Shape k", digits=3),
            Column("Scale c", "m/s"),
            Column("Fitted by", help="The recommended method if it is a Weibull, or else the best Weibull."),
        ),
        tuple(_wind_row(site) for site in sites),
        f"{rule} Each site has its own channel, flags and air density.{_shears(sites)}",
    )


def _shears(sites: Sequence[ComparedSite]) -> str:
    names: dict[str, list[str]] = {}
    for site in sites:
        if site.wind and site.wind.shear:
            names.setdefault(site.wind.shear, []).append(site.analysis.name)
    return "".join(f" {listed(group)}: carried with {shear}." for shear, group in names.items())


def _wind_row(site: ComparedSite) -> Row:
    wind, fit = site.wind, site.weibull
    measured = (
        (None,) * 5
        if wind is None
        else (
            wind.height_m,
            wind.mean_ms,
            wind.air.mean_kgm3,
            wind.power_wm2,
            wind_class(wind.power_wm2, wind.height_m),
        )
    )
    fitted = (None,) * 3 if fit is None else (fit.k, fit.c, fit.label)
    cells = (site.analysis.name, site.rank, *measured, *fitted)
    return Row(cells, site.analysis.dataset_id, palette.colour(site.position), site.rank == 1, site.reason)


def _energy_table(sites: Sequence[ComparedSite], rule: str) -> Table:
    rows = []
    for site in sites:
        energy = site.energy
        cells = (
            (None,) * 6
            if energy is None
            else (
                energy.turbine.name,
                energy.hub_height_m,
                energy.mean_ms,
                energy.gross_mwh,
                energy.net_mwh,
                100 * energy.capacity_factor,
            )
        )
        colour = palette.colour(site.position)
        named = (site.analysis.name, site.rank, *cells)
        rows.append(Row(named, site.analysis.dataset_id, colour, site.rank == 1, site.energy_reason))
    digits = 0 if all(site.energy.net_mwh >= 100 for site in sites if site.energy) else 2
    return Table(
        "Yield of one turbine at each site",
        (
            Column("Site"),
            Column("Rank"),
            Column("Turbine"),
            Column("Hub height", "m", -4),
            Column("Mean speed", "m/s", help="At hub height, and long-term where the site has a reference."),
            Column("Gross energy", "MWh a year", digits),
            Column("Net energy", "MWh a year", digits),
            Column("Net capacity factor", "%", 1),
        ),
        tuple(rows),
        f"{rule} Each site has its own shear, air density and long-term correction, if any.",
    )


def _bars(title: str, axis: Axis, values: Sequence[tuple[ComparedSite, float]]) -> Chart:
    return Chart(
        title,
        Axis("Site", categories=tuple(site.analysis.name for site, _ in values)),
        axis,
        tuple(
            Bars(
                "",
                np.array([float(at)]),
                np.array([value]),
                0.65,
                palette.colour(site.position),
                site.analysis.dataset_id,
            )
            for at, (site, value) in enumerate(values)
        ),
        "In the order of the ranking.",
    )
