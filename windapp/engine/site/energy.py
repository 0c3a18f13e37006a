"""A year's energy from a power curve and a wind climate, and how sure it is."""

import math
from collections.abc import Callable, Iterable, Sequence
from statistics import NormalDist

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.engine.site.power_curve import HIGHEST_SPEED_MS

YEAR_H = 8760

_FINE_STEP_MS = 0.01
_POINTS_IN_CLASS = 16
_TOP_CLASS_MS = 100
_BINS_IN_CLASS = 50
_COARSE_BINS = 5
LINEAR_SHORTFALL = 0.5  # of the P50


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


def by_sector(terms: Sequence[Floats], sector: Ints, sectors: int, speed_class: Ints) -> list[Floats]:
    """The sums of each term by sector. The first term is the time that each row stands for.

    A row without a sector is shared out as the other rows of its class of speed are. Calms (class -1), and
    classes with no direction at all, are shared out as the whole wind is.
    """
    cell, shape = (speed_class + 1) * (sectors + 1) + sector + 1, (speed_class.max() + 2, sectors + 1)
    tables = [np.bincount(cell, term, math.prod(shape)).reshape(shape) for term in terms]
    time = tables[0][:, 1:]
    basis = np.where(time.any(axis=1, keepdims=True), time, time.sum(axis=0))
    basis = basis / basis.sum(axis=1, keepdims=True)
    return [table[:, 1:].sum(axis=0) + table[:, 0] @ basis for table in tables]


def by_speed(terms: Sequence[Floats], speed_ms: Floats) -> list[Floats]:
    """The sums of each term in classes of 1 m/s. The first term is the time that each row stands for.

    Coarsely rounded speeds fall one, two or three to a class, so each is spread up to its neighbours.
    """
    position = np.clip(speed_ms, 0, _TOP_CLASS_MS) * _BINS_IN_CLASS + 1e-8
    fine = position.astype(np.int64)
    sums = [np.bincount(fine, term) for term in terms]
    held = np.flatnonzero(sums[0])
    low, high = held.astype(np.float64), held + 1.0
    if held.size > 3 and (usual := np.median(np.diff(held))) > _COARSE_BINS:
        levels = np.bincount(fine, terms[0] * position)[held] / sums[0][held]
        reach = np.minimum(np.diff(levels, prepend=-np.inf, append=np.inf), usual + 1) / 2
        low, high = np.maximum(levels - reach[:-1], 0), levels + reach[1:]
    edges = _BINS_IN_CLASS * np.arange(math.ceil(high[-1] / _BINS_IN_CLASS) + 1)
    parts = np.diff(np.clip((edges - low[:, None]) / (high - low)[:, None], 0, 1))
    return [each[held] @ parts for each in sums]


def kept_share(losses: Iterable[float]) -> float:
    """Each loss (0 to 1) takes its share of what the others leave."""
    return math.prod(1 - loss for loss in losses)


def exceeded(p50: float, sigma: float, probability: float) -> float:
    """The yield exceeded with `probability` (0 to 1), for normal errors of relative deviation `sigma`.

    The straight line would reach zero, which lighter winds never do: they take a share of what is left.
    So beyond `LINEAR_SHORTFALL` the yield falls exponentially.
    """
    shortfall = NormalDist().inv_cdf(probability) * sigma
    if p50 <= 0 or shortfall <= LINEAR_SHORTFALL:
        return p50 - abs(p50) * shortfall
    return p50 * (1 - LINEAR_SHORTFALL) * math.exp(LINEAR_SHORTFALL - shortfall)
