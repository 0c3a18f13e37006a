"""A wind series as time by sector and speed class, with its mean speed and its sector frequencies kept."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.engine.sectors import NO_SECTOR

# Readers take a class at its middle, so calms in a class of 0 to 1 m/s would each add 0.5 m/s to the sum.
CALM_CLASS_MS = 0.01
_LEAST_CALM_SHARE = 0.001
_RAKING_ROUNDS = 300


class BinnedClimate(NamedTuple):
    upper_edges_ms: Floats  # the first class starts at 0
    weights: Floats  # sectors x classes

    @property
    def mean_ms(self) -> float:
        """From the middles of the classes, as a reader of the table finds it."""
        middles = self.upper_edges_ms - np.diff(self.upper_edges_ms, prepend=0.0) / 2
        return float(np.average(middles, weights=self.weights.sum(axis=0)))


def binned_climate(
    speed_ms: Floats, sector: Ints, weights: Floats, sectors: int, *, calm_ms: float, rounding_ms: float
) -> BinnedClimate:
    """Classes of 1 m/s, from valid speeds of which at least one is no calm and has a sector.

    A speed rounded to `rounding_ms` is shared evenly over the interval that it stands for. Calms go to the
    sectors pro rata. Other speeds without a direction go where such speeds blow from, and leave each
    sector's frequency as it is.
    """
    edges = np.arange(np.floor(speed_ms.max() + rounding_ms / 2) + 2)
    if weights[speed_ms == 0].sum() > _LEAST_CALM_SHARE * weights.sum():
        edges = np.insert(edges, 1, CALM_CLASS_MS)
    calm = speed_ms <= calm_ms

    def classes(rows: np.ndarray) -> Floats:
        return _class_weights(speed_ms[rows], weights[rows], edges, rounding_ms)

    directed = np.array([classes(~calm & (sector == index)) for index in range(sectors)])
    shares = directed.sum(axis=1) / directed.sum()
    undirected = _raked(directed, shares, classes(~calm & (sector == NO_SECTOR)))
    return BinnedClimate(edges[1:], directed + undirected + np.outer(shares, classes(calm)))


def _class_weights(speed_ms: Floats, weights: Floats, edges: Floats, rounding_ms: float) -> Floats:
    if rounding_ms == 0:
        return np.histogram(speed_ms, edges, weights=weights)[0]
    speeds, index = np.unique(speed_ms, return_inverse=True)
    half = np.clip(speeds, 1e-12, rounding_ms / 2)
    totals = np.bincount(index, weights, len(speeds))
    below = [np.clip((edge - speeds + half) / (2 * half), 0, 1) @ totals for edge in edges[1:]]
    return np.maximum(np.diff(below, prepend=0.0), 0)


def _raked(pattern: Floats, shares: Floats, class_weights: Floats) -> Floats:
    """The table nearest to `pattern` with these class totals and sector shares (Deming and Stephan, 1940)."""
    table = (pattern + shares[:, None]) * (class_weights > 0)
    tiny = np.finfo(float).tiny
    for _ in range(_RAKING_ROUNDS):
        table *= (shares * class_weights.sum() / np.maximum(table.sum(axis=1), tiny))[:, None]
        table *= class_weights / np.maximum(table.sum(axis=0), tiny)
    return table
