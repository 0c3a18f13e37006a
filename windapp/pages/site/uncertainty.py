"""The yield's uncertainty, and the exceedance curve."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windapp.base.notes import Note
from windapp.engine.site.energy import LINEAR_SHORTFALL
from windapp.model.analysis import Analysis
from windapp.model.results.record.wording import counted
from windapp.model.results.site.base import warnings_of
from windapp.model.results.site.energy import Yield, energy_yield
from windapp.model.results.site.uncertainty import HORIZONS_YEARS, LEVELS, Uncertainty, uncertainty
from windapp.pages.charts import Axis, Chart, Line
from windapp.pages.content import Block, Column, Figure, Figures, Row, Table
from windapp.pages.palette import colour, dash
from windapp.pages.site.parts import ENERGY, energy_digits, horizon_text, subject

_TAIL = (
    " Under half of the P50, where P50 (1 − z σ) would run down to nothing, "
    "the yield is taken as P50 exp(0.5 − z σ) / 2."
)


def uncertainty_page(analysis: Analysis) -> Iterator[Block]:
    result, spread, years = energy_yield(analysis), uncertainty(analysis), analysis.settings.horizon_years
    digits = energy_digits(result.gross_mwh)
    levels = (
        Figure(
            f"P{level}",
            spread.exceeded_mwh(level, years),
            ENERGY,
            digits,
            f"Exceeded with a probability of {level}%.",
            horizon_text(years),
        )
        for level in LEVELS
    )
    yield Figures(
        (*levels, Figure("Uncertainty", 100 * spread.sigma(years), "%", 1, detail="one standard deviation"))
    )
    yield from warnings_of(result.notes)
    yield from (replace(note, actions=()) for note in spread.warnings(years))
    yield _exceedance_chart(result, spread)
    yield Table(
        "Yield by probability of exceedance",
        (
            Column("Mean over"),
            Column("Uncertainty", "%", 1),
            *(Column(f"P{level}", ENERGY, digits) for level in LEVELS),
        ),
        tuple(
            Row(
                (
                    counted(ahead, "year"),
                    100 * spread.sigma(ahead),
                    *(spread.exceeded_mwh(level, ahead) for level in LEVELS),
                ),
                key=str(ahead),
                strong=ahead == years,
            )
            for ahead in HORIZONS_YEARS
        ),
        f"Net yield of {subject(result)}. P90 is exceeded with a probability of 90%."
        + _TAIL * (spread.exceeded_mwh(99, 1) < (1 - LINEAR_SHORTFALL) * spread.p50_mwh),
    )
    yield _sources_table(spread, years)
    if any(source.basis.startswith("Default") for source in spread.sources):
        yield Note(
            "The defaults are typical values, not findings about this site. "
            "Replace them with your own before signing."
        )


def _exceedance_chart(result: Yield, spread: Uncertainty) -> Chart:
    levels = np.arange(1.0, 100.0)
    lines = tuple(
        Line(
            horizon_text(years).capitalize(),
            np.array([spread.exceeded_mwh(level, years) for level in levels]),
            levels,
            colour(index),
            dash(index),
            key=str(years),
        )
        for index, years in enumerate(HORIZONS_YEARS)
    )
    caption = f"{subject(result)}. One year may stray further than the mean of many."
    return Chart(
        "Exceedance curve",
        Axis("Net yield", ENERGY),
        Axis("Probability of exceeding", "%", 0, 100),
        lines,
        caption,
    )


def _sources_table(spread: Uncertainty, years: int) -> Table:
    rows = [
        Row((label, None if of_speed is None else 100 * of_speed, 100 * of_energy, basis))
        for label, of_speed, of_energy, basis in (*spread.sources, spread.ahead(years))
    ]
    total = Row(("Combined", None, 100 * spread.sigma(years), "Root sum of squares"), strong=True)
    columns = (Column("Source"), Column("In speed", "%", 1), Column("In energy", "%", 1), Column("Basis"))
    caption = (
        f"One standard deviation each. Here 1% in speed is {spread.sensitivity:.2f}% in energy, "
        "found by scaling every speed."
    )
    return Table("Sources of uncertainty", columns, (*rows, total), caption)
