"""Each estimator as its definition reads, on the raw values, with SciPy's solvers. Nothing is shared."""

import math

import numpy as np
from scipy import optimize, stats

from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.fitting.fits import FitOptions, fit_tally
from windapp.engine.tally.sample import Sample

G = math.gamma


def fitted(speeds, method, subset="all", *, hybrid=False, order=3, **sampling):
    """What the engine gives."""
    tally = Sample(np.asarray(speeds, dtype=float), **sampling).whole
    return fit_tally(tally, METHODS[method], subset, FitOptions(hybrid, order))[0]


def draws(k, c, rows, seed=0):
    return c * np.random.default_rng(seed).weibull(k, rows)


def airport(speeds):
    """Whole knots, with anything under 3 called calm."""
    knots = np.rint(speeds * 3600 / 1852)
    return np.where(knots < 3, 0, knots) * 1852 / 3600


def _by_mean(k, v):
    return k, v.mean() / G(1 + 1 / k)


def _by_cube(k, v):
    return k, (np.mean(v**3) / G(1 + 3 / k)) ** (1 / 3)


def _root(function):
    return optimize.brentq(function, 0.1, 90, xtol=1e-13)


def emj(v):
    return _by_mean((v.std(ddof=1) / v.mean()) ** -1.086, v)


def eml(v):
    k = emj(v)[0]
    return k, v.mean() * (0.568 + 0.433 / k) ** (-1 / k)


def epf(v):
    return _by_mean(1 + 3.69 / (np.mean(v**3) / v.mean() ** 3) ** 2, v)


def mom(v):
    return _by_mean(_root(lambda k: G(1 + 2 / k) / G(1 + 1 / k) ** 2 - 1 - v.var(ddof=1) / v.mean() ** 2), v)


def mma(v):
    return _by_mean(1 + (0.483 * (v.mean() - 2)) ** 0.51, v)


def rayleigh(v):
    return 2, 2 * v.mean() / math.sqrt(math.pi)


def lm(v):
    b1 = np.mean(np.sort(v) * np.arange(len(v)) / (len(v) - 1))
    return _by_mean(-math.log(2) / math.log(1 - (2 * b1 - v.mean()) / v.mean()), v)


def pwmbp(v):
    return _by_cube(lm(v)[0], v)


def mlm(v):
    v = v[v > 0]
    k = _root(lambda k: np.sum(v**k * np.log(v)) / np.sum(v**k) - np.log(v).mean() - 1 / k)
    return k, np.mean(v**k) ** (1 / k)


def mmlm(v):
    v = v[v > 0]
    means = {j: v[np.floor(v) == j].mean() for j in np.unique(np.floor(v))}
    return mlm(np.array([means[j] for j in np.floor(v)]))


def gm(v):
    v = v[v > 0]
    edges = np.arange(1, v.max() + 1)
    shares = np.array([np.mean(v < edge) for edge in edges])
    used = (shares > 0) & (shares < 1)
    k, intercept = np.polyfit(np.log(edges[used]), np.log(-np.log(1 - shares[used])), 1)
    return k, math.exp(-intercept / k)


def wasp(v):
    over = np.mean(v > v.mean())
    return _by_cube(_root(lambda k: math.exp(-((v.mean() / _by_cube(k, v)[1]) ** k)) - over), v)


def eem(v):
    shares = np.bincount(v.astype(int)) / len(v)

    def error(k):
        cumulative = stats.weibull_min.cdf(np.arange(len(shares) + 1), k, scale=_by_cube(k, v)[1])
        return np.sum((np.diff(cumulative) - shares) ** 2)

    found = optimize.minimize_scalar(error, bounds=(0.5, 12), method="bounded", options={"xatol": 1e-9})
    return _by_cube(found.x, v)


def iml(lower, upper, counts):
    def cost(parameters):
        k, c = np.exp(parameters)
        shares = stats.weibull_min.sf(lower, k, scale=c) - stats.weibull_min.sf(upper, k, scale=c)
        return -np.average(np.log(shares), weights=counts)

    options = {"xatol": 1e-9, "fatol": 1e-14}
    return tuple(np.exp(optimize.minimize(cost, np.log([1.5, 5]), method="Nelder-Mead", options=options).x))
