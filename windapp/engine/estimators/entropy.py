"""The distribution of greatest entropy that has the measured moments."""

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from windapp.base.arrays import Floats, Ints
from windapp.engine.distributions.entropy import MaximumEntropy, panel_quadrature
from windapp.engine.estimators.method import OTUNLA, Method
from windapp.engine.estimators.solve import minimise
from windapp.engine.tally.tally import Tally


def from_moments(raw_moments: Floats, top_ms: Floats) -> MaximumEntropy:
    """Match raw moments 1 to N (periods x N) on 0 to `top_ms`, by minimising the convex dual."""
    order = raw_moments.shape[1]
    powers = np.arange(order + 1)
    # Powers of v are nearly collinear. Legendre polynomials of v/top keep Newton's equations sound.
    basis = np.zeros((order, order + 1))
    for degree in range(1, order + 1):
        basis[degree - 1, : degree + 1] = Legendre.basis(degree, domain=[0, 1]).convert(kind=Polynomial).coef
    nodes, weights = panel_quadrature()
    at_nodes = basis @ nodes ** powers[:, None]
    scales = top_ms[:, None] ** powers
    wanted = (np.insert(raw_moments, 0, 1.0, axis=1) / scales) @ basis.T

    def normalised(trial: Floats) -> tuple[Floats, Floats]:
        exponent = -trial @ at_nodes
        peak = exponent.max(axis=1, keepdims=True)
        mass = np.exp(exponent - peak) * weights
        total = mass.sum(axis=1, keepdims=True)
        return mass / total, (peak + np.log(total))[:, 0]

    def dual(trial: Floats, periods: Ints) -> tuple[Floats, Floats, Floats]:
        mass, log_total = normalised(trial)
        means = mass @ at_nodes.T
        centred = at_nodes - means[:, :, None]
        covariance = (centred * mass[:, None, :]) @ centred.transpose(0, 2, 1)
        return log_total + np.vecdot(trial, wanted[periods]), wanted[periods] - means, covariance

    found, _ = minimise(dual, np.zeros_like(wanted), tolerance=1e-14, steps=400)
    multipliers = found @ basis / scales
    multipliers[:, 0] += normalised(found)[1] + np.log(top_ms)
    return MaximumEntropy(multipliers, top_ms)


def _estimate(tally: Tally, entropy_order: int) -> MaximumEntropy:
    moments = np.stack([tally.raw_moment(order) for order in range(1, entropy_order + 1)], axis=1)
    enough = (tally.weights > 0).sum(axis=1) > entropy_order
    top_ms = tally.columns.class_edges_ms[tally.spanned.sum(axis=1)]
    return from_moments(np.where(enough[:, None], moments, np.nan), top_ms)


MAXIMUM_ENTROPY = Method(
    "mep",
    "Maximum entropy",
    "MEP",
    _estimate,
    "f(v) = exp(-(a0 + a1 v + ... + aN v^N)) from 0 to the top of the highest occupied class, with the "
    "multipliers that keep the first N raw moments.",
    "Records that no Weibull curve follows. It says nothing about speeds above those measured.",
    OTUNLA,
    matches=("mean", "deviation", "power density"),
    weibull=False,
    options=("entropy_order",),
    failure="No density of this order has the measured moments. Try a lower order.",
)
