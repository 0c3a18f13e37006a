"""A year's energy from a power curve and a wind climate, and how sure it is."""

import math
from collections.abc import Callable, Iterable
from statistics import NormalDist

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.engine.site.power_curve import HIGHEST_SPEED_MS

YEAR_H = 8760

_FINE_STEP_MS = 0.01
_POINTS_IN_CLASS = 16


def annual_mwh(power_kw: Floats, shares: Floats) -> float:
    """shares: of the year that each power stands for; they sum to 1."""
    return float(np.sum(power_kw * shares)) * YEAR_H / 1000


def fine_classes(cdf: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
    """A distribution as speeds and their shares of the year. Its calms come first."""
    edges = np.linspace(0, HIGHEST_SPEED_MS, round(HIGHEST_SPEED_MS / _FINE_STEP_MS) + 1)
    return np.maximum(edges - _FINE_STEP_MS / 2, 0), np.diff(cdf(edges), prepend=0.0)


def spread_classes(edges_ms: Floats, class_means_ms: Floats) -> Floats:
    """Equally likely speeds within each class (classes x points), with the class's mean where it is known.

    A power curve bends within a class, so its value at the class's mean would bias the yield.
    """
    low, width = edges_ms[:-1, None], np.diff(edges_ms)[:, None]
    position = np.clip(np.nan_to_num((class_means_ms[:, None] - low) / width, nan=0.5), 1e-6, 1)
    # The means of u^p over equal parts of 0..1, where 1 / (p + 1) is the position of the class's mean.
    integral = position * np.linspace(0, 1, _POINTS_IN_CLASS + 1) ** (1 / position)
    return low + width * np.diff(integral, axis=1) * _POINTS_IN_CLASS


def by_sector(values: Floats, sector: Ints, sectors: int, shares: Floats) -> Floats:
    """Sums by sector. That of the rows without a sector is spread pro rata, by the sectors' own sums."""
    sums = np.bincount(sector + 1, values, sectors + 1)
    basis = np.maximum(sums[1:], 0)
    if basis.sum() == 0:
        basis = np.bincount(sector + 1, shares, sectors + 1)[1:]
    return sums[1:] + sums[0] * basis / basis.sum()


def kept_share(losses: Iterable[float]) -> float:
    """Each loss (0 to 1) takes its share of what the others leave."""
    return math.prod(1 - loss for loss in losses)


def exceeded(p50: float, sigma: float, probability: float) -> float:
    """The yield exceeded with `probability` (0 to 1), for normal errors of relative deviation `sigma`.

    A turbine that makes energy is never given less than none.
    """
    return max(p50 - abs(p50) * NormalDist().inv_cdf(probability) * sigma, min(p50, 0.0))
