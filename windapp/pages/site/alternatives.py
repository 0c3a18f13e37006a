"""The yield from each fitted distribution, and of other turbines and hub heights."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windapp.base.notes import Action, Note
from windapp.model.analysis import Analysis
from windapp.model.results.site.alternatives import FitYields, Option, fit_yields, options
from windapp.model.results.site.base import warnings_of
from windapp.model.results.site.energy import Yield, energy_yield
from windapp.model.results.site.turbines import ADD_CURVE
from windapp.pages.charts import Axis, Bars, Chart, Line
from windapp.pages.content import Block, Buttons, Column, Row, Table
from windapp.pages.fit.style import method_style
from windapp.pages.palette import colour, dash, marker
from windapp.pages.site.parts import ENERGY, energy_digits, horizon_text, subject


def fits_page(analysis: Analysis) -> Iterator[Block]:
    result = energy_yield(analysis)
    yield from warnings_of(result.notes)
    found = analysis.later(fit_yields)
    if found is None:
        yield Note("Fitting the distributions…")
        return
    basis = "Time series" if analysis.record.table is None else "Frequency table"
    yield _fits_table(result, found, basis)
    if result.gross_mwh > 0:
        bars = tuple(
            Bars(
                "",
                np.array([float(index)]),
                np.array([_difference_pct(result, gross_mwh)]),
                0.6,
                method_style(fit.method.id, fit.subset).colour,
                fit.key,
            )
            for index, (fit, gross_mwh) in enumerate(found.rows)
        )
        yield Chart(
            "What the choice of estimator costs",
            Axis("Estimator", categories=tuple(row.fit.abbreviation for row in found.rows)),
            Axis("Difference in yield", "%"),
            bars,
            f"Gross yield from each fitted distribution, against that from the {basis.lower()}. Above zero, "
            "the fit promises too much.",
        )


def _difference_pct(result: Yield, gross_mwh: float) -> float:
    return 100 * (gross_mwh / result.gross_mwh - 1) if result.gross_mwh > 0 else np.nan


def _fits_table(result: Yield, found: FitYields, basis: str) -> Table:
    rows = [
        Row(
            (
                fit.label,
                fit.k,
                fit.c,
                gross_mwh,
                gross_mwh - result.gross_mwh,
                _difference_pct(result, gross_mwh),
            ),
            fit.key,
            method_style(fit.method.id, fit.subset).colour,
        )
        for fit, gross_mwh in found.rows
    ]
    digits = energy_digits(result.gross_mwh)
    columns = (
        Column("Yield from"),
        Column("Shape k", digits=3),
        Column("Scale c", "m/s", 3),
        Column("Gross yield", ENERGY, digits),
        Column("Difference", ENERGY, digits),
        Column("Difference", "%", 2),
    )
    carried = ", then carried to the hub" if found.fitted_at_m != result.hub_height_m else ""
    caption = (
        f"{subject(result)}. Each distribution is fitted at {found.fitted_at_m:g} m to the wind that the "
        f"yield rests on, with each month weighted by its length{carried}, and taken at the mean air density."
    )
    first = Row((basis, None, None, result.gross_mwh, None, None), strong=True)
    return Table("Yield from each fitted distribution", columns, (first, *rows), caption)


def turbines_page(analysis: Analysis) -> Iterator[Block]:
    result = energy_yield(analysis)
    yield from warnings_of(result.notes)
    found = analysis.later(options)
    if found is None:
        yield Note("Comparing the turbines…")
        return
    said = {_without_numbers(note) for note in warnings_of(result.notes)}
    for note in warnings_of(*(option.notes for option in reversed(found))):
        if _without_numbers(note) not in said:
            said.add(_without_numbers(note))
            yield replace(note, text=f"For the other turbines and heights compared: {note.text}")
    yield _options_table(analysis, result, found)
    lines = []
    for index, turbine in enumerate(dict.fromkeys(option.turbine for option in found)):
        points = [
            (one.hub_height_m, 100 * one.capacity_factor)
            for one in found
            if one.turbine == turbine and one.capacity_factor is not None
        ]
        if points:
            heights_m, factors = np.array(points).T
            lines.append(
                Line(
                    turbine.name, heights_m, factors, colour(index), dash(index), marker(index), turbine.name
                )
            )
    if lines:
        caption = "Net of the same losses. A large rotor on a small generator raises the capacity factor."
        yield Chart(
            "Capacity factor by hub height",
            Axis("Hub height", "m"),
            Axis("Capacity factor", "%"),
            tuple(lines),
            caption,
        )
    yield Buttons((ADD_CURVE,))


def _without_numbers(note: Note) -> str:
    """Most warnings come again at every height, with only their numbers changed."""
    return re.sub(r"(?<!\w)[\d.,]+(?= m\b|%)", "", note.text)


def _options_table(analysis: Analysis, result: Yield, found: tuple[Option, ...]) -> Table:
    rows = []
    for one in found:
        turbine, capacity_pct = (
            one.turbine,
            None if one.capacity_factor is None else 100 * one.capacity_factor,
        )
        used = (turbine, one.hub_height_m) == (result.turbine, result.hub_height_m)
        use = Action(
            "Use this turbine and height", {"turbine": turbine.name, "hub_height_m": one.hub_height_m}
        )
        cells = (
            turbine.name,
            turbine.rotor_diameter_m,
            one.hub_height_m,
            one.mean_ms,
            one.gross_mwh,
            one.net_mwh,
            one.p90_mwh,
            capacity_pct,
        )
        rows.append(
            Row(
                cells,
                turbine.name,
                strong=used,
                reason=one.reason,
                actions=() if used or one.reason else (use,),
            )
        )
    digits = energy_digits(
        min((abs(one.gross_mwh) for one in found if one.gross_mwh), default=result.gross_mwh)
    )
    columns = (
        Column("Turbine"),
        Column("Rotor", "m", -4),
        Column("Hub", "m", -4),
        Column("Mean speed", "m/s"),
        *(Column(label, ENERGY, digits) for label in ("Gross", "Net (P50)", "P90")),
        Column("Capacity factor", "%", 1),
    )
    caption = f"P90: {horizon_text(analysis.settings.horizon_years)}. The choice in use is in bold."
    return Table("Turbines and hub heights compared", columns, tuple(rows), caption)
