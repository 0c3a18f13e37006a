"""The true speeds that a sample's readings stand for, given how they were reported."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools, Floats
from windapp.engine.tally.cells import DistinctSpeeds, NarrowBins
from windapp.engine.tally.rounding import Resolution, Step, detect_step, has_floor, lowest_common, uneven_step
from windapp.engine.tally.tally import Spans, class_index

Cells = DistinctSpeeds | NarrowBins

_ROWS_THAT_SHOW_ROUNDING = 4096
_FINEST_UNEVEN_MS = 0.15
_POINT_WIDTH = 1e-5  # of the interval that an unrounded reading stands for, relative to its speed


class Reporting(NamedTuple):
    resolution: Resolution
    spans: Spans


def reporting(
    speeds_ms: Floats, cells: Cells, calm_ms: float, edges_ms: Floats, step: Step | None
) -> Reporting:
    """`step` is None where it is to be detected."""
    calm = cells.middle_ms <= calm_ms
    step = step or _detected_step(speeds_ms, cells, calm_ms)
    lower, upper = _intervals(cells, step, calm)
    resolution = _resolution(speeds_ms, cells, calm_ms, step, lower)
    limit = resolution.calm_limit_ms
    true_edges = np.maximum(_true_edges(cells, edges_ms, step, lower, upper), limit)
    true_edges[0] = 0
    if not step.coarse:
        limit = _widened(cells, lower, upper, limit)
    under = calm | ((lower + upper) / 2 < limit)
    lower, upper = np.where(under, 0.0, lower), np.where(under, limit, upper)
    return Reporting(resolution, Spans(lower.repeat(cells.nodes), upper.repeat(cells.nodes), true_edges))


def _detected_step(speeds_ms: Floats, cells: Cells, calm_ms: float) -> Step:
    windy = cells.middle_ms > calm_ms
    if isinstance(cells, NarrowBins):
        some = speeds_ms[:: int(cells.counts[windy].sum()) // _ROWS_THAT_SHOW_ROUNDING | 1]
        distinct_ms, counts = np.unique(some[(some > calm_ms) & (some < np.inf)], return_counts=True)
        return detect_step(distinct_ms, counts.astype(float))
    step = detect_step(cells.middle_ms[windy], cells.counts[windy])
    if step.coarse:
        return step
    # Coarse steps that were scaled may still sit on a fine one.
    uneven = uneven_step(cells.middle_ms[windy], cells.counts[windy])
    return uneven if uneven.size_ms > max(1.5 * step.size_ms, _FINEST_UNEVEN_MS) else step


def _intervals(cells: Cells, step: Step, calm: Bools) -> tuple[Floats, Floats]:
    """Half a step either side of what each cell holds."""
    size = step.size_ms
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


def _resolution(speeds_ms: Floats, cells: Cells, calm_ms: float, step: Step, lower_ms: Floats) -> Resolution:
    windy, total = cells.middle_ms > calm_ms, cells.counts.sum()
    counts, lower_ms = cells.counts[windy], lower_ms[windy]
    floor_ms, floor_share = None, 0.0
    if has_floor(cells.middle_ms[windy], counts, total):
        floor_ms = float(np.min(speeds_ms, where=speeds_ms > calm_ms, initial=np.inf))
        floor_share = float(counts[0] / total)
        counts, lower_ms = counts[1:], lower_ms[1:]
    calms = total - counts.sum()
    if not calms or not len(counts):
        return Resolution(step)
    starts_ms, level = np.unique(lower_ms, return_inverse=True)
    limit_ms = starts_ms[lowest_common(np.bincount(level, counts).astype(float), calms, step.coarse)]
    return Resolution(step, max(float(limit_ms), step.size_ms / 2), floor_ms, floor_share)


def _widened(cells: Cells, lower_ms: Floats, upper_ms: Floats, limit_ms: float) -> float:
    """A wider interval for calms that far outnumber the readings just above them, such as clipped values.

    No Weibull has so much so near zero, and the likelihood would bend the whole curve to give it some.
    """
    calms = cells.counts[lower_ms < limit_ms].sum()
    above = lower_ms >= limit_ms
    wanted = min(calms, 0.05 * cells.counts.sum())
    if not above.any() or cells.counts[above & (lower_ms < 2 * limit_ms)].sum() >= wanted:
        return limit_ms
    reached = np.searchsorted(np.cumsum(cells.counts[above]), wanted)
    return float(upper_ms[above][reached]) if reached < above.sum() // 2 else limit_ms


def _true_edges(cells: Cells, edges_ms: Floats, step: Step, lower_ms: Floats, upper_ms: Floats) -> Floats:
    """The rounding boundaries that enclose the values which each class can hold."""
    if not step.size_ms:
        return edges_ms
    classes, width_ms = np.arange(len(edges_ms)), edges_ms[1]
    if step.uneven:
        above = np.searchsorted(class_index(cells.middle_ms, width_ms), classes)
        return np.clip(edges_ms, np.append(0, upper_ms)[above], np.append(lower_ms, np.inf)[above])
    reported_ms = step.size_ms * np.arange(int(edges_ms[-1] / step.size_ms) + 3, dtype=np.float64)
    if step.coarse:
        # A later conversion may have carried a value across a class edge. The commonest form counts.
        seen_ms = cells.middle_ms[np.argsort(cells.counts, kind="stable")]
        level = np.rint(seen_ms / step.size_ms).astype(np.int64)
        inside = level < len(reported_ms)
        reported_ms[level[inside]] = seen_ms[inside]
    return (np.searchsorted(class_index(reported_ms, width_ms), classes) - 0.5) * step.size_ms
