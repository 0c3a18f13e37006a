"""The one fit to use, and why."""

import math
from typing import NamedTuple

from windapp.engine.fitting.fits import Failure, Fit
from windapp.engine.fitting.ranking import OVERALL
from windapp.engine.fitting.recommend import MANY_CALMS, Choice, recommend
from windapp.engine.tally.periods import WHOLE
from windapp.model.analysis import Analysis, cached
from windapp.model.results.fit.study import method_fits, ranked_fits
from windapp.model.results.fit.tallies import periods, resolution
from windapp.model.results.record.wording import share_text
from windapp.model.results.wind import is_predicted

_WORTH_SAYING_PERCENT = 1.0


class Recommendation(NamedTuple):
    fit: Fit
    reason: str  # one sentence, drawn from this record


def recommended(analysis: Analysis) -> Fit:
    """For the whole record."""
    return recommendation(analysis, WHOLE, 0).fit


@cached
def recommendation(analysis: Analysis, kind: str, period: int) -> Recommendation:
    ranked = ranked_fits(analysis, kind, period, OVERALL)
    calm_share, found = float(periods(analysis, kind).tally.calm_share[period]), resolution(analysis)
    if analysis.settings.calms == "hybrid" or is_predicted(analysis):
        calm_share = 0.0  # kept apart from every fit alike, or made by the regression
    choice = recommend(ranked, calm_share + found.floor_share, found.step.coarse)
    if choice.ground != "interval":
        return Recommendation(choice.fit, _by_rank(choice, ranked))

    traits = [f"{share_text(calm_share)} calms"] if calm_share > MANY_CALMS / 2 else []
    if found.floor_ms is not None:
        traits.append(f"{share_text(found.floor_share)} of readings at a sensor floor")
    if found.step.coarse:
        traits.append(found.step.label)
    used = "interval likelihood is used"
    harm = _harm(method_fits(analysis, kind, "mlm", "all")[period], choice.fit)
    why = f"{harm}, so {used}" if harm else f"{used}, since it takes each reading as a range of speeds"
    return Recommendation(choice.fit, f"With {' and '.join(traits)}, {why}: {_quality(choice.fit)}.")


def _harm(plain: Fit | Failure, chosen: Fit) -> str:
    """What the calms and the rounding do to the usual method, if they do clearly less to the chosen one."""
    for figure, score in (("mean", "mean_error"), ("power density", "power_error")):
        error = plain.scores[score] if isinstance(plain, Fit) else 0.0
        if abs(error) >= max(_WORTH_SAYING_PERCENT, 1.5 * abs(chosen.scores[score])):
            return (
                f"plain likelihood {'over' if error > 0 else 'under'}states the {figure} by {abs(error):.1f}%"
            )
    return ""


def _by_rank(choice: Choice, ranked: tuple[Fit, ...]) -> str:
    fit, first = choice.fit, ranked[0]
    if choice.ground == "only":
        return f"{fit.label} is the only fit: {_quality(fit)}."
    if choice.ground == "power":
        return (
            f"{first.label} ranks first but is {abs(first.scores['power_error']):.1f}% off in power density, "
            f"so {fit.label} is used: {_quality(fit)}."
        )
    return (
        f"{fit.label} ranks first of {len(ranked)} fits on histogram and power density together: "
        f"{_quality(fit)}."
    )


def _quality(fit: Fit) -> str:
    error, r2 = fit.scores["power_error"], fit.scores["r2"]
    power = f"its power density is {abs(error):.1f}% {'over' if error > 0 else 'under'} the measured one"
    if abs(error) < 0.05:
        built_in = "power density" in fit.method.matches
        power = f"it {'is built to keep' if built_in else 'keeps'} the measured power density"
    return (
        f"{power}, and its match to the histogram (R²) is {r2:.3f} out of 1" if math.isfinite(r2) else power
    )
