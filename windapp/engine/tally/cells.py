"""The cells that readings are counted in: their distinct speeds, or narrow bins where those are many.

Rows are taken a chunk at a time, so time grows with the rows alone and no call holds the interpreter long.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from windapp.base.arrays import Floats, Ints
from windapp.base.progress import checkpoint
from windapp.engine.tally.tally import class_index

_CHUNK_ROWS = 15_000  # small enough that a chunk's working arrays stay in the processor's cache
_SORTED_ROWS = 1 << 17
_MOST_DISTINCT = 1024
_MOST_SLOTS = 1 << 17
_DROPPED_BITS = 52 - 5  # of a double's mantissa, which leaves 32 bins to each doubling of speed
_FAINT_MS = 1 / 16
_USABLE = np.array([0.0, np.inf, np.nan])  # sorted, the usable speeds lie from the first to under the second

CellIndex = NDArray[np.int32]


def chunks(rows: int, size: int = _CHUNK_ROWS) -> Iterator[slice]:
    for start in range(0, rows, size):
        checkpoint()
        yield slice(start, start + size)


def add_powers(sums: Floats, index: Ints, speeds_ms: Floats, weights: Floats | None = None) -> None:
    """Add each speed's powers 0, 1, 2... to the rows of `sums`, at its index."""
    term = weights
    np.add.at(sums[0], index, 1.0 if term is None else term)
    for power in range(1, len(sums)):
        term = speeds_ms if term is None else term * speeds_ms
        np.add.at(sums[power], index, term)


def _distinct(speeds_ms: Floats) -> tuple[Floats, Floats, int]:
    """The usable speeds that occur, how often, and how many others are not merely missing."""
    ordered = speeds_ms.copy()
    ordered.sort()
    first, beyond, missing = ordered.searchsorted(_USABLE).tolist()
    ordered = ordered[first:beyond]
    bounds = np.empty(len(ordered) + 1, dtype=bool)
    bounds[0] = bounds[-1] = True
    np.not_equal(ordered[1:], ordered[:-1], out=bounds[1:-1])
    starts = bounds.nonzero()[0]
    return ordered[starts[:-1]], (starts[1:] - starts[:-1]).astype(float), first + missing - beyond


class DistinctSpeeds:
    """A cell for each distinct speed, so that nothing is lost."""

    nodes = 1  # tally columns for each cell

    def __init__(self, speeds_ms: Floats, distinct_ms: Floats, counts: Floats, impossible: int) -> None:
        self._speeds_ms = speeds_ms
        self.lower_ms = self.upper_ms = self.middle_ms = distinct_ms
        self.counts = counts
        self.sums = counts[None, :]  # powers x cells, of all rows, unweighted
        self.impossible = impossible  # rows that are negative or infinite

    @classmethod
    def of(cls, speeds_ms: Floats) -> "DistinctSpeeds | None":
        """None if there are too many."""
        # A glance at the first rows spares an unrounded record the sort.
        distinct_ms, counts, impossible = _distinct(speeds_ms[: _MOST_DISTINCT * 3 // 2])
        for part in chunks(len(speeds_ms), _SORTED_ROWS):
            if len(distinct_ms) > _MOST_DISTINCT:
                break
            found_ms, counted, rejected = _distinct(speeds_ms[part])
            if part.start:
                found_ms, position = np.unique(np.append(distinct_ms, found_ms), return_inverse=True)
                counted = np.bincount(position, np.append(counts, counted)).astype(float)
                rejected += impossible
            distinct_ms, counts, impossible = found_ms, counted, rejected
        return (
            None
            if len(distinct_ms) > _MOST_DISTINCT
            else cls(speeds_ms, abs(distinct_ms), counts, impossible)
        )

    @cached_property
    def of_row(self) -> CellIndex:
        """Rows with no usable speed get the cell after the last."""
        cells, find = np.empty(len(self._speeds_ms), np.int32), self._finder()
        for part in chunks(len(cells)):
            speeds = self._speeds_ms[part]
            cells[part] = np.where(speeds >= 0, find(speeds), len(self.counts))
        return cells

    def _finder(self) -> Callable[[Floats], np.ndarray]:
        """A look-up table where the speeds lie well apart, since a search takes ten times as long."""
        slot_ms = np.diff(self.lower_ms).min(initial=1.0) / 2
        if not len(self.counts) or self.lower_ms[-1] >= _MOST_SLOTS * slot_ms:
            return self.lower_ms.searchsorted
        slots = (self.lower_ms / slot_ms).astype(np.intp)
        table = np.full(slots[-1] + 2, len(slots), np.int32)
        table[slots] = np.arange(len(slots))
        beyond_ms = (slots[-1] + 1.5) * slot_ms
        return lambda speeds: table.take((np.fmin(np.abs(speeds), beyond_ms) / slot_ms).astype(np.intp))

    def spread(self, sums: Floats) -> tuple[Floats, Floats]:
        return self.middle_ms[None, :], sums[0]


class NarrowBins:
    """Bins 1.6% to 3.1% of their speed wide, cut at class edges and at the calm threshold.

    Each stands as the two weighted speeds that keep its count, mean, variance and third moment (Gauss's
    two-point rule). So the histogram, mean, deviation and power density are exact, and the error in a
    smooth function of speed, such as the likelihood, goes with the fourth power of the width.
    """

    nodes = 2

    def __init__(self, speeds_ms: Floats, highest_ms: float, width_ms: float, calm_ms: float) -> None:
        self._speeds_ms, self._width_ms, self._calm_ms = speeds_ms, width_ms, calm_ms
        self._unusable = int(self._keys(np.array([highest_ms]))[0]) + 1
        sums = np.zeros((4, self._unusable + 1))
        for part in chunks(len(speeds_ms)):
            add_powers(sums, *self._keyed(speeds_ms[part]))
        self.impossible = int(np.sum((speeds_ms < 0) | (speeds_ms == np.inf))) if sums[0, -1] else 0
        self._occupied = (sums[0, :-1] > 0).nonzero()[0]
        sums = sums.take(self._occupied, axis=1)

        # The longer the record, the nearer to zero it reaches. Wider bins there keep their number down.
        members_ms = sums[1] / sums[0]
        dropped = _DROPPED_BITS + 3 * (members_ms < _FAINT_MS)
        merged = self._keys(members_ms, dropped)
        self._opens = np.concatenate(([True], merged[1:] != merged[:-1]))
        self.sums = np.add.reduceat(sums, self._opens.nonzero()[0], axis=1)
        self.counts = self.sums[0]

        members_ms, dropped = members_ms[self._opens], dropped[self._opens]
        bits, classes = members_ms.view(np.int64) >> dropped, class_index(members_ms, width_ms)
        lower = np.maximum((bits << dropped).view(np.float64), classes * width_ms)
        upper = np.minimum(((bits + 1) << dropped).view(np.float64), (classes + 1) * width_ms)
        windy = members_ms > calm_ms
        self.lower_ms = np.maximum(lower, calm_ms * windy)
        self.upper_ms = np.maximum(np.where(windy, upper, np.minimum(upper, calm_ms)), self.lower_ms)
        self.middle_ms = (self.lower_ms + self.upper_ms) / 2

    def _keys(self, speeds_ms: Floats, dropped_bits: int | Ints = _DROPPED_BITS) -> Ints:
        # Each term rises with speed, so their sum changes wherever one of them does.
        keys = class_index(speeds_ms, self._width_ms)
        keys += speeds_ms.view(np.int64) >> dropped_bits
        return keys + (speeds_ms > self._calm_ms) if self._calm_ms else keys

    def _keyed(self, speeds_ms: Floats) -> tuple[Ints, Floats]:
        if speeds_ms.min() > 0 and speeds_ms.max() < np.inf:
            return self._keys(speeds_ms), speeds_ms
        usable = (speeds_ms >= 0) & (speeds_ms < np.inf)
        speeds_ms = np.abs(np.where(usable, speeds_ms, 0.0))  # minus zero has other bits than zero
        return np.where(usable, self._keys(speeds_ms), self._unusable), speeds_ms

    @cached_property
    def of_row(self) -> CellIndex:
        cell_of_key = np.full(self._unusable + 1, len(self.counts), np.int32)
        cell_of_key[self._occupied] = np.cumsum(self._opens) - 1
        cells = np.empty(len(self._speeds_ms), np.int32)
        for part in chunks(len(cells)):
            cells[part] = cell_of_key.take(self._keyed(self._speeds_ms[part])[0])
        return cells

    def spread(self, sums: Floats) -> tuple[Floats, Floats]:
        """Speeds and weights, periods x twice the bins, from the sums of powers 0 to 3."""
        weight = sums[0]
        mean, square, cube = sums[1:] / np.where(weight > 0, weight, 1.0)
        variance = square - mean**2
        apart = variance > 1e-9 * square + 1e-30  # else it is rounding error
        variance *= apart
        lean = apart * (cube - mean * (3 * variance + mean**2)) / (2 * variance + ~apart)
        reach = np.sqrt(lean**2 + variance)
        centre = np.where(weight > 0, mean + lean, self.middle_ms)
        speeds, weights = np.empty((2, len(weight), 2 * len(self.counts)))
        speeds[:, ::2], speeds[:, 1::2] = np.maximum(centre - reach, 0.99 * self.lower_ms), centre + reach
        weights[:, 1::2] = weight * (reach - lean) / (2 * reach + ~apart)
        weights[:, ::2] = weight - weights[:, 1::2]
        return speeds, weights
