"""Maximum likelihood, taking each reading as the interval of speeds that it stands for.

A Weibull is written as z = k ln(v/m) + b, with F = 1 - exp(-e^z), where the likelihood is concave.
"""

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.engine.distributions.special import log_gamma
from windapp.engine.distributions.weibull import Weibull, WeibullMixture
from windapp.engine.estimators.method import Method
from windapp.engine.estimators.moments import l_moment_shape
from windapp.engine.estimators.solve import minimise
from windapp.engine.tally.tally import Tally

# The first regime's share, then each regime's k and c as multiples of the single Weibull's.
_MIXTURE_STARTS = ((0.5, 1.5, 0.6, 1.5, 1.3), (0.2, 1.0, 0.4, 1.2, 1.1), (0.7, 1.5, 0.95, 0.8, 1.1))
_LEAST_REGIME_SHARE = 0.005
_NARROWEST_REGIME_K = 50
# A regime that settles on a pile of light winds can take a k so low that its tail holds any power at all.
_MOST_POWER_RATIO = 1.5


class _Intervals:
    def __init__(self, tally: Tally) -> None:
        lower, upper, self.shares = tally.intervals()
        self._from_zero = lower <= 0
        self._log_lower = np.log(np.where(self._from_zero, 1.0, lower))
        self._log_upper = np.log(upper)
        self._log_mean = np.log(tally.mean_ms)[:, None]
        self.occupied = (self.shares > 0).sum(axis=1)

    def terms(self, k: Floats, b: Floats, periods: Ints) -> tuple[Floats, Floats, Floats]:
        """ln of each interval's probability, and its first and second derivatives by k and b."""
        low, high = self._log_lower - self._log_mean[periods], self._log_upper - self._log_mean[periods]
        before = np.where(self._from_zero, 0.0, np.exp(np.minimum(k[:, None] * low + b[:, None], 200)))
        after = np.exp(np.clip(k[:, None] * high + b[:, None], -200, 200))
        within = np.maximum(after - before, 1e-100)
        odds = 1 / np.expm1(within)
        bend = odds * (1 + odds)
        within_k = after * high - before * low
        by_k, by_b = odds * within_k - before * low, odds * within - before
        by_kk = odds * (after * high**2 - before * low**2) - before * low**2 - bend * within_k**2
        by_kb, by_bb = by_k - bend * within_k * within, by_b - bend * within**2
        return -before - np.log1p(odds), np.array([by_k, by_b]), np.array([[by_kk, by_kb], [by_kb, by_bb]])

    def negated_mean(
        self, terms: tuple[Floats, Floats, Floats], periods: Ints, allowed: np.ndarray
    ) -> tuple[Floats, Floats, Floats]:
        value, gradient, hessian = (-np.vecdot(term, self.shares[periods]) for term in terms)
        return np.where(allowed, value, np.inf), gradient.T, hessian.T


def _single(tally: Tally, intervals: _Intervals) -> Floats:
    def objective(trial: Floats, periods: Ints) -> tuple[Floats, Floats, Floats]:
        k, b = trial.T
        return intervals.negated_mean(intervals.terms(k, b, periods), periods, k > 0)

    # Start where no reading is so far out that Newton's steps would crawl.
    highest = np.where(tally.weights > 0, tally.speeds_ms, 0.0).max(axis=1)
    k = np.minimum(l_moment_shape(tally), 6 / np.log(highest / tally.mean_ms))
    k = np.where(intervals.occupied >= 3, k, np.nan)
    return minimise(objective, np.stack([k, k * log_gamma(1 + 1 / k)], axis=1))[0]


def _weibull(tally: Tally) -> Weibull:
    k, b = _single(tally, _Intervals(tally)).T
    return Weibull(k, tally.mean_ms * np.exp(-b / k))


def _mixture(tally: Tally) -> WeibullMixture:
    intervals = _Intervals(tally)

    def objective(trial: Floats, periods: Ints) -> tuple[Floats, Floats, Floats]:
        logit, k1, b1, k2, b2 = trial.T
        share = 1 / (1 + np.exp(-logit[:, None]))
        log1, slope1, bend1 = intervals.terms(k1, b1, periods)
        log2, slope2, bend2 = intervals.terms(k2, b2, periods)
        log1, log2 = log1 + np.log(share), log2 + np.log1p(-share)
        log_both = np.logaddexp(log1, log2)
        weights = intervals.shares[periods]
        first, second = np.exp(log1 - log_both), np.exp(log2 - log_both)  # who accounts for each interval
        gradient = np.vecdot(np.array([first - share, *(first * slope1), *(second * slope2)]), weights)
        contrast = np.array([np.ones_like(first), *slope1, *-slope2]) * np.sqrt(weights * first * second)
        hessian = contrast.transpose(1, 0, 2) @ contrast.transpose(1, 2, 0)
        hessian[:, 0, 0] -= (share * (1 - share))[:, 0]
        hessian[:, 1:3, 1:3] += np.vecdot(bend1, weights * first).T
        hessian[:, 3:, 3:] += np.vecdot(bend2, weights * second).T
        return np.where((k1 > 0) & (k2 > 0), -np.vecdot(log_both, weights), np.inf), -gradient.T, -hessian

    k, b = _single(tally, intervals).T
    k = np.where(intervals.occupied >= 6, k, np.nan)
    best, lowest = np.full((len(tally), 5), np.nan), np.full(len(tally), np.inf)
    for share, *multiples in _MIXTURE_STARTS:
        start = [np.full(len(tally), np.log(share / (1 - share)))]
        for shape, scale in (multiples[:2], multiples[2:]):
            start += [k * shape, shape * (b - k * np.log(scale))]
        found, value = minimise(objective, np.stack(start, axis=1), tolerance=1e-10, steps=80)
        real = (np.abs(found[:, 0]) < -np.log(_LEAST_REGIME_SHARE)) & (
            found[:, 1::2].max(axis=1) < _NARROWEST_REGIME_K
        )
        real &= _as_mixture(found, tally).raw_moment(3) < _MOST_POWER_RATIO * tally.mean_cube
        better = real & (value < lowest)
        best[better], lowest[better] = found[better], value[better]
    return _as_mixture(best, tally)


def _as_mixture(found: Floats, tally: Tally) -> WeibullMixture:
    """The lighter regime first."""
    logit, k1, b1, k2, b2 = found.T
    c1, c2 = tally.mean_ms * np.exp(-b1 / k1), tally.mean_ms * np.exp(-b2 / k2)
    logit, k1, c1, k2, c2 = np.where(c1 <= c2, [logit, k1, c1, k2, c2], [-logit, k2, c2, k1, c1])
    return WeibullMixture(1 / (1 + np.exp(-logit)), k1, c1, k2, c2)


INTERVAL_LIKELIHOOD = Method(
    "iml",
    "Interval likelihood",
    "IML",
    _weibull,
    "k and c maximise Σ n ln(F(upper) - F(lower)) over the intervals that the rounded readings stand for, "
    "or over a table's classes. Calms are the lowest interval.",
    "Airport and other records that are coarsely rounded or have many calms, and frequency tables.",
    "The standard likelihood of interval-censored data, as in SciPy's statistics module",
    failure="The readings fall in too few intervals to fix k and c.",
)
MIXTURE = Method(
    "mix2",
    "Two-Weibull mixture",
    "MIX2",
    _mixture,
    "A weighted sum of two Weibull distributions, by interval likelihood from three starting points.",
    "Sites with two wind regimes, such as sea and land breezes.",
    "Morgan et al. (2011), Energy Conversion and Management 52, 15-26",
    weibull=False,
    failure="No second wind regime could be told apart.",
)
