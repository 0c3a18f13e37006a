"""A wind series as time by sector and speed class, with its mean speed and its sector frequencies kept."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.engine.sectors import NO_SECTOR

_CALM_CLASS_MS = 0.01
_MEAN_TOLERANCE = 0.001
_MOST_FINE_CLASSES = 50
_RAKING_ROUNDS = 300


class BinnedClimate(NamedTuple):
    upper_edges_ms: Floats  # the first class starts at 0
    weights: Floats  # sectors x classes


def binned_climate(
    speed_ms: Floats, sector: Ints, weights: Floats, sectors: int, calm_ms: float
) -> BinnedClimate:
    """From valid speeds, of which at least one is no calm and has a sector.

    A reader takes each class at its middle. Plain counts in classes of 1 m/s are used where that gives the
    mean. Where calms, rounding or a short record bias it, calms get a narrow class of their own, and each
    speed is shared between the two nearest middles, which keeps the mean.

    Calms go to the sectors pro rata. Other speeds without a direction go where such speeds blow from, and
    leave each sector's frequency as it is.
    """
    mean_ms, top_ms = np.average(speed_ms, weights=weights), speed_ms.max()
    if abs(np.average(np.floor(speed_ms) + 0.5, weights=weights) - mean_ms) <= _MEAN_TOLERANCE * mean_ms:
        upper_edges_ms, position = np.arange(1.0, np.floor(top_ms) + 2), np.floor(speed_ms)
    else:
        width_ms = 0.5 if np.ceil(2 * top_ms) + 2 <= _MOST_FINE_CLASSES else 1.0
        upper_edges_ms = np.append(_CALM_CLASS_MS, width_ms * np.arange(1, np.ceil(top_ms / width_ms) + 2))
        position = np.interp(speed_ms, _middles(upper_edges_ms), np.arange(len(upper_edges_ms)))

    # A row for each sector, then one for speeds without a direction and one for calms.
    row = np.where(speed_ms <= calm_ms, sectors + 1, np.where(sector == NO_SECTOR, sectors, sector))
    lower, columns = position.astype(np.intp), len(upper_edges_ms) + 1
    cell, above = row * columns + lower, weights * (position - lower)
    size = (sectors + 2) * columns
    sums = np.bincount(cell, weights - above, size) + np.bincount(cell + 1, above, size)
    table = sums.astype(float).reshape(-1, columns)
    directed, undirected, calms = table[:-2, :-1], table[-2, :-1], table[-1, :-1]
    shares = directed.sum(axis=1) / directed.sum()
    return BinnedClimate(
        upper_edges_ms, directed + _raked(directed, shares, undirected) + np.outer(shares, calms)
    )


def _middles(upper_edges_ms: Floats) -> Floats:
    return upper_edges_ms - np.diff(upper_edges_ms, prepend=0.0) / 2


def _raked(pattern: Floats, shares: Floats, class_weights: Floats) -> Floats:
    """The table nearest to `pattern` with these class totals and sector shares (Deming and Stephan, 1940)."""
    table = (pattern + shares[:, None]) * (class_weights > 0)
    tiny = np.finfo(float).tiny
    for _ in range(_RAKING_ROUNDS):
        table *= (shares * class_weights.sum() / np.maximum(table.sum(axis=1), tiny))[:, None]
        table *= class_weights / np.maximum(table.sum(axis=0), tiny)
    return table
