"""From readings to tallies, for any grouping of the rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints
from windapp.base.errors import WindappError
from windapp.engine.tally.cells import DistinctSpeeds, NarrowBins, add_powers, chunks
from windapp.engine.tally.reporting import Cells, Reporting, reporting
from windapp.engine.tally.rounding import Resolution, Step
from windapp.engine.tally.tally import Columns, Readings, Tally, calm_ceiling, class_index, ratio

_MOST_CLASSES = 20_000
_COUNTABLE_STEP_MS = 0.01


class _Reporting:
    """Worked out at first need, since an estimate from moments or likelihood has none."""

    def __init__(
        self, speeds_ms: Floats, cells: Cells, calm_ms: float, edges_ms: Floats, step: Step | None
    ) -> None:
        self._inputs = speeds_ms, cells, calm_ms, edges_ms, step

    @cached_property
    def found(self) -> Reporting:
        return reporting(*self._inputs)


@dataclass(frozen=True, eq=False)
class _BinnedRows:
    speeds_ms: Floats
    weights: Floats | None
    bins: NarrowBins
    reporting: _Reporting
    group_of_row: np.ndarray | None
    group_count: int
    groups: Ints  # those that the tally still has
    cells: Ints

    def periods(self, which: Ints | list[int]) -> "_BinnedRows":
        return replace(self, groups=self.groups[which])

    def keeping(self, kept: Bools) -> "_BinnedRows":
        return replace(self, cells=self.cells[kept[:: self.bins.nodes]])

    def weight_over(self, speeds_ms: Floats) -> Floats | None:
        if self.reporting.found.resolution.step.size_ms > _COUNTABLE_STEP_MS:
            return None
        limits_ms = np.full(self.group_count + 1, np.inf)  # the last is for group -1
        limits_ms[self.groups] = speeds_ms
        kept, over = np.zeros(len(self.bins.counts) + 1, dtype=bool), np.zeros(len(limits_ms))
        kept[self.cells] = True
        for part in chunks(len(self.speeds_ms)):
            speeds = self.speeds_ms[part]
            group = (
                np.zeros(len(speeds), int)
                if self.group_of_row is None
                else self.group_of_row[part].astype(int)
            )
            counted = (speeds > limits_ms.take(group)) & kept.take(self.bins.of_row[part])
            np.add.at(
                over, group, np.where(counted, 1.0 if self.weights is None else self.weights[part], 0.0)
            )
        return over[self.groups]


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
        calm_ms = calm_ceiling(calm_threshold_ms)
        distinct = DistinctSpeeds.of(speeds_ms)
        highest_ms = float(distinct.upper_ms.max(initial=0)) if distinct else _highest(speeds_ms)
        if highest_ms > _MOST_CLASSES * class_width_ms:
            raise WindappError(
                f"The highest speed, {highest_ms:g} m/s, is no wind speed. Check the unit, or leave it out."
            )
        self._cells = cells = distinct or NarrowBins(speeds_ms, highest_ms, class_width_ms, calm_ms)
        middle_ms = cells.middle_ms.repeat(cells.nodes)
        calm = middle_ms <= calm_ms
        classes = class_index(middle_ms, class_width_ms) * ~calm
        edges_ms = np.arange(classes.max(initial=0) + 2.0) * class_width_ms
        self._reporting = reported = _Reporting(speeds_ms, cells, calm_ms, edges_ms, step)
        self._columns = Columns(classes, calm, edges_ms, lambda: reported.found.spans)

    @property
    def impossible(self) -> int:
        """How many speeds are negative or infinite."""
        return self._cells.impossible

    @property
    def count(self) -> int:
        return int(self._cells.counts.sum())

    @property
    def resolution(self) -> Resolution:
        return self._reporting.found.resolution

    @cached_property
    def whole(self) -> Tally:
        sums = self._cells.sums[:, None, :] if self._weights is None else self.sums(None, 1)
        return self.from_sums(sums, self._rows(None, 1))

    def tally(self, group_of_row: np.ndarray, groups: int) -> Tally:
        """Rows of group -1 are left out."""
        return self.from_sums(self.sums(group_of_row, groups), self._rows(group_of_row, groups))

    def _rows(self, group_of_row: np.ndarray | None, groups: int) -> Readings | None:
        if isinstance(self._cells, DistinctSpeeds):
            return None
        if group_of_row is not None:
            group_of_row = group_of_row.astype(np.min_scalar_type(-groups))  # it is kept, so keep it small
        cells = np.arange(len(self._cells.counts))
        return _BinnedRows(
            self._speeds_ms,
            self._weights,
            self._cells,
            self._reporting,
            group_of_row,
            groups,
            np.arange(groups),
            cells,
        )

    def sums(self, group_of_row: np.ndarray | None, groups: int) -> Floats:
        """Sums x groups x cells. Groups can be pooled or resampled by adding their sums."""
        cells, weights = self._cells, self._weights
        width = len(cells.counts) + 1  # the last cell, like the last group, takes what is left out
        powers = len(cells.sums)
        sums = np.zeros((powers + (weights is not None), (groups + 1) * width))
        with np.errstate(invalid="ignore", over="ignore"):  # in the cell that is left out
            for part in chunks(len(self._speeds_ms)):
                index = cells.of_row[part].astype(np.int64)
                if group_of_row is not None:
                    index += width * group_of_row[part].astype(np.int64)
                add_powers(
                    sums[:powers], index, self._speeds_ms[part], None if weights is None else weights[part]
                )
                if weights is not None:
                    np.add.at(sums[-1], index, 1.0)
        return sums.reshape(len(sums), groups + 1, width)[:, :-1, :-1]

    def from_sums(self, sums: Floats, readings: Readings | None = None) -> Tally:
        speeds_ms, weights = self._cells.spread(sums[: len(self._cells.sums)])
        rows = weights
        if self._weights is not None:
            rows = weights * np.nan_to_num(ratio(sums[-1], sums[0])).repeat(self._cells.nodes, axis=1)
        return Tally(speeds_ms, weights, rows, self._columns, readings)


def _highest(speeds_ms: Floats) -> float:
    highest = float(np.fmax.reduce(speeds_ms))
    return highest if highest < np.inf else float(speeds_ms.max(where=np.isfinite(speeds_ms), initial=0))
