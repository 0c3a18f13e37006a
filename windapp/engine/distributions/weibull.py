"""The Weibull distribution, F(v) = 1 - exp(-(v/c)^k), and a mixture of two."""

from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.distribution import Distribution, Parameter, PerPeriod, column
from windapp.engine.distributions.special import gamma


@dataclass(frozen=True, eq=False)
class Weibull(Distribution):
    k: PerPeriod  # shape [-]
    c: PerPeriod  # scale [m/s]

    @classmethod
    def with_mean(cls, k: PerPeriod, mean_ms: PerPeriod) -> "Weibull":
        return cls(k, mean_ms / gamma(1 + 1 / k))

    @classmethod
    def with_mean_cube(cls, k: PerPeriod, mean_cube: PerPeriod) -> "Weibull":
        return cls(k, np.cbrt(mean_cube / gamma(1 + 3 / k)))

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return Parameter("k", self.k), Parameter("c", self.c, "m/s")

    def _pdf(self, speeds_ms: Floats) -> Floats:
        k, c = column(self.k), column(self.c)
        survival = np.exp(-((speeds_ms / c) ** k))
        return np.where(survival == 0, 0.0, k / c * (speeds_ms / c) ** (k - 1) * survival)

    def _cdf(self, speeds_ms: Floats) -> Floats:
        return -np.expm1(-np.exp(column(self.k) * (np.log(speeds_ms) - np.log(column(self.c)))))

    def _raw_moment(self, order: float) -> PerPeriod:
        return self.c**order * gamma(1 + order / self.k)

    @property
    def most_probable_ms(self) -> float:
        return float(self.c * (1 - 1 / self.k) ** (1 / self.k)) if self.k > 1 else 0.0

    @property
    def most_energetic_ms(self) -> float:
        return float(self.c * (1 + 2 / self.k) ** (1 / self.k))


@dataclass(frozen=True, eq=False)
class WeibullMixture(Distribution):
    share: PerPeriod  # of the first regime, which has the lower scale
    k1: PerPeriod
    c1: PerPeriod
    k2: PerPeriod
    c2: PerPeriod

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return (
            Parameter("share 1", self.share),
            Parameter("k1", self.k1),
            Parameter("c1", self.c1, "m/s"),
            Parameter("k2", self.k2),
            Parameter("c2", self.c2, "m/s"),
        )

    @property
    def _regimes(self) -> tuple[tuple[PerPeriod, Weibull], ...]:
        return (self.share, Weibull(self.k1, self.c1)), (1 - self.share, Weibull(self.k2, self.c2))

    def _pdf(self, speeds_ms: Floats) -> Floats:
        return np.add(*(column(share) * regime.pdf(speeds_ms) for share, regime in self._regimes))

    def _cdf(self, speeds_ms: Floats) -> Floats:
        return np.add(*(column(share) * regime.cdf(speeds_ms) for share, regime in self._regimes))

    def _raw_moment(self, order: float) -> PerPeriod:
        return sum(share * regime.raw_moment(order) for share, regime in self._regimes)
