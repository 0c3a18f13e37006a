"""From readings to tallies, for any grouping of the rows."""

from functools import cached_property

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints
from windapp.base.errors import WindappError
from windapp.engine.tally.cells import DistinctSpeeds, NarrowBins, chunks
from windapp.engine.tally.rounding import Resolution, Step, detect_step, has_floor, lowest_common, uneven_step
from windapp.engine.tally.tally import Columns, Tally, calm_ceiling, class_index, ratio

_MOST_CLASSES = 20_000
_ROWS_THAT_SHOW_ROUNDING = 4096
_FINEST_UNEVEN_MS = 0.15
_POINT_WIDTH = 1e-5  # of the interval that an unrounded reading stands for, relative to its speed


class Sample:
    """Readings, sorted into cells once. Missing, negative and infinite speeds are left out.

    `step` overrides the rounding that would be detected. `weights` has one value for each row.
    """

    def __init__(
        self,
        speeds_ms: Floats,
        weights: Floats | None = None,
        *,
        class_width_ms: float = 1.0,
        calm_threshold_ms: float = 0.0,
        step: Step | None = None,
    ) -> None:
        self._speeds_ms, self._weights = speeds_ms, weights
        self._calm_ms = calm_ceiling(calm_threshold_ms)
        distinct = DistinctSpeeds.of(speeds_ms)
        highest_ms = float(distinct.upper_ms.max(initial=0)) if distinct else _highest(speeds_ms)
        if highest_ms > _MOST_CLASSES * class_width_ms:
            raise WindappError(
                f"The highest speed, {highest_ms:g} m/s, is no wind speed. Check the unit, or leave it out."
            )
        self._cells = distinct or NarrowBins(speeds_ms, highest_ms, class_width_ms, self._calm_ms)
        self.count = int(self._cells.counts.sum())
        calm = self._cells.middle_ms <= self._calm_ms
        step = step or self._detected_step(calm)
        lower, upper = self._intervals(step, calm)
        self.resolution = self._resolution(step, calm, lower)

        limit = self.resolution.calm_limit_ms
        under = calm | ((lower + upper) / 2 < limit)
        classes = np.where(calm, 0, class_index(self._cells.middle_ms, class_width_ms))
        edges = np.arange(classes.max(initial=0) + 2) * class_width_ms
        true_edges = np.maximum(self._true_edges(edges, step, lower, upper), limit)
        true_edges[0] = 0
        columns = Columns(
            np.where(under, 0.0, lower), np.where(under, limit, upper), classes, calm, edges, true_edges
        )
        self._columns = columns[np.arange(len(calm)).repeat(self._cells.nodes)]

    @cached_property
    def whole(self) -> Tally:
        if isinstance(self._cells, DistinctSpeeds) and self._weights is None:
            return self.from_sums(self._cells.counts[None, None, :])
        return self.from_sums(self.sums(None, 1))

    def tally(self, group_of_row: np.ndarray, groups: int) -> Tally:
        """Rows of group -1 are left out."""
        return self.from_sums(self.sums(group_of_row, groups))

    def sums(self, group_of_row: np.ndarray | None, groups: int) -> Floats:
        """Sums x groups x cells. Groups can be pooled or resampled by adding their sums."""
        cells, weights = self._cells, self._weights
        width = len(cells.counts) + 1  # the last cell, like the first group, takes what is left out
        sums = np.zeros((cells.sums + (weights is not None), (groups + 1) * width))
        lower_ms = np.append(cells.lower_ms, 0.0)
        for part in chunks(len(self._speeds_ms)):
            cell = cells.of_row[part].astype(np.intp)
            index = cell + width * (1 if group_of_row is None else group_of_row[part].astype(np.intp) + 1)
            term = np.ones(len(cell)) if weights is None else weights[part]
            with np.errstate(invalid="ignore", over="ignore"):  # in the cell that is left out
                np.add.at(sums[0], index, term)
                if cells.sums > 1:
                    above_ms = self._speeds_ms[part] - lower_ms.take(cell)
                    for power in range(1, cells.sums):
                        term = term * above_ms
                        np.add.at(sums[power], index, term)
            if weights is not None:
                np.add.at(sums[-1], index, 1.0)
        return sums.reshape(len(sums), groups + 1, width)[:, 1:, :-1]

    def from_sums(self, sums: Floats) -> Tally:
        speeds_ms, weights = self._cells.spread(sums[: self._cells.sums])
        rows = weights
        if self._weights is not None:
            rows = weights * np.nan_to_num(ratio(sums[-1], sums[0])).repeat(self._cells.nodes, axis=1)
        return Tally(speeds_ms, weights, rows, self._columns)

    def _detected_step(self, calm: Bools) -> Step:
        if isinstance(self._cells, DistinctSpeeds):
            speeds_ms, counts = self._cells.middle_ms[~calm], self._cells.counts[~calm]
            step = detect_step(speeds_ms, counts)
            if step.coarse:
                return step
            # Coarse steps that were scaled may still sit on a fine one.
            uneven = uneven_step(speeds_ms, counts)
            return uneven if uneven.size_ms > max(1.5 * step.size_ms, _FINEST_UNEVEN_MS) else step
        stride = max(1, int(self._cells.counts[~calm].sum()) // _ROWS_THAT_SHOW_ROUNDING) | 1
        some = self._speeds_ms[::stride]
        speeds_ms, counts = np.unique(some[(some > self._calm_ms) & (some < np.inf)], return_counts=True)
        return detect_step(speeds_ms, counts.astype(float))

    def _intervals(self, step: Step, calm: Bools) -> tuple[Floats, Floats]:
        """The true speeds that each cell stands for: half a step either side of what it holds."""
        cells, size = self._cells, step.size_ms
        if not size:
            return cells.lower_ms * (1 - _POINT_WIDTH), cells.upper_ms * (1 + _POINT_WIDTH)
        if step.uneven:
            # To midway between neighbours, unless a level between them never occurs.
            gaps_ms = np.diff(cells.middle_ms, prepend=-np.inf, append=np.inf)
            halves_ms = np.where((gaps_ms > 1.75 * size) | np.append(False, calm), size, gaps_ms) / 2
            return np.maximum(cells.middle_ms - halves_ms[:-1], 0), cells.middle_ms + halves_ms[1:]
        wide = cells.upper_ms - cells.lower_ms > size
        nearest = np.rint(cells.middle_ms / size)
        first = np.where(wide, np.ceil(cells.lower_ms / size - 1e-6), nearest)
        beyond = np.where(wide, np.ceil(cells.upper_ms / size - 1e-6), nearest + 1)
        return np.maximum(first - 0.5, 0) * size, (beyond - 0.5) * size

    def _resolution(self, step: Step, calm: Bools, lower_ms: Floats) -> Resolution:
        speeds_ms, counts, lower_ms = self._cells.middle_ms[~calm], self._cells.counts[~calm], lower_ms[~calm]
        floor_ms, floor_share = None, 0.0
        if has_floor(speeds_ms, counts, self.count):
            floor_ms = float(np.min(self._speeds_ms, where=self._speeds_ms > self._calm_ms, initial=np.inf))
            floor_share = float(counts[0] / self.count)
            counts, lower_ms = counts[1:], lower_ms[1:]
        calms = self.count - counts.sum()
        if not calms or not len(counts):
            return Resolution(step)
        starts_ms, level = np.unique(lower_ms, return_inverse=True)
        limit_ms = starts_ms[lowest_common(np.bincount(level, counts), calms, step.coarse)]
        return Resolution(step, max(float(limit_ms), step.size_ms / 2), floor_ms, floor_share)

    def _true_edges(self, edges_ms: Floats, step: Step, lower_ms: Floats, upper_ms: Floats) -> Floats:
        """The rounding boundaries that enclose the values which each class can hold."""
        if not step.size_ms:
            return edges_ms
        if step.uneven:
            above = np.searchsorted(class_index(self._cells.middle_ms, edges_ms[1]), np.arange(len(edges_ms)))
            return np.clip(edges_ms, np.append(0, upper_ms)[above], np.append(lower_ms, np.inf)[above])
        reported_ms = np.arange(int(edges_ms[-1] / step.size_ms) + 3) * step.size_ms
        if step.coarse:
            # A later conversion may have carried a value across a class edge. The commonest form counts.
            seen_ms = self._cells.middle_ms[np.argsort(self._cells.counts, kind="stable")]
            level: Ints = np.rint(seen_ms / step.size_ms).astype(np.int64)
            inside = level < len(reported_ms)
            reported_ms[level[inside]] = seen_ms[inside]
        levels_below = np.searchsorted(class_index(reported_ms, edges_ms[1]), np.arange(len(edges_ms)))
        return (levels_below - 0.5) * step.size_ms


def _highest(speeds_ms: Floats) -> float:
    highest = float(np.fmax.reduce(speeds_ms))
    return highest if highest < np.inf else float(speeds_ms.max(where=np.isfinite(speeds_ms), initial=0))
