"""Which fit is best. Arrays are fits x periods, and a fit that failed has no rank."""

from collections.abc import Sequence

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.fitting.fits import Fits
from windapp.engine.fitting.scores import SCORES

OVERALL = "overall"
RANKINGS = {OVERALL: "Overall"} | {name: score.label for name, score in SCORES.items()}
TIED_POWER_PERCENT = 0.5
ACCEPTED_POWER_PERCENT = 5.0


def ranking_rule(by: str) -> str:
    if by == OVERALL:
        return (
            "Ranked by the mean of two ranks: histogram RMSE and size of the power error. "
            f"Power errors under {TIED_POWER_PERCENT:g}% tie, and RMSE breaks ties."
        )
    order = {"low": "lowest", "high": "highest", "zero": "nearest to zero"}[SCORES[by].best]
    return f"Ranked by {SCORES[by].label}, {order} first. RMSE breaks ties."


def places(badness: Floats) -> Floats:
    """1 for the lowest. Values that differ only by rounding error share the better place."""
    beaten_by = (badness[None, :, :] < badness[:, None, :] - 1e-9).sum(axis=1)
    return np.where(np.isnan(badness), np.nan, beaten_by + 1.0)


def ranks(fits: Sequence[Fits], by: str = OVERALL) -> Floats:
    def badness(name: str) -> Floats:
        return SCORES[name].badness(np.array([fit.score(name) for fit in fits]))

    by_rmse = places(badness("rmse"))
    if by == OVERALL:
        first = by_rmse + places(np.maximum(badness("power_error"), TIED_POWER_PERCENT))
    else:
        first = places(np.nan_to_num(badness(by), nan=np.inf, posinf=np.inf))
    return places(first + by_rmse / (len(fits) + 1))
