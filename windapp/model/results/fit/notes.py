"""What an engineer should know about a record before trusting its fit."""

from collections.abc import Iterator

import numpy as np

from windapp.base.notes import Action, Note, warning
from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.fitting.fits import Fit
from windapp.engine.fitting.ranking import ACCEPTED_POWER_PERCENT
from windapp.engine.fitting.recommend import MANY_CALMS, keeps_power
from windapp.engine.tally.periods import WHOLE
from windapp.engine.tally.tally import Tally
from windapp.model.analysis import Analysis
from windapp.model.results.fit.tallies import periods, resolution, sample, source
from windapp.model.results.record.wording import counted, listed, share_text

_FEW_VALUES = 200
_POOR_R2 = 0.9
_HYBRID = Action("Use hybrid calms", {"calms": "hybrid"})


def record_notes(analysis: Analysis, kind: str = WHOLE, period: int = 0) -> Iterator[Note]:
    tally = periods(analysis, kind).tally.periods([period])
    yield from source(analysis).notes
    if tally.total[0] > 0:
        yield from _size_notes(tally)
        yield from _calm_notes(analysis, float(tally.calm_share[0]))
    table = analysis.record.table
    if table is None:
        yield from _resolution_notes(analysis)
        if impossible := sample(analysis).impossible:
            yield warning(f"{counted(impossible, 'negative or infinite speed')} could not be used.")
    elif table.class_means_ms is None:
        yield Note(
            "The table gives no class means, so each class stands at its centre. That overstates the "
            "deviation and the power density a little. Interval likelihood does not depend on it."
        )


def fit_notes(analysis: Analysis, fit: Fit) -> Iterator[Note]:
    """Warnings about the recommended fit."""
    if not keeps_power(fit):
        yield warning(
            f"No chosen fit is within {ACCEPTED_POWER_PERCENT:g}% of the measured power density.",
            *_adding(analysis, "Add the Wind Atlas method", "wasp"),
        )
    if fit.scores["r2"] < _POOR_R2:
        many_calms = periods(analysis, WHOLE).tally.calm_share[0] > MANY_CALMS
        yield warning(
            f"The recommended curve follows the histogram poorly (R² {fit.scores['r2']:.2f}). The record may "
            "be too short, or hold many calms, two wind regimes or faulty readings.",
            *_adding(analysis, "Try the mixture and maximum entropy", "mix2", "mep"),
            *([_HYBRID] if many_calms and analysis.settings.calms != "hybrid" else []),
        )


def _adding(analysis: Analysis, label: str, *method_ids: str) -> tuple[Action, ...]:
    present = analysis.settings.methods
    missing = tuple(method_id for method_id in method_ids if method_id not in present)
    return (Action(label, {"methods": present + missing}),) if missing else ()


def _size_notes(tally: Tally) -> Iterator[Note]:
    if tally.count[0] < _FEW_VALUES:
        yield warning(f"With only {counted(tally.count[0], 'value')}, k and c are very uncertain.")
    elif tally.rows is not None and tally.mean_cube[0] > 0:
        top = np.flatnonzero(tally.weights[0] > 0)[-1]
        speed_ms = tally.speeds_ms[0, top]
        share = tally.shares[0, top] * speed_ms**3 / tally.mean_cube[0]
        if share > 0.1 and tally.shares[0, top] < 0.01 and speed_ms > 5 * tally.mean_ms[0]:
            yield warning(
                f"The highest speed, {speed_ms:.1f} m/s, holds {share_text(share)} of the power density. "
                "Check that it is real."
            )


def _calm_notes(analysis: Analysis, calm_share: float) -> Iterator[Note]:
    if not MANY_CALMS < calm_share < 1:
        return
    calms = f"{share_text(calm_share)} of the values are calms."
    methods = (METHODS[method_id] for method_id in analysis.settings.methods)
    dropping = [method.abbreviation for method in methods if not method.takes_calms]
    if analysis.settings.calms == "hybrid":
        yield Note(f"{calms} Each fit keeps them as a share of the time at zero; k and c describe the rest.")
    elif dropping:
        yield Note(
            f"{calms} Methods that leave them out ({listed(dropping)}) overstate the mean by about "
            f"{share_text(1 / (1 - calm_share) - 1)}.",
            actions=(_HYBRID,),
        )


def _resolution_notes(analysis: Analysis) -> Iterator[Note]:
    found = resolution(analysis)
    if found.step.coarse:
        calms = (
            f", and a calm for anything under {found.calm_limit_ms:.2f} m/s" if found.calm_limit_ms else ""
        )
        yield Note(
            f"Speeds were reported in {found.step.label}, so each stands for half a step either side{calms}. "
            "Class edges follow that rounding."
        )
    yield from floor_notes(analysis)


def floor_notes(analysis: Analysis) -> Iterator[Note]:
    found = resolution(analysis)
    if found.floor_ms is not None:
        threshold_ms = float(np.ceil(found.floor_ms * 1000 - 1e-4) / 1000)
        yield Note(
            f"{share_text(found.floor_share)} of the readings are {found.floor_ms:.3g} m/s, the lowest: "
            "a sensor's way of saying calm. Interval likelihood takes them as calms, and the other methods "
            "as wind.",
            "warning" if found.floor_share > MANY_CALMS else "info",
            (Action(f"Count {threshold_ms:g} m/s as calm", {"calm_threshold_ms": threshold_ms}),),
        )
