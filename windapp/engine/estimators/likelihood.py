"""Maximum likelihood, taking each speed as exact."""

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.classical import Gamma, Gumbel, Lognormal
from windapp.engine.distributions.special import special
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.estimators.method import KIDMO, SALAMI_ML, TEXTBOOK, Method
from windapp.engine.estimators.moments import OUT_OF_RANGE
from windapp.engine.estimators.solve import newton_root
from windapp.engine.tally.tally import Tally


def _extreme_value_fit(values: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """Rate and location of the smallest-extreme-value law, which ln v follows if v is Weibull."""
    mean = np.vecdot(shares, values)
    centred = np.where(shares > 0, values - mean[:, None], 0.0)
    top = centred.max(axis=1)
    under_top = centred - top[:, None]  # so that no power overflows
    squares = centred**2

    def tilted(rate: Floats) -> Floats:
        terms = np.multiply(under_top, rate[:, None])
        np.exp(terms, out=terms)
        terms *= shares
        return terms

    def equation(rate: Floats) -> tuple[Floats, Floats]:
        terms = tilted(rate)
        total = terms.sum(axis=1)
        first, second = np.vecdot(terms, centred) / total, np.vecdot(terms, squares) / total
        return first - 1 / rate, second - first**2 + rate**-2

    rate = newton_root(equation, np.pi / np.sqrt(6 * np.vecdot(shares, squares)))
    return rate, mean + top + np.log(tilted(rate).sum(axis=1)) / rate


def _logs(speeds_ms: Floats) -> Floats:
    return np.log(np.where(speeds_ms > 0, speeds_ms, 1.0))  # zero is met only where the weight is zero


def _weibull(tally: Tally) -> Weibull:
    k, log_c = _extreme_value_fit(_logs(tally.speeds_ms), tally.shares)
    return Weibull(k, np.exp(log_c))


def _weibull_on_classes(tally: Tally) -> Weibull:
    k, log_c = _extreme_value_fit(_logs(tally.class_means_ms), tally.histogram)
    return Weibull(np.where((tally.histogram > 0).sum(axis=1) > 1, k, np.nan), np.exp(log_c))


def _gamma(tally: Tally) -> Gamma:
    gap = np.log(tally.mean_ms) - tally.average(_logs(tally.speeds_ms))

    def equation(shape: Floats) -> tuple[Floats, Floats]:
        return gap - np.log(shape) + special().digamma(shape), special().polygamma(1, shape) - 1 / shape

    shape = newton_root(equation, 0.5 / gap)
    return Gamma(shape, tally.mean_ms / shape)


def _lognormal(tally: Tally) -> Lognormal:
    logs = _logs(tally.speeds_ms)
    mu = tally.average(logs)
    return Lognormal(mu, np.sqrt(tally.average((logs - mu[:, None]) ** 2)))


def _gumbel(tally: Tally) -> Gumbel:
    rate, location = _extreme_value_fit(-tally.speeds_ms, tally.shares)
    return Gumbel(-location, 1 / rate)


LIKELIHOOD = Method(
    "mlm",
    "Maximum likelihood",
    "MLM",
    _weibull,
    "k solves 1/k = Σ(v^k ln v) / Σ(v^k) - mean(ln v), and c = mean(v^k)^(1/k). Calms are left out.",
    "The usual choice for a mast record with few calms.",
    SALAMI_ML,
    odd_even=("MLOBM", "MLEBM"),
    takes_calms=False,
    failure=OUT_OF_RANGE,
)
MODIFIED_LIKELIHOOD = Method(
    "mmlm",
    "Modified likelihood",
    "MMLM",
    _weibull_on_classes,
    "Maximum likelihood on the classes, weighted by frequency. A class stands at its mean speed, or at its "
    "centre where no mean is known. Calms are left out.",
    "Frequency tables that give class means.",
    KIDMO,
    takes_calms=False,
    failure="The speeds fill too few classes to fix k. Try narrower classes.",
)
GAMMA = Method(
    "gamma",
    "Gamma",
    "Gamma",
    _gamma,
    "The gamma distribution, by maximum likelihood. Calms are left out.",
    "Records with a longer tail than a Weibull curve allows.",
    TEXTBOOK,
    takes_calms=False,
    weibull=False,
)
LOGNORMAL = Method(
    "lognormal",
    "Lognormal",
    "Lognormal",
    _lognormal,
    "ln v is normal, with the mean μ and deviation σ of the measured ln v. Calms are left out.",
    "Light, strongly skewed winds. Its tail often overstates the power density.",
    TEXTBOOK,
    takes_calms=False,
    weibull=False,
)
GUMBEL = Method(
    "gumbel",
    "Gumbel",
    "Gumbel",
    _gumbel,
    "F(v) = exp(-exp(-(v - location)/scale)), by maximum likelihood. Its share under zero counts as calm.",
    "Skewed records with few light winds. This fits all the speeds, not the yearly extremes.",
    TEXTBOOK,
    weibull=False,
)
