"""Turbulence by speed and sector, against the IEC curves."""

from collections.abc import Iterator

import numpy as np

from windapp.base.notes import Note
from windapp.engine.sectors import sector_labels
from windapp.engine.site import turbulence as engine
from windapp.model.analysis import Analysis
from windapp.model.results.site.turbulence import REFERENCE_BIN, SECTOR_SPEED_MS, Turbulence, turbulence
from windapp.pages.charts import Axis, Chart, HeatMap, Line
from windapp.pages.content import Block, Column, Figure, Figures, Row, Table
from windapp.pages.palette import BLUE, GREEN, INK, ORANGE, PINK, VERMILION, dash
from windapp.pages.site.parts import positions

_INTENSITY = Axis("Turbulence intensity", "%", 0)
_REPRESENTATIVE = "The mean plus 1.28 standard deviations: about the 90th percentile."
_LEAST_DRAWN = 10
_FIRST_DRAWN_BIN = 3


def turbulence_page(analysis: Analysis) -> Iterator[Block]:
    found = turbulence(analysis)
    category, at_15 = (
        found.category,
        f"{found.by_speed.counts[REFERENCE_BIN]:,} values, at {found.height_m:g} m",
    )
    yield Figures(
        (
            Figure(
                "Mean at 15 m/s", 100 * found.mean_at_15, "%", 1, "Standard deviation over mean speed.", at_15
            ),
            Figure("Representative at 15 m/s", 100 * found.representative_at_15, "%", 1, _REPRESENTATIVE),
            Figure(
                "90th percentile at 15 m/s", 100 * found.percentile_90_at_15, "%", 1, "Counted, not derived."
            ),
            Figure(
                "Turbulence category",
                category.name if category else None,
                help="Following IEC 61400-1: the mildest curve that the representative turbulence "
                "stays under, from 8 to 20 m/s. Wakes of other turbines are not included.",
                detail=f"decided at {category.at_speed_ms} m/s" if category else "winds too light",
            ),
        )
    )
    yield from found.notes
    if category is None:
        yield Note(
            f"No category is suggested: no speed from {engine.LEAST_TOP_SPEED_MS} to "
            f"{engine.JUDGED_SPEEDS_MS[1]} m/s has {engine.LEAST_BIN_COUNT} values."
        )
    elif category.name == engine.ABOVE_CATEGORIES:
        yield Note(
            f"The turbulence is above every IEC curve: it needs an Iref of {category.needed_iref:.2f}.",
            "warning",
        )
    yield _speed_chart(found)
    if found.by_sector is None or found.by_sector_and_speed is None:
        yield Note("The record has no directions, so there is no turbulence by sector.")
    else:
        yield _sector_map(found.by_sector_and_speed)
        yield _sector_table(found.by_sector)
    yield _speed_table(found)


def _speed_chart(found: Turbulence) -> Chart:
    bins = found.by_speed
    drawn = np.flatnonzero(bins.counts >= (_LEAST_DRAWN if bins.counts.max() >= _LEAST_DRAWN else 1))
    speeds = drawn.astype(np.float64)
    smooth = np.linspace(_FIRST_DRAWN_BIN, max(speeds[-1], 20), 80)
    curves = (
        Line(f"IEC {name}", smooth, 100 * engine.normal_turbulence(smooth, iref), colour, dash(index + 1))
        for index, ((name, iref), colour) in enumerate(
            zip(reversed(engine.CATEGORIES.items()), (PINK, VERMILION, ORANGE, GREEN), strict=True)
        )
    )
    layers = (
        Line("Representative", speeds, 100 * bins.representative[drawn], INK, marker="circle"),
        Line("Mean", speeds, 100 * bins.mean[drawn], BLUE, marker="square"),
        *curves,
    )
    caption = (
        f"{found.label}, at {found.height_m:g} m. A category suits where the representative turbulence is "
        "under its curve, Iref (0.75 V + 5.6) / V."
    )
    return Chart("Turbulence by speed", Axis("Wind speed", "m/s"), _INTENSITY, layers, caption)


def _sector_map(cells: engine.Intensities) -> HeatMap:
    sectors, bin_count = cells.counts.shape
    enough = cells.counts >= _LEAST_DRAWN
    shown = slice(_FIRST_DRAWN_BIN, max(np.flatnonzero(enough.any(axis=0)), default=_FIRST_DRAWN_BIN) + 1)
    return HeatMap(
        "Representative turbulence by sector and speed",
        Axis("Wind speed", "m/s", categories=tuple(f"{speed:g}" for speed in positions(bin_count)[shown])),
        Axis("Direction", categories=sector_labels(sectors)),
        100 * np.where(enough, cells.representative, np.nan)[:, shown],
        Axis("Turbulence intensity", "%"),
        digits=0,
        caption=f"Blank where there are under {_LEAST_DRAWN} values. A mast's wake raises a sector.",
    )


def _columns(first: Column) -> tuple[Column, ...]:
    return (
        first,
        Column("Values"),
        Column("Mean", "%", 1),
        Column("Deviation", "%", 1),
        Column("Representative", "%", 1, _REPRESENTATIVE),
    )


def _cells(groups: engine.Intensities, index: int) -> tuple[float, ...]:
    figures = (groups.mean, groups.deviation, groups.representative)
    return (int(groups.counts[index]), *(100 * float(figure[index]) for figure in figures))


def _sector_table(sectors: engine.Intensities) -> Table:
    rows = tuple(
        Row((label, *_cells(sectors, index)))
        for index, label in enumerate(sector_labels(sectors.counts.size))
    )
    caption = f"Turbulence intensity in winds of {SECTOR_SPEED_MS:g} m/s or more."
    return Table("Turbulence by sector", _columns(Column("Sector")), rows, caption)


def _speed_table(found: Turbulence) -> Table:
    limits = [Column(f"IEC {name}", "%", 1) for name in engine.CATEGORIES]
    irefs = np.array(list(engine.CATEGORIES.values()))
    rows = tuple(
        Row(
            (
                float(speed),
                *_cells(found.by_speed, speed),
                *100 * irefs * engine.normal_turbulence(speed, 1.0),
            ),
            strong=speed == REFERENCE_BIN,
        )
        for speed in np.flatnonzero(found.by_speed.counts).tolist()
    )
    caption = (
        "Turbulence intensity in bins 1 m/s wide, centred on whole speeds, beside each category's limit."
    )
    return Table(
        "Turbulence in each speed bin", (*_columns(Column("Speed", "m/s", 0)), *limits), rows, caption
    )
