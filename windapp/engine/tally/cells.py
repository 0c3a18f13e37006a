"""The cells that readings are counted in: their distinct speeds, or narrow bins where those are many.

Rows are taken a chunk at a time, so time grows with the rows alone and no call holds the interpreter long.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from windapp.base.arrays import Floats, Ints
from windapp.base.progress import checkpoint
from windapp.engine.tally.tally import class_index, ratio

_CHUNK_ROWS = 1 << 15
_MOST_DISTINCT = 1024
_DROPPED_BITS = 52 - 5  # of a double's mantissa, which leaves 32 bins to each doubling of speed

CellIndex = NDArray[np.int32]


def chunks(rows: int) -> Iterator[slice]:
    for start in range(0, rows, _CHUNK_ROWS):
        checkpoint()
        yield slice(start, start + _CHUNK_ROWS)


class DistinctSpeeds:
    """A cell for each distinct speed, so that nothing is lost."""

    nodes = 1  # tally columns for each cell
    sums = 1  # power sums that describe a cell

    def __init__(self, speeds_ms: Floats, distinct_ms: Floats, counts: Floats) -> None:
        self._speeds_ms = speeds_ms
        self.lower_ms = self.upper_ms = self.middle_ms = distinct_ms
        self.counts = counts

    @classmethod
    def of(cls, speeds_ms: Floats) -> "DistinctSpeeds | None":
        """None if there are too many."""
        found, counted = [np.empty(0)], [np.empty(0)]
        for part in chunks(len(speeds_ms)):
            ordered = np.sort(speeds_ms[part])
            ordered = ordered[slice(*np.searchsorted(ordered, (0.0, np.inf)))]
            if not len(ordered):
                continue
            lasts = np.append(np.flatnonzero(ordered[1:] != ordered[:-1]), len(ordered) - 1)
            if len(lasts) > _MOST_DISTINCT:
                return None
            found.append(ordered[lasts])
            counted.append(np.diff(lasts, prepend=-1))
        distinct, position = np.unique(np.concatenate(found), return_inverse=True)
        if len(distinct) > _MOST_DISTINCT:
            return None
        counts = np.bincount(position, np.concatenate(counted)).astype(float)
        return cls(speeds_ms, np.abs(distinct), counts)

    @cached_property
    def of_row(self) -> CellIndex:
        """Rows with no usable speed get the cell after the last."""
        cells = np.empty(len(self._speeds_ms), np.int32)
        for part in chunks(len(cells)):
            speeds = self._speeds_ms[part]
            cells[part] = np.where(speeds >= 0, np.searchsorted(self.lower_ms, speeds), len(self.counts))
        return cells

    def spread(self, sums: Floats) -> tuple[Floats, Floats]:
        return self.middle_ms[None, :], sums[0]


class NarrowBins:
    """Bins 1.6% to 3.1% of their speed wide, cut at class edges and at the calm threshold.

    Each stands as the two weighted speeds that keep its count, mean, variance and third moment (Gauss's
    two-point rule). So the histogram, mean, deviation and power density are exact, and the error in a
    smooth function of speed, such as the likelihood, goes with the fourth power of the width.
    """

    nodes = 2
    sums = 4

    def __init__(self, speeds_ms: Floats, highest_ms: float, width_ms: float, calm_ms: float) -> None:
        def keys(speeds: Floats) -> Ints:
            # Each term rises with speed, so their sum changes wherever one of them does.
            return (
                (speeds.view(np.int64) >> _DROPPED_BITS) + class_index(speeds, width_ms) + (speeds > calm_ms)
            )

        unusable = int(keys(np.array([highest_ms]))[0]) + 1
        member_ms = np.full(unusable + 1, -1.0)
        self.of_row: CellIndex = np.empty(len(speeds_ms), np.int32)
        for part in chunks(len(speeds_ms)):
            usable = (speeds_ms[part] >= 0) & (speeds_ms[part] < np.inf)
            speeds = np.abs(np.where(usable, speeds_ms[part], 0.0))
            self.of_row[part] = key = np.where(usable, keys(speeds), unusable)
            member_ms[key] = speeds
        occupied = np.flatnonzero(member_ms[:-1] >= 0)
        cell_of_key = np.full(unusable + 1, len(occupied), np.int32)
        cell_of_key[occupied] = np.arange(len(occupied))
        counts = np.zeros(len(occupied) + 1)
        for part in chunks(len(speeds_ms)):
            self.of_row[part] = cell_of_key.take(self.of_row[part])
            counts += np.bincount(self.of_row[part], minlength=len(counts))
        self.counts = counts[:-1]

        members = member_ms[occupied]
        bits, classes = members.view(np.int64) >> _DROPPED_BITS, class_index(members, width_ms)
        lower = np.maximum((bits << _DROPPED_BITS).view(np.float64), classes * width_ms)
        upper = np.minimum(((bits + 1) << _DROPPED_BITS).view(np.float64), (classes + 1) * width_ms)
        self.lower_ms = np.where(members > calm_ms, np.maximum(lower, calm_ms), lower)
        self.upper_ms = np.maximum(
            np.where(members > calm_ms, upper, np.minimum(upper, calm_ms)), self.lower_ms
        )
        self.middle_ms = (self.lower_ms + self.upper_ms) / 2

    def spread(self, sums: Floats) -> tuple[Floats, Floats]:
        """Speeds and weights, from each bin's sums of powers 0 to 3 of the distance above its lower edge."""
        mean, square, cube = sums[1:] / np.where(sums[0] > 0, sums[0], 1.0)
        variance = square - mean**2
        apart = variance > 1e-10 * square + 1e-30  # else it is rounding error
        variance = np.where(apart, variance, 0.0)
        lean = np.where(apart, ratio(cube - mean * (3 * variance + mean**2), 2 * variance), 0.0)
        reach = np.sqrt(lean**2 + variance)
        upper_share = np.where(apart, ratio(reach - lean, 2 * reach), 0.0)
        centre = self.lower_ms + mean + lean
        speeds = np.stack([np.maximum(centre - reach, 0.99 * self.lower_ms), centre + reach], axis=-1)
        weights = np.stack([sums[0] * (1 - upper_share), sums[0] * upper_share], axis=-1)
        return speeds.reshape(len(mean), -1), weights.reshape(len(mean), -1)
