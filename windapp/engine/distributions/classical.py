"""The gamma, lognormal and Gumbel distributions."""

from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.distribution import Distribution, Parameter, PerPeriod, column
from windapp.engine.distributions.special import log_gamma, special, unit_quadrature


@dataclass(frozen=True, eq=False)
class Gamma(Distribution):
    shape: PerPeriod
    scale_ms: PerPeriod

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return Parameter("shape", self.shape), Parameter("scale", self.scale_ms, "m/s")

    def _pdf(self, speeds_ms: Floats) -> Floats:
        shape, scale = column(self.shape), column(self.scale_ms)
        reduced = speeds_ms / scale
        return np.exp(special().xlogy(shape - 1, reduced) - reduced - log_gamma(shape)) / scale

    def _cdf(self, speeds_ms: Floats) -> Floats:
        return special().gammainc(column(self.shape), speeds_ms / column(self.scale_ms))

    def _raw_moment(self, order: float) -> PerPeriod:
        return self.scale_ms**order * special().poch(self.shape, order)


@dataclass(frozen=True, eq=False)
class Lognormal(Distribution):
    mu: PerPeriod  # mean and deviation of ln v, for v in m/s
    sigma: PerPeriod

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return Parameter("μ", self.mu), Parameter("σ", self.sigma)

    def _reduced(self, speeds_ms: Floats) -> Floats:
        return (np.log(speeds_ms) - column(self.mu)) / column(self.sigma)

    def _pdf(self, speeds_ms: Floats) -> Floats:
        bell = np.exp(-(self._reduced(speeds_ms) ** 2) / 2) / np.sqrt(2 * np.pi)
        return np.where(speeds_ms == 0, 0.0, bell / (speeds_ms * column(self.sigma)))

    def _cdf(self, speeds_ms: Floats) -> Floats:
        return special().ndtr(self._reduced(speeds_ms))

    def _raw_moment(self, order: float) -> PerPeriod:
        return np.exp(order * self.mu + (order * self.sigma) ** 2 / 2)


@dataclass(frozen=True, eq=False)
class Gumbel(Distribution):
    """Its small share of negative speeds counts as calm."""

    location_ms: PerPeriod
    scale_ms: PerPeriod

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return Parameter("location", self.location_ms, "m/s"), Parameter("scale", self.scale_ms, "m/s")

    def _pdf(self, speeds_ms: Floats) -> Floats:
        reduced = (speeds_ms - column(self.location_ms)) / column(self.scale_ms)
        return np.exp(-reduced - np.exp(-reduced)) / column(self.scale_ms)

    def _cdf(self, speeds_ms: Floats) -> Floats:
        return np.exp(-np.exp((column(self.location_ms) - speeds_ms) / column(self.scale_ms)))

    def _raw_moment(self, order: float) -> PerPeriod:
        location, scale = column(self.location_ms), column(self.scale_ms)
        nodes, weights = unit_quadrature(128)
        span = 45  # scales, which holds all but 1e-17 of the distribution
        reduced = np.maximum(-location / scale, -4) + span * nodes
        return span * ((location + scale * reduced) ** order * np.exp(-reduced - np.exp(-reduced))) @ weights
