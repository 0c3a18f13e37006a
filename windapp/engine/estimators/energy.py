"""Weibull estimators that keep the measured power density."""

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.special import log_gamma
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.estimators.method import USTA, Method
from windapp.engine.estimators.moments import OUT_OF_RANGE, l_moment_shape
from windapp.engine.estimators.solve import bisect_shape, golden_minimum
from windapp.engine.tally.tally import Tally

_TRIAL_SHAPES = np.geomspace(0.2, 60, 32)


def _wind_atlas(tally: Tally) -> Weibull:
    target = np.log(-np.log(tally.share_over(tally.mean_ms)))
    log_pattern = np.log(tally.mean_cube / tally.mean_ms**3)
    k = bisect_shape(lambda k: target - k / 3 * (log_gamma(1 + 3 / k) - log_pattern), len(tally))
    return Weibull.with_mean_cube(k, tally.mean_cube)


def _equivalent_energy(tally: Tally) -> Weibull:
    def squared_error(k: Floats) -> Floats:
        cumulative = Weibull.with_mean_cube(k, tally.mean_cube).cdf(tally.columns.true_edges_ms)
        return np.sum((np.diff(cumulative) - tally.histogram) ** 2, axis=1, where=tally.spanned)

    # A record with two regimes can have two minima, so look everywhere before closing in.
    best = np.argmin([squared_error(np.full(len(tally), k)) for k in _TRIAL_SHAPES], axis=0)
    inner = np.clip(best, 1, len(_TRIAL_SHAPES) - 2)
    k = golden_minimum(squared_error, _TRIAL_SHAPES[inner - 1], _TRIAL_SHAPES[inner + 1])
    found = (best == inner) & ((tally.histogram > 0).sum(axis=1) > 1)
    return Weibull.with_mean_cube(np.where(found, k, np.nan), tally.mean_cube)


def _weighted_moments(tally: Tally) -> Weibull:
    return Weibull.with_mean_cube(l_moment_shape(tally), tally.mean_cube)


WIND_ATLAS = Method(
    "wasp",
    "European Wind Atlas",
    "WAsP",
    _wind_atlas,
    "k and c keep the mean of v³ and the share of time above the measured mean speed.",
    "Energy yield, and comparison with WAsP. It fits the strong winds at the cost of the light ones.",
    "Troen and Petersen (1989), European Wind Atlas, Risø National Laboratory",
    matches=("power density",),
    failure=OUT_OF_RANGE,
)
EQUIVALENT_ENERGY = Method(
    "eem",
    "Equivalent energy",
    "EEM",
    _equivalent_energy,
    "k gives the least squared error in the class frequencies, while c keeps the mean of v³.",
    "The closest histogram among the Weibull curves that keep the power density.",
    "Azad, Rasul and Yusaf (2014), Energies 7, 3056-3085",
    matches=("power density",),
    failure="The speeds fill too few classes to fix k. Try narrower classes.",
)
WEIGHTED_MOMENTS = Method(
    "pwmbp",
    "Weighted moments, power density",
    "PWMBP",
    _weighted_moments,
    "k = -ln 2 / ln(1 - l2/l1), from the first two L-moments, while c keeps the mean of v³.",
    "A steady shape with the measured power density, and no search.",
    USTA,
    matches=("power density",),
    failure=OUT_OF_RANGE,
)
