"""The density of the air, and what each source would give."""

from collections.abc import Iterator

import numpy as np

from windapp.base.notes import Action
from windapp.engine.site.air import STANDARD_DENSITY_KGM3
from windapp.model.analysis import Analysis
from windapp.model.results.site.air import air_density_at, measurement_height_m
from windapp.model.results.site.weather import GIVE_ELEVATION
from windapp.pages.charts import Axis, Chart, Line
from windapp.pages.content import Block, Buttons, Cell, Column, Figure, Figures, Row, Table, Text
from windapp.pages.palette import BLUE, MUTED, VERMILION
from windapp.pages.site.parts import MONTH_AXIS, positions

_SOURCES = {
    "measured": ("Measured", "Needs temperature and pressure"),
    "elevation": ("From elevation", "Needs the elevation"),
    "standard": ("Standard", ""),
    "constant": ("Constant", "Not given"),
}


def air_page(analysis: Analysis) -> Iterator[Block]:
    own_m, hub_m = measurement_height_m(analysis), analysis.settings.hub_height_m
    heights_m = list(dict.fromkeys((own_m, hub_m or own_m)))
    densities = [air_density_at(analysis, height_m) for height_m in heights_m]
    air = densities[-1]
    yield Figures(
        (
            *(
                Figure(
                    f"Air density at {one.height_m:g} m",
                    one.mean_kgm3,
                    "kg/m³",
                    3,
                    one.detail,
                    _SOURCES[one.method][0].lower(),
                )
                for one in densities
            ),
            Figure(
                "Against standard air",
                100 * (air.mean_kgm3 / STANDARD_DENSITY_KGM3 - 1),
                "%",
                1,
                "The wind's power is in proportion to the density. Power curves hold for 1.225 kg/m³.",
                f"at {air.height_m:g} m",
            ),
        )
    )
    yield from air.notes
    yield Text(air.detail)
    if air.by_month_kgm3 is not None:
        lines = [
            Line(f"At {one.height_m:g} m", positions(12), one.by_month_kgm3, colour, marker=marker)  # type: ignore[arg-type]
            for one, colour, marker in zip(densities, (BLUE, VERMILION), ("circle", "square"), strict=False)
        ]
        standard = Line("Standard", np.array([0.0, 11.0]), np.full(2, STANDARD_DENSITY_KGM3), MUTED, "dash")
        caption = "All years pooled, and carried to each height at a lapse rate of 6.5 °C per km."
        yield Chart(
            "Air density by month", MONTH_AXIS, Axis("Air density", "kg/m³"), (standard, *lines), caption
        )
    table = _sources_table(analysis, heights_m, air.method)
    yield table
    if any(row.reason == _SOURCES["elevation"][1] for row in table.rows) and air.method == "measured":
        yield Buttons((GIVE_ELEVATION,))


def _sources_table(analysis: Analysis, heights_m: list[float], used: str) -> Table:
    rows = []
    for source, (label, lack) in _SOURCES.items():
        found = [air_density_at(analysis.supposing(air_density_source=source), z) for z in heights_m]
        use = Action("Use this source", {"air_density_source": source})
        if found[0].method == source:
            cells: tuple[Cell, ...] = (label, *(one.mean_kgm3 for one in found))
            rows.append(Row(cells, strong=source == used, actions=() if source == used else (use,)))
        else:
            rows.append(Row((label, *[None] * len(found)), reason=lack))
    columns = (Column("Source"), *(Column(f"At {height_m:g} m", "kg/m³", 3) for height_m in heights_m))
    return Table("Air density from each source", columns, tuple(rows), "The source in use is in bold.")
