"""How closely a distribution follows the measured histogram and moments."""

from typing import Literal, NamedTuple

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.distribution import Distribution, PerPeriod
from windapp.engine.tally.tally import Tally, ratio


class Score(NamedTuple):
    label: str
    help: str
    best: Literal["low", "high", "zero"]
    unit: str = ""
    digits: int = 4

    def badness(self, values: Floats) -> Floats:
        return np.abs(values) if self.best == "zero" else -values if self.best == "high" else values


_OVER = "Positive where the fit is above the measured value."
SCORES = {
    "rmse": Score("RMSE", "Root-mean-square error of the class frequencies, as shares of one.", "low"),
    "r2": Score("R²", "The share of the variation between class frequencies that the fit explains.", "high"),
    "r": Score("Correlation r", "Pearson correlation of measured and fitted class frequencies.", "high"),
    "chi2": Score("Chi-square", "Sum of (measured - fitted)² / fitted over the class frequencies.", "low"),
    "ks": Score("Kolmogorov-Smirnov D", "The largest gap between the cumulative frequencies.", "low"),
    "mean_error": Score("Mean error", f"Error in mean speed. {_OVER}", "zero", "%", 2),
    "std_error": Score("Deviation error", f"Error in standard deviation. {_OVER}", "zero", "%", 2),
    "power_error": Score("Power error", f"Error in power density. {_OVER}", "zero", "%", 2),
}


def class_shares(distribution: Distribution, tally: Tally) -> Floats:
    """The fitted share of each class, between the edges that the record's rounding gives it."""
    return np.diff(distribution.cdf(tally.columns.true_edges_ms[1:]), prepend=0.0)


def score(distribution: Distribution, tally: Tally) -> dict[str, Floats]:
    """Every one of `SCORES` for each period, over the classes from 0 to its highest occupied."""
    spanned = tally.spanned
    classes = spanned.sum(axis=1)
    measured, fitted = tally.histogram, class_shares(distribution, tally) * spanned
    error = measured - fitted
    squares = np.vecdot(error, error)
    measured_spread = (measured - 1 / classes[:, None]) * spanned
    fitted_spread = (fitted - (fitted.sum(axis=1) / classes)[:, None]) * spanned
    variation = np.vecdot(measured_spread, measured_spread)
    variation[variation < 1e-20] = 0
    reportable = (np.diff(tally.columns.true_edges_ms) > 0) & (error != 0)
    return {
        "rmse": np.sqrt(squares / classes),
        "r2": 1 - ratio(squares, variation),
        "r": ratio(
            np.vecdot(measured_spread, fitted_spread),
            np.sqrt(variation * np.vecdot(fitted_spread, fitted_spread)),
        ),
        "chi2": np.sum(error**2 / np.abs(fitted), axis=1, where=reportable),
        "ks": np.abs(np.cumsum(error, axis=1)).max(axis=1),
        "mean_error": 100 * (distribution.mean_ms / tally.mean_ms - 1),
        "std_error": 100 * (distribution.std_ms / tally.std_ms - 1),
        "power_error": 100 * (distribution.raw_moment(3) / tally.mean_cube - 1),
    }


def ks_critical(gap: PerPeriod, classes: PerPeriod) -> PerPeriod:
    """A fit is rejected at the 10% level where `gap` times the root of `classes` is above this."""
    return 0.8324905 - 0.199103 / classes**0.5 - 0.026511 * gap + 0.002725911 * gap**2
