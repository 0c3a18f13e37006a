"""Weibull estimators that rest on the mean and one measure of spread."""

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.special import log_gamma, special
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.estimators.method import GUENOUKPATI, SALAMI_2018, TEXTBOOK, USTA, Method
from windapp.engine.estimators.solve import newton_root
from windapp.engine.tally.tally import Tally


def justus_shape(tally: Tally) -> Floats:
    return (tally.std_ms / tally.mean_ms) ** -1.086


def l_moment_shape(tally: Tally) -> Floats:
    shares = tally.shares
    # l2 is half the mean distance between two readings: each counts for those under it, less those over.
    balance = 2 * np.cumsum(shares, axis=1) - shares - 1
    l2 = tally.average(tally.speeds_ms * balance) * tally.small_sample_factor
    return -np.log(2) / np.log1p(-l2 / tally.mean_ms)


def _justus(tally: Tally) -> Weibull:
    return Weibull.with_mean(justus_shape(tally), tally.mean_ms)


def _lysen(tally: Tally) -> Weibull:
    k = justus_shape(tally)
    return Weibull(k, tally.mean_ms * (0.568 + 0.433 / k) ** (-1 / k))


def _pattern_factor(tally: Tally) -> Weibull:
    return Weibull.with_mean(1 + 3.69 / (tally.mean_cube / tally.mean_ms**3) ** 2, tally.mean_ms)


def _moments(tally: Tally) -> Weibull:
    spread = np.log1p((tally.std_ms / tally.mean_ms) ** 2)

    def equation(k: Floats) -> tuple[Floats, Floats]:
        once, twice = 1 + 1 / k, 1 + 2 / k
        slope = 2 * (special().digamma(twice) - special().digamma(once)) / k**2
        return spread - log_gamma(twice) + 2 * log_gamma(once), slope

    return Weibull.with_mean(newton_root(equation, justus_shape(tally)), tally.mean_ms)


def _moroccan(tally: Tally) -> Weibull:
    return Weibull.with_mean(1 + (0.483 * (tally.mean_ms - 2)) ** 0.51, tally.mean_ms)


def _l_moments(tally: Tally) -> Weibull:
    return Weibull.with_mean(l_moment_shape(tally), tally.mean_ms)


def _rayleigh(tally: Tally) -> Weibull:
    return Weibull.with_mean(np.full(len(tally), 2.0), tally.mean_ms)


OUT_OF_RANGE = "The speeds vary too little, or too much, for a Weibull distribution."

JUSTUS = Method(
    "emj",
    "Empirical, Justus",
    "EMJ",
    _justus,
    "k = (s/m)^-1.086 and c = m / Γ(1 + 1/k).",
    "A quick, steady estimate from the mean and the deviation alone.",
    SALAMI_2018,
    odd_even=("EMJOB", "EMJEB"),
    matches=("mean",),
    failure=OUT_OF_RANGE,
)
LYSEN = Method(
    "eml",
    "Empirical, Lysen",
    "EML",
    _lysen,
    "k = (s/m)^-1.086 and c = m (0.568 + 0.433/k)^(-1/k).",
    "As Justus's method, without the gamma function.",
    SALAMI_2018,
    odd_even=("EMLOB", "EMLEB"),
    failure=OUT_OF_RANGE,
)
PATTERN_FACTOR = Method(
    "epf",
    "Energy pattern factor",
    "EPFM",
    _pattern_factor,
    "k = 1 + 3.69/E², where E is the mean of v³ over m³, and c = m / Γ(1 + 1/k).",
    "Keeps the mean and comes close in power density, for k from about 1.3 to 3.5.",
    SALAMI_2018,
    odd_even=("EPFOBM", "EPFEBM"),
    matches=("mean",),
    failure=OUT_OF_RANGE,
)
MOMENTS = Method(
    "mom",
    "Moments",
    "MOM",
    _moments,
    "k solves Γ(1 + 2/k) / Γ(1 + 1/k)² = 1 + (s/m)², and c = m / Γ(1 + 1/k).",
    "Where the mean and the deviation must both be kept.",
    SALAMI_2018,
    odd_even=("MOOBM", "MOEBM"),
    matches=("mean", "deviation"),
    failure=OUT_OF_RANGE,
)
MOROCCAN = Method(
    "mma",
    "Moroccan",
    "MMa",
    _moroccan,
    "k = 1 + (0.483 (m - 2))^0.51, with m in m/s, and c = m / Γ(1 + 1/k).",
    "Where only the mean speed can be trusted. It ignores the record's spread.",
    GUENOUKPATI,
    matches=("mean",),
    failure="Not defined for a mean speed under 2 m/s.",
)
L_MOMENTS = Method(
    "lm",
    "L-moments",
    "LM",
    _l_moments,
    "k = -ln 2 / ln(1 - l2/l1), from the first two L-moments, and c = m / Γ(1 + 1/k).",
    "Short records, or ones with a few wild readings. The same as probability-weighted moments.",
    USTA,
    matches=("mean",),
    failure=OUT_OF_RANGE,
)
RAYLEIGH = Method(
    "rayleigh",
    "Rayleigh",
    "Rayleigh",
    _rayleigh,
    "k = 2 and c = 2m / √π.",
    "The convention of turbine data sheets, as a yardstick.",
    TEXTBOOK,
    matches=("mean",),
)
