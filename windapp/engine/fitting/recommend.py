"""The rule that picks one fit."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from windapp.engine.fitting.fits import Fit
from windapp.engine.fitting.ranking import ACCEPTED_POWER_PERCENT

MANY_CALMS = 0.01
_RMSE_ALLOWANCE = 1.25

RULE = (
    f"The recommended fit is the best overall among those within {ACCEPTED_POWER_PERCENT:g}% of the measured "
    "power density, or among all if none is. Where calms or a sensor floor take over "
    f"{MANY_CALMS:.0%} of the time, or speeds are coarsely rounded, interval likelihood is preferred if "
    f"it is among them and its RMSE is at most {_RMSE_ALLOWANCE:g} times the best one's. "
    "Hybrid calms and those of a predicted record do not count."
)


class Choice(NamedTuple):
    fit: Fit
    ground: Literal["only", "best", "power", "interval"]


def keeps_power(fit: Fit) -> bool:
    return abs(fit.scores["power_error"]) <= ACCEPTED_POWER_PERCENT


def recommend(ranked: Sequence[Fit], calm_share: float, coarse: bool) -> Choice:
    """`ranked` is in overall order, and `calm_share` includes a sensor floor."""
    if len(ranked) == 1:
        return Choice(ranked[0], "only")
    candidates = [fit for fit in ranked if keeps_power(fit)] or ranked
    best = candidates[0]
    if calm_share > MANY_CALMS or coarse:
        for fit in candidates:
            if fit.key == "iml/all" and fit.scores["rmse"] <= _RMSE_ALLOWANCE * best.scores["rmse"]:
                return Choice(fit, "interval")
    return Choice(best, "best" if best is ranked[0] else "power")
