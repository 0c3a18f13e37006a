"""For the Summary page: the chain from the measurements to the P90."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Action, Note
from windapp.model.analysis import Analysis
from windapp.model.results.record.effects import cleaning
from windapp.model.results.record.wording import counted
from windapp.model.results.site.base import site_wind, warnings_of
from windapp.model.results.site.climate import CHOOSE_REFERENCE, climate
from windapp.model.results.site.energy import energy_yield
from windapp.model.results.site.height import hub_height_actions
from windapp.model.results.site.uncertainty import uncertainty
from windapp.pages.content import Block, Buttons, Figure, Figures
from windapp.pages.site.energy import yield_figures
from windapp.pages.site.parts import ENERGY

_YIELD_STEPS = ("Gross", "Net (P50)", "P90")


def chain(analysis: Analysis) -> Iterator[Block]:
    """The steps, then every warning that touches them, then the way on."""
    series, correction = climate(analysis)
    steps = [*_measured_steps(analysis), _long_term_step(analysis)]
    onward = [CHOOSE_REFERENCE] if correction is None and series.times is not None else []
    notes = list(warnings_of(series.notes))
    if analysis.settings.hub_height_m is None:
        steps += _untaken_steps("not given")
        notes.append(
            Note(
                "Enter a hub height to go on to the yield.", actions=(*hub_height_actions(analysis), *onward)
            )
        )
        onward = []
    else:
        try:
            result = energy_yield(analysis)
        except WindappError as error:
            steps += _untaken_steps("not possible")
            notes.append(
                Note(str(error), "warning" if isinstance(error, MissingInput) else "error", error.actions)
            )
        else:
            help = f"{result.label}. Each calendar month counts by its length."
            steps.append(
                Figure("Hub height", result.mean_ms, "m/s", help=help, detail=f"at {result.hub_height_m:g} m")
            )
            steps += [
                replace(one, label=label)
                for one, label in zip(yield_figures(analysis), _YIELD_STEPS, strict=True)
            ]
            notes = list(
                warnings_of(
                    notes, result.notes, uncertainty(analysis).warnings(analysis.settings.horizon_years)
                )
            )
            onward.insert(0, Action("See the yield", page="yield"))
    yield Figures(tuple(steps), chain=True)
    yield from notes
    if onward:
        yield Buttons(tuple(onward))


def _measured_steps(analysis: Analysis) -> list[Figure]:
    own = site_wind(analysis)
    height = f"at {own.height_m:g} m"
    if analysis.record.table is not None:
        mean_ms = float(np.average(own.speed_ms, weights=own.weights))
        return [
            Figure("Measured", mean_ms, "m/s", detail=height),
            Figure("Cleaned", None, detail="not for a table"),
        ]
    total = cleaning(analysis).total
    excluded = total.before.size - total.after.size
    return [
        Figure(
            "Measured", total.before.mean_ms, "m/s", help=f"The mean of {own.label} as read.", detail=height
        ),
        Figure(
            "Cleaned",
            total.after.mean_ms,
            "m/s",
            help="Without the values that flags exclude.",
            detail=f"{excluded:,} excluded" if excluded else "none excluded",
        ),
    ]


def _long_term_step(analysis: Analysis) -> Figure:
    correction = climate(analysis).correction
    if correction is None:
        return Figure(
            "Long-term",
            None,
            detail="no reference" if analysis.settings.reference is None else "not possible",
        )
    help = f"Corrected to {correction.reference_name}. Each calendar month counts by its length."
    return Figure("Long-term", correction.mean_ms, "m/s", help=help, detail=counted(correction.years, "year"))


def _untaken_steps(why: str) -> list[Figure]:
    return [
        Figure("Hub height", None, detail=why),
        *(Figure(label, None, ENERGY, detail="not yet") for label in _YIELD_STEPS),
    ]
