"""What every distribution offers, so that scores, charts and yield take any of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from windapp.base.arrays import Floats

PerPeriod = Any  # a float for one period, or an array with a value for each

_GRID_POINTS = 4001


class Parameter(NamedTuple):
    name: str
    value: PerPeriod
    unit: str = ""


def column(values: PerPeriod) -> Floats:
    """A parameter, shaped to meet a row of speeds."""
    return np.asarray(values)[..., None]


@dataclass(frozen=True, eq=False)
class Distribution(ABC):
    """A share of calms at zero, and a continuous distribution for the rest of the time.

    With arrays for parameters, functions of speed give periods x speeds.
    """

    calm_share: PerPeriod = field(default=0.0, kw_only=True)

    @property
    @abstractmethod
    def parameters(self) -> tuple[Parameter, ...]: ...

    @abstractmethod
    def _pdf(self, speeds_ms: Floats) -> Floats: ...

    @abstractmethod
    def _cdf(self, speeds_ms: Floats) -> Floats: ...

    @abstractmethod
    def _raw_moment(self, order: float) -> PerPeriod: ...

    def pdf(self, speeds_ms: ArrayLike) -> Floats:
        """Density [per m/s], without the calms."""
        return _of_speed(lambda speeds: column(1 - self.calm_share) * self._pdf(speeds), speeds_ms)

    def cdf(self, speeds_ms: ArrayLike) -> Floats:
        """Share of the time at or under each speed, calms included."""
        calms = column(self.calm_share)
        return _of_speed(lambda speeds: calms + (1 - calms) * self._cdf(speeds), speeds_ms)

    def raw_moment(self, order: float) -> PerPeriod:
        """The mean of speed to a positive power."""
        with np.errstate(all="ignore"):
            return (1 - self.calm_share) * self._raw_moment(order)

    @property
    def mean_ms(self) -> PerPeriod:
        return self.raw_moment(1)

    @property
    def std_ms(self) -> PerPeriod:
        return np.sqrt(np.maximum(self.raw_moment(2) - self.mean_ms**2, 0))

    @property
    def skewness(self) -> PerPeriod:
        mean, std = self.mean_ms, self.std_ms
        return (self.raw_moment(3) - 3 * mean * std**2 - mean**3) / std**3

    @property
    def kurtosis(self) -> PerPeriod:
        """Not the excess: 3 for a normal distribution."""
        m1, m2, m3, m4 = (self.raw_moment(order) for order in (1, 2, 3, 4))
        return (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / self.std_ms**4

    def periods(self, which: Any) -> Self:
        """Of many periods, the one at a position or those at several."""
        values = vars(self).items()
        return type(self)(
            **{name: one[which] if isinstance(one, np.ndarray) else one for name, one in values}
        )

    # The rest is for one period.

    @property
    def most_probable_ms(self) -> float:
        speeds = self._grid()
        return float(speeds[np.argmax(self.pdf(speeds))])

    @property
    def most_energetic_ms(self) -> float:
        speeds = self._grid()[1:]
        return float(speeds[np.argmax(speeds**3 * self.pdf(speeds))])

    def quantile(self, shares: Floats) -> Floats:
        speeds = self._grid()
        return np.interp(shares, self.cdf(speeds), speeds, right=np.nan)

    def _grid(self) -> Floats:
        windy = replace(self, calm_share=0.0)
        return np.linspace(0, windy.mean_ms + 12 * windy.std_ms, _GRID_POINTS)


def _of_speed(function: Callable[[Floats], Floats], speeds_ms: ArrayLike) -> Floats:
    speeds = np.asarray(speeds_ms, dtype=float)
    row = speeds.ravel()
    with np.errstate(all="ignore"):
        values = np.where(row < 0, 0.0, function(np.maximum(row, 0)))
    return values.reshape(values.shape[:-1] + speeds.shape)[()]
