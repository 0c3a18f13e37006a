"""Roses, and the Weibull distribution of each sector."""

from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.notes import Note, warning
from windapp.engine.fitting.derived import power_density_wm2
from windapp.engine.fitting.fits import Failure, Fit
from windapp.model.analysis import Analysis
from windapp.model.results.fit.notes import floor_notes
from windapp.model.results.fit.study import method_fits
from windapp.model.results.fit.tallies import periods, source
from windapp.model.results.patterns import Directions, directions, sector_method, spread
from windapp.model.results.record.series import direction_channel
from windapp.model.results.record.wording import listed, share_text
from windapp.model.results.site.air import air_density
from windapp.pages import palette
from windapp.pages.charts import Axis, Bars, Chart, Line, Petals, Rose
from windapp.pages.content import Beside, Block, Column, Figure, Figures, Row, Table
from windapp.pages.patterns.common import DENSITY, known_count, ramp, speed_range, subject

_POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
_MANY_UNDIRECTED = 0.1
_FEW_VALUES = 100
_SECTOR = Column(
    "Sector", help="The middle of the directions that the wind comes from, clockwise from north."
)
_TIME = Column("Share of time", "%", 1, "The sectors and the calms add up to 100%.")


def roses_page(analysis: Analysis) -> Iterator[Block]:
    found = directions(analysis)
    time, energy = 100 * found.time_shares.sum(axis=1), 100 * found.energy_shares.sum(axis=1)
    calm_rule = "Speeds at or under the calm threshold. They belong to no sector."
    spread_rule = (
        "Wind whose direction is missing, variable or excluded. It is shared among the sectors pro rata."
    )
    yield Figures(
        (
            Figure(
                "Most frequent", _name(found, int(time.argmax())), detail=f"{time.max():.1f}% of the time"
            ),
            Figure(
                "Most energetic",
                _name(found, int(energy.argmax())),
                detail=f"{energy.max():.1f}% of the energy",
            ),
            Figure("Calms", None, help=calm_rule, detail="Within the lowest class")
            if analysis.record.table is not None and not found.calm_share
            else Figure("Calms", 100 * found.calm_share, "%", 1, calm_rule, "In no sector"),
            Figure("Without direction", 100 * found.undirected_share, "%", 1, spread_rule, "Shared pro rata"),
        )
    )
    yield from _notes(analysis, found)
    yield Beside(
        (
            Rose(
                "Wind rose",
                Axis("Share of time", "%"),
                _petals(analysis, found, found.time_shares),
                f"{_subject(analysis)}{_calms(found)}",
            ),
            Rose(
                "Energy rose",
                Axis("Share of energy", "%"),
                _petals(analysis, found, found.energy_shares),
                f"{_subject(analysis)} Energy goes with the cube of the speed.",
            ),
        )
    )
    spread_time = time / (1 - found.calm_share)
    cells = np.column_stack((time, spread_time, energy, found.mean_ms)).tolist()
    rows = [Row((_name(found, at), known_count(found.counts[at]), *row)) for at, row in enumerate(cells)]
    yield Table(
        "Time and energy by sector",
        (
            _SECTOR,
            Column("Values"),
            _TIME,
            Column(
                "With calms shared out", "%", 1, "Calms shared among the sectors pro rata, as in a .tab file."
            ),
            Column("Share of energy", "%", 1),
            Column("Mean speed", "m/s", help="Without calms."),
        ),
        (*rows, Row(("Calm", None, 100 * found.calm_share, None, None, None))),
        f"{_subject(analysis)} Sectors are centred on their direction.",
    )


def sectors_page(analysis: Analysis) -> Iterator[Block]:
    found, held = directions(analysis), periods(analysis, "sector")
    yield from _notes(analysis, found)
    fits = method_fits(analysis, "sector", sector_method(analysis), "all")
    outcomes = {label: fits[at] for at, label in enumerate(held.labels)}
    thin = [label for label, count in zip(found.labels, found.counts, strict=True) if 0 < count < _FEW_VALUES]
    if thin:
        yield warning(
            f"Under {_FEW_VALUES} values fall in {listed(thin, 8)}, so k and c are uncertain there."
        )
    k, c = (spread(held, found.labels, values) for values in (fits.k, fits.c))
    places, sectors = np.arange(len(found.labels), dtype=float), Axis("Sector", categories=found.labels)
    method = f"Method: {fits.label}."
    yield Beside(
        (
            Chart(
                "Scale c by sector",
                sectors,
                Axis("Speed", "m/s", low=0),
                (
                    Bars("Measured mean", places, found.mean_ms, 0.75, palette.MUTED),
                    Line("Scale c", places, c, palette.BLUE, marker="circle"),
                ),
                method,
            ),
            Chart(
                "Shape k by sector",
                sectors,
                Axis("Shape k"),
                (Line("Shape k", places, k, palette.VERMILION, marker="square"),),
                method,
            ),
        )
    )
    yield _fits_table(analysis, found, outcomes, method)
    if fitted := {label: fit for label, fit in outcomes.items() if isinstance(fit, Fit)}:
        speeds_ms = np.linspace(0, 2.4 * np.nanmax(c), 121)[1:]
        yield Chart(
            "Weibull density of each sector",
            Axis("Wind speed", "m/s", low=0),
            DENSITY,
            tuple(
                Line(
                    label,
                    speeds_ms,
                    100 * fitted[label].distribution.pdf(speeds_ms),
                    palette.colour(at),
                    palette.dash(at),
                    key=label,
                )
                for at, label in enumerate(found.labels)
                if label in fitted
            ),
            f"{_subject(analysis)} {method}",
        )
    yield from air_density(analysis).notes


def _fits_table(
    analysis: Analysis, found: Directions, outcomes: dict[str, Fit | Failure], method: str
) -> Table:
    air = air_density(analysis)
    measured = np.column_stack(
        (
            100 * found.time_shares.sum(axis=1),
            found.mean_ms,
            power_density_wm2(found.mean_cube, air.mean_kgm3),
        )
    )
    rows = []
    for at, label in enumerate(found.labels):
        fit = outcomes.get(label)
        figures = (
            (fit.k, fit.c, fit.scores["power_error"], fit.scores["r2"])
            if isinstance(fit, Fit)
            else (None,) * 4
        )
        reason = (
            "No wind from this sector." if fit is None else fit.reason if isinstance(fit, Failure) else ""
        )
        rows.append(
            Row(
                (_name(found, at), *measured[at].tolist(), *figures), label, palette.colour(at), reason=reason
            )
        )
    return Table(
        "Weibull parameters by sector",
        (
            _SECTOR,
            _TIME,
            Column("Mean speed", "m/s", help="Measured."),
            Column("Power density", "W/m²", 1, "Measured, while the wind is in this sector."),
            Column("Shape k", digits=3),
            Column("Scale c", "m/s"),
            Column(
                "Power error", "%", 1, "Positive where the fit's power density is above the measured one."
            ),
            Column("R²", digits=3, help="Of the fitted against the measured class frequencies."),
        ),
        tuple(rows),
        f"{_subject(analysis)} {method}{_calms(found)} Air density {air.mean_kgm3:.3f} kg/m³ ({air.source}).",
    )


def _petals(analysis: Analysis, found: Directions, shares: Floats) -> tuple[Petals, ...]:
    lows = found.band_edges_ms.tolist()
    bands = zip(lows, [*lows[1:], None], shares.T, ramp(len(lows)), strict=True)
    return tuple(
        Petals(speed_range(analysis, low, high), 100 * values, colour) for low, high, values, colour in bands
    )


def _name(found: Directions, sector: int) -> str:
    return f"{found.labels[sector]} {_POINTS[round(sector / len(found.labels) * 16) % 16]}"


def _calms(found: Directions) -> str:
    return (
        f" Calms, {share_text(found.calm_share)} of the time, are in no sector." if found.calm_share else ""
    )


def _subject(analysis: Analysis) -> str:
    vane = direction_channel(analysis) if analysis.record.table is None else None
    return f"{subject(analysis)}; direction from {vane.name}." if vane else f"{subject(analysis)}."


def _notes(analysis: Analysis, found: Directions) -> Iterator[Note]:
    yield from source(analysis).notes
    yield from floor_notes(analysis)
    if found.undirected_share > _MANY_UNDIRECTED:
        yield warning(
            f"The wind has no valid direction for {share_text(found.undirected_share)} of the time. "
            "The sectors describe the rest, and are biased if the vane failed in one season or in light air."
        )
