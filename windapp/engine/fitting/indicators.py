"""How well fits follow a measured figure across many periods."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.engine.fitting.ranking import places
from windapp.engine.tally.tally import ratio

ACCEPTABLE_RPE_PERCENT = 10
_GRADES = ((10, "excellent"), (20, "good"), (30, "fair"))


class Indicators(NamedTuple):
    periods: int  # those that were fitted, which are the ones counted
    acceptable_share: float  # of the periods whose relative error is acceptable
    mape: float  # %
    mabe: float
    rmse: float
    rrmse: float  # %
    r: float
    agreement: float

    @property
    def grade(self) -> str:
        return next((grade for limit, grade in _GRADES if self.rrmse < limit), "poor")


class StraightLine(NamedTuple):
    slope: float
    intercept: float
    r: float

    def at(self, x: Floats) -> Floats:
        return self.slope * x + self.intercept


def relative_errors(measured: Floats, fitted: Floats) -> Floats:
    """RPE [%], with the literature's sign: positive where the fit is too low."""
    return 100 * ratio(measured - fitted, measured)


def indicators(measured: Floats, fitted: Floats) -> Indicators | None:
    """None if no period was fitted."""
    known = np.isfinite(fitted) & (measured > 0)
    if not known.any():
        return None
    y, x = measured[known], fitted[known]
    sizes, rmse = np.abs(relative_errors(y, x)), float(np.sqrt(np.mean((y - x) ** 2)))
    line = regression(x, y, fewest=2)
    potential = np.sum(np.abs(x - y.mean()) + np.abs(y - y.mean()))
    return Indicators(
        periods=len(y),
        acceptable_share=float(np.mean(sizes <= ACCEPTABLE_RPE_PERCENT)),
        mape=float(sizes.mean()),
        mabe=float(np.abs(y - x).mean()),
        rmse=rmse,
        rrmse=float(100 * rmse / y.mean()),
        r=line.r if line else np.nan,
        agreement=float(1 - np.abs(x - y).sum() / potential) if np.ptp(y) > 0 else np.nan,
    )


def wins(badness: Floats) -> Ints:
    """Of fits x periods: how many periods each fit wins. Fits that tie all win."""
    return (places(badness) == 1).sum(axis=1)


def regression(x: Floats, y: Floats, fewest: int = 3) -> StraightLine | None:
    """Least squares of y on x, over the points where both are known. None if those fix no line."""
    known = np.isfinite(x) & np.isfinite(y)
    x, y = x[known], y[known]
    if len(x) < fewest or min(np.ptp(x), np.ptp(y)) < 1e-12:
        return None
    (xx, xy), (_, yy) = np.cov(x, y)
    return StraightLine(float(xy / xx), float(y.mean() - xy / xx * x.mean()), float(xy / np.sqrt(xx * yy)))
