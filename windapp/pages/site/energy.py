"""The yield of the chosen turbine, and its share of each month and sector."""

from collections.abc import Iterator, Sequence

import numpy as np

from windapp.base.errors import MissingInput
from windapp.base.notes import Action, Note, warning
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.engine.sectors import sector_labels
from windapp.model.analysis import Analysis
from windapp.model.results.site.base import warnings_of
from windapp.model.results.site.climate import climate
from windapp.model.results.site.energy import Breakdown, Yield, energy_yield, net_of
from windapp.model.results.site.height import shear_rule
from windapp.model.results.site.turbines import ADD_CURVE, removing_turbine
from windapp.model.results.site.uncertainty import uncertainty
from windapp.pages.charts import Axis, Bars, Chart, Line, Petals, Points, Rose
from windapp.pages.content import Beside, Block, Buttons, Column, Figure, Figures, Row, Table
from windapp.pages.palette import BLUE, INK, MUTED
from windapp.pages.site.parts import ENERGY, MONTH_AXIS, energy_digits, horizon_text, positions, subject

_MUCH_UNDIRECTED = 0.1


def yield_figures(analysis: Analysis) -> tuple[Figure, Figure, Figure]:
    """Gross, net and P90."""
    result, years = energy_yield(analysis), analysis.settings.horizon_years
    digits = energy_digits(result.gross_mwh)
    return (
        Figure(
            "Gross yield",
            result.gross_mwh,
            ENERGY,
            digits,
            "The power curve applied to every time step, before losses.",
            result.turbine.name,
        ),
        Figure(
            "Net yield (P50)",
            result.net_mwh,
            ENERGY,
            digits,
            "After losses. As likely to be exceeded as not.",
            f"{1 - result.kept:.1%} losses",
        ),
        Figure(
            "P90",
            uncertainty(analysis).exceeded_mwh(90, years),
            ENERGY,
            digits,
            "Exceeded with a probability of 90%.",
            horizon_text(years),
        ),
    )


def yield_page(analysis: Analysis) -> Iterator[Block]:
    result = energy_yield(analysis)
    period = "long-term" if climate(analysis).correction else "measured period"
    yield Figures(
        (
            Figure(f"Mean at {result.hub_height_m:g} m", result.mean_ms, "m/s", detail=period),
            *yield_figures(analysis),
            Figure(
                "Capacity factor",
                100 * result.capacity_factor,
                "%",
                1,
                "The net yield over what the rated power would give all year.",
                f"{result.full_load_hours:,.0f} full-load hours",
            ),
        )
    )
    yield from (*uncertainty(analysis).warnings(analysis.settings.horizon_years), *result.notes)
    yield Beside((_curve_chart(result), _speed_chart(result)))
    yield _losses_table(result)
    yield _basis_table(analysis, result)
    actions = [ADD_CURVE] if analysis.settings.turbine else []
    if result.turbine in analysis.settings.own_turbines:
        actions.append(
            Action(
                "Remove this turbine from the project",
                removing_turbine(analysis.settings, result.turbine.name),
            )
        )
    if actions:
        yield Buttons(tuple(actions))


def _curve_chart(result: Yield) -> Chart:
    turbine = result.turbine
    speeds = np.sort(
        np.append(np.arange(0, turbine.stops_at_ms + 2, 0.125), turbine.stops_at_ms + np.array([0, 1e-3]))
    )
    given = np.array(turbine.speeds_ms) <= speeds[-1]
    layers = (
        Points(
            f"Given, {turbine.density_kgm3:g} kg/m³",
            np.array(turbine.speeds_ms)[given],
            np.array(turbine.powers_kw)[given],
            MUTED,
        ),
        Line(
            f"Here, {result.density_kgm3:.3f} kg/m³",
            speeds,
            turbine.power_kw(speeds, result.density_kgm3),
            BLUE,
        ),
    )
    caption = f"{turbine.name}, which cuts out at {turbine.stops_at_ms:g} m/s."
    return Chart("Power curve", Axis("Wind speed", "m/s", 0), Axis("Power", "kW"), layers, caption)


def _speed_chart(result: Yield) -> Chart:
    classes = result.by_speed
    count = min(classes.hours.size, round(result.turbine.stops_at_ms) + 2)
    centres = positions(count) + 0.5
    layers: list[Bars | Line] = [
        Line("Time", centres, 100 * classes.hours[:count] / classes.hours.sum(), INK)
    ]
    if result.gross_mwh > 0:
        layers.insert(
            0, Bars("Energy", centres, 100 * classes.gross_mwh[:count] / result.gross_mwh, 0.9, BLUE)
        )
    caption = f"At {result.hub_height_m:g} m, in classes of 1 m/s."
    return Chart(
        "Energy and time by speed",
        Axis("Wind speed", "m/s", 0),
        Axis("Share of the year", "%"),
        tuple(layers),
        caption,
    )


def _losses_table(result: Yield) -> Table:
    rows = (
        Row(("Gross yield", None, result.gross_mwh), strong=True),
        *(Row((loss.label, 100 * loss.share, -loss.mwh)) for loss in result.losses),
        Row(("Net yield (P50)", 100 * (1 - result.kept), result.net_mwh), strong=True),
    )
    columns = (
        Column("Step"),
        Column("Loss", "%", 1),
        Column("Energy", ENERGY, energy_digits(result.gross_mwh)),
    )
    caption = (
        f"{subject(result)}. Each loss takes its share of what is left. The defaults are for a lone turbine, "
        "without wakes."
    )
    return Table("From gross to net yield", columns, rows, caption)


def _basis_table(analysis: Analysis, result: Yield) -> Table:
    turbine, carried = result.turbine, result.hub_height_m != climate(analysis).series.height_m
    rotor = f", rotor {turbine.rotor_diameter_m:g} m" if turbine.rotor_diameter_m else ""
    facts = {
        "Turbine": f"{turbine.name}: rated {turbine.rated_kw:,g} kW{rotor}",
        "Power curve": turbine.source or "Typed in",
        "Wind": result.label,
        "Shear": f"With {shear_rule(analysis).text}" if carried else "None: measured at hub height",
        "Air density": f"{result.density_kgm3:.3f} kg/m³ over the year ({result.air.source})",
        "Hours without output": f"{result.zero_hours:,.0f} a year",
        "Hours at rated power": f"{result.rated_hours:,.0f} a year",
    }
    caption = (
        "A year is 8,760 hours, and each calendar month counts by its length. The hours are before losses."
    )
    return Table(
        "What the yield rests on", (Column("Item"), Column("Value")), tuple(map(Row, facts.items())), caption
    )


def detail_page(analysis: Analysis) -> Iterator[Block]:
    result = energy_yield(analysis)
    months, sectors = result.by_month, result.by_sector
    if months is None and sectors is None:
        raise MissingInput(
            f"The yield by month and sector needs times or directions, and {analysis.name} has neither."
        )
    yield from warnings_of(result.notes)
    plots: list[Chart | Rose] = []
    tables = []
    if months is not None:
        bars = Bars(
            "",
            positions(12),
            np.where(months.hours > 0, months.gross_mwh * _net_ratio(result), np.nan),
            0.8,
            BLUE,
        )
        stretched = (
            " The months with data are stretched to fill the year, "
            "so their hours and yields are more than a month's."
        ) * bool((months.hours == 0).any())
        caption = f"{subject(result)}.{stretched}"
        plots.append(Chart("Net yield by month", MONTH_AXIS, Axis("Net yield", "MWh"), (bars,), caption))
        caption = f"All years pooled.{stretched}"
        tables.append(_breakdown_table(result, "Month", MONTH_NAMES, months, caption))
    if sectors is not None:
        petals = Petals("Net yield", np.maximum(sectors.gross_mwh, 0) * _net_ratio(result), BLUE)
        plots.append(
            Rose("Net yield by sector", Axis("Net yield", ENERGY), (petals,), "By where the wind comes from.")
        )
        caption = (
            "Calms are spread over the sectors pro rata, "
            "and winds without a direction like the others of their speed."
        )
        if result.undirected_share > _MUCH_UNDIRECTED:
            yield warning(
                f"{result.undirected_share:.0%} of the wind has no direction, "
                "so the yield by sector rests on the rest."
            )
        tables.append(_breakdown_table(result, "Sector", sector_labels(sectors.hours.size), sectors, caption))
    else:
        yield Note("The wind has too few directions for a yield by sector.")
    yield Beside(tuple(plots)) if len(plots) > 1 else plots[0]
    yield from tables


def _net_ratio(result: Yield) -> float:
    return net_of(result.gross_mwh, result.kept) / result.gross_mwh if result.gross_mwh else 1.0


def _breakdown_table(
    result: Yield, kind: str, labels: Sequence[str], parts: Breakdown, caption: str
) -> Table:
    def row(
        label: str, hours: float, mean_ms: float, gross_mwh: float, *at_ends: float, strong: bool = False
    ) -> Row:
        if hours == 0:
            return Row((label, *[None] * 7), reason="No data")
        net_mwh = gross_mwh * _net_ratio(result)
        capacity_pct = 100 * net_mwh * 1000 / (result.turbine.rated_kw * hours)
        return Row((label, hours, mean_ms, gross_mwh, net_mwh, capacity_pct, *at_ends), strong=strong)

    whole = (parts.hours.sum(), result.mean_ms, result.gross_mwh, result.zero_hours, result.rated_hours)
    digits = energy_digits(result.gross_mwh)
    columns = (
        Column(kind),
        Column("Time", "h", 0),
        Column("Mean speed", "m/s"),
        Column("Gross", "MWh", digits),
        Column("Net", "MWh", digits),
        Column("Capacity factor", "%", 1),
        Column("No output", "h", 0),
        Column("At rated", "h", 0, "Hours at 99% of the rated power or more."),
    )
    rows = (*(row(*cells) for cells in zip(labels, *parts, strict=True)), row("Year", *whole, strong=True))
    return Table(f"Yield by {kind.lower()}", columns, rows, f"{subject(result)}. {caption}")
