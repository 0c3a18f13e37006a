"""The 50-year wind and the turbine class."""

from collections.abc import Iterator

import numpy as np

from windapp.engine.site.extremes import CLASSES, plotting_positions
from windapp.model.analysis import Analysis
from windapp.model.results.record.wording import counted, duration_text, stamp_text
from windapp.model.results.site.extremes import DESIGN_YEARS, Extremes, extremes, suggested_class
from windapp.pages.charts import Axis, Band, Chart, Layer, Line, Points
from windapp.pages.content import Block, Column, Figure, Figures, Row, Table
from windapp.pages.palette import BLUE, GREEN, INK, ORANGE, PINK, VERMILION, dash

_RETURN_YEARS = (2, 5, 10, 20, 50, 100)
_MOST_LISTED = 15


def extremes_page(analysis: Analysis) -> Iterator[Block]:
    found, suggested = extremes(analysis), suggested_class(analysis)
    speed_ms, low_ms, high_ms = found.return_level()
    count = found.maxima_ms.size
    basis = Figure(
        "Annual maxima",
        count,
        detail=f"{found.times[0].item().year} to {found.times[-1].item().year}",
    )
    if found.threshold_ms is not None:
        basis = Figure(
            "Storm threshold",
            found.threshold_ms,
            "m/s",
            1,
            detail=f"{count} storms in {counted(found.years, 'year')}",
        )
    yield Figures(
        (
            Figure(
                "50-year wind",
                speed_ms,
                "m/s",
                1,
                "The speed that has a chance of 1 in 50 of being exceeded in any one year.",
                f"at {found.height_m:g} m, steps of {duration_text(found.step_s)}",
                (low_ms, high_ms),
            ),
            Figure(
                "Highest fitted",
                float(found.maxima_ms.max()),
                "m/s",
                1,
                detail=f"at {found.height_m:g} m",
            ),
            basis,
            Figure(
                "Suggested class",
                suggested.name,
                help="Following IEC 61400-1: III, II and I withstand 37.5, 42.5 and 50 m/s; C, B, A and "
                "A+ ever more turbulence; S is a special design. This is no certification.",
                detail="following IEC 61400-1",
            ),
        )
    )
    yield from (*found.notes, *suggested.notes)
    yield _gumbel_chart(found)
    yield Table(
        "Wind speed by return period",
        (
            Column("Return period", "years"),
            *(Column(label, "m/s", 1) for label in ("Speed", "95% from", "95% to")),
        ),
        tuple(
            Row((years, *found.return_level(years)), strong=years == DESIGN_YEARS) for years in _RETURN_YEARS
        ),
        f"At {found.height_m:g} m. Gumbel location {found.gumbel.location_ms:.2f} m/s and scale "
        f"{found.gumbel.scale_ms:.2f} m/s, with {counted(found.gumbel.per_year, 'event')} a year.",
    )
    highest = np.argsort(-found.maxima_ms, kind="stable")[:_MOST_LISTED]
    yield Table(
        "The highest annual maxima" if found.method == "annual" else "The strongest storms",
        (Column("Time"), Column("Speed", "m/s", 1)),
        tuple(Row((stamp_text(found.times[row].item()), float(found.maxima_ms[row]))) for row in highest),
        f"At {found.height_m:g} m. Check these in the time series: one false reading moves the 50-year wind.",
    )


def _gumbel_chart(found: Extremes) -> Chart:
    gumbel, observed = found.gumbel, plotting_positions(found.maxima_ms.size)
    reduced = np.linspace(observed[0], max(float(gumbel.reduced_variate(100)), observed[-1]), 30)
    design = gumbel.reduced_variate(np.array([DESIGN_YEARS], dtype=np.float64))
    low_ms, high_ms = gumbel.interval_ms(reduced)
    reached = [
        (name, vref_ms) for name, vref_ms in CLASSES.items() if vref_ms <= max(high_ms[-1], CLASSES["III"])
    ]
    events = "Annual maxima" if found.method == "annual" else "Storm peaks"
    layers: tuple[Layer, ...] = (
        Band("95% interval", reduced, low_ms, high_ms, BLUE),
        Line("Gumbel fit", reduced, gumbel.speed_ms(reduced), BLUE),
        *(
            Line(
                f"Class {name}",
                reduced[[0, -1]],
                np.full(2, vref_ms),
                (GREEN, ORANGE, PINK)[index],
                dash(index + 1),
            )
            for index, (name, vref_ms) in enumerate(reached)
        ),
        Points(events, observed, np.sort(found.maxima_ms), INK),
        Points("50-year wind", design, gumbel.speed_ms(design), VERMILION, "diamond"),
    )
    caption = (
        f"{events} at {found.height_m:g} m lie along a straight line where the Gumbel distribution holds. "
        "Rarer winds are to the right."
    )
    return Chart(
        "Gumbel plot", Axis("Reduced variate, −ln(−ln F)"), Axis("Wind speed", "m/s"), layers, caption
    )
