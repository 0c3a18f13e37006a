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
from windapp.model.results.fit.study import method_fits
from windapp.model.results.fit.tallies import periods, resolution, sample, source
from windapp.model.results.record.flag_notes import coverage_notes, flag_notes
from windapp.model.results.record.wording import counted, listed, share_text
from windapp.model.results.site.base import warnings_of
from windapp.model.results.wind import is_predicted, wind

_FEW_VALUES = 200
_POOR_R2 = 0.9
_TILTED_PERCENT = 10
_HYBRID = Action("Use hybrid calms", {"calms": "hybrid"})


def record_notes(analysis: Analysis, kind: str = WHOLE, period: int = 0) -> Iterator[Note]:
    tally = periods(analysis, kind).tally.periods([period])
    yield from source(analysis).notes
    yield from warnings_of(flag_notes(analysis))
    if kind == WHOLE and not is_predicted(analysis):
        yield from warnings_of(coverage_notes(analysis))
    if tally.total[0] > 0:
        yield from _size_notes(tally)
        yield from _calm_notes(analysis, float(tally.calm_share[0]))
        yield from _graphical_notes(analysis, kind, period, tally)
    table = analysis.record.table
    if table is None:
        yield from _resolution_notes(analysis)
        if set(analysis.settings.subsets) - {"all"}:
            yield from halving_warnings(analysis)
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


def halving_warnings(analysis: Analysis) -> Iterator[Note]:
    """Classes narrower than the rounding beat against it: the odd ones may hold only the strong winds."""
    step, width_ms = resolution(analysis).step, analysis.settings.class_width_ms
    if width_ms < 0.9 * step.size_ms:
        wider_ms = float(np.ceil(step.size_ms - 1e-9))
        yield warning(
            f"Classes of {width_ms:g} m/s are narrower than the rounding ({step.label}), so many are empty, "
            "and the odd and even ones may be far from fair halves of the record.",
            Action(f"Use classes of {wider_ms:g} m/s", {"class_width_ms": min(wider_ms, 5.0)}),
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
    calms = f"{share_text(calm_share)} of the values are calms"
    calms += ", among them any that the regression would put below zero." if is_predicted(analysis) else "."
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


def _graphical_notes(analysis: Analysis, kind: str, period: int, tally: Tally) -> Iterator[Note]:
    """The method can be wrong by a factor, which looks like a fault unless its cause is given."""
    if "gm" not in analysis.settings.methods or "all" not in analysis.settings.subsets:
        return
    error = method_fits(analysis, kind, "gm", "all").score("power_error")[period]
    if abs(error) > _TILTED_PERCENT:
        text = (
            f"The graphical method is {abs(error):.0f}% off in power density. Its line gives each class the "
            "same weight, so the few readings at either end tilt it"
        )
        windy = tally.without_calms
        if windy.rows is None:
            yield Note(f"{text}.")
            return
        counts = windy.by_class(windy.rows)[0].round()
        lowest, highest = counts[counts > 0][[0, -1]]
        yield Note(
            f"{text}: calms apart, the lowest class holds {lowest:,.0f} and the highest {highest:,.0f}."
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
        threshold_ms = float(np.ceil(found.floor_ms / wind(analysis).calm_factor * 1000 - 1e-4) / 1000)
        yield Note(
            f"{share_text(found.floor_share)} of the readings are {found.floor_ms:.3g} m/s, the lowest: "
            "a sensor's way of saying calm. Interval likelihood takes them as calms, and the other methods "
            "as wind.",
            "warning" if found.floor_share > MANY_CALMS else "info",
            (Action(f"Count {threshold_ms:g} m/s as calm", {"calm_threshold_ms": threshold_ms}),),
        )
