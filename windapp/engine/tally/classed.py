"""A frequency table as a tally."""

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.tally.tally import Columns, Spans, Tally, calm_ceiling, ratio


def tally_of_classes(
    edges_ms: Floats,
    weights: Floats,
    class_means_ms: Floats | None = None,
    *,
    counted: bool = True,
    calm_threshold_ms: float = 0.0,
) -> Tally:
    """`weights` is periods x classes. A class stands at its mean speed, or at its centre where none is known.

    A class is calm if it ends at or under the threshold, or if its mean is zero.
    """
    edges_ms, weights = np.maximum(edges_ms, 0.0), np.nan_to_num(weights).astype(float)
    speeds_ms = np.broadcast_to((edges_ms[:-1] + edges_ms[1:]) / 2, weights.shape)
    if class_means_ms is not None:
        speeds_ms = np.where(np.isfinite(class_means_ms) & (weights > 0), class_means_ms, speeds_ms)
    lower_ms, upper_ms = edges_ms[:-1], edges_ms[1:]
    calm = (upper_ms <= calm_ceiling(calm_threshold_ms)) | ((speeds_ms <= 0) & (weights > 0)).any(axis=0)
    calm = np.logical_and.accumulate(calm)
    classes = np.arange(len(calm))
    if edges_ms[0] > 0:
        edges_ms, classes = np.append(0.0, edges_ms), classes + 1
    columns = Columns(classes, calm, edges_ms, lambda: Spans(lower_ms, upper_ms, edges_ms))
    return Tally(speeds_ms, weights, weights if counted else None, columns)


def pooled(tally: Tally, membership: Floats) -> Tally:
    """Add up periods. `membership` is new periods x old ones, and each class keeps its mean speed."""
    weights = membership @ tally.weights
    speeds_ms = ratio(membership @ (tally.weights * tally.speeds_ms), weights)
    lower_ms, upper_ms, _ = tally.columns.spans()
    centres_ms = (lower_ms + upper_ms) / 2
    rows = None if tally.rows is None else weights
    return Tally(np.where(weights > 0, speeds_ms, centres_ms), weights, rows, tally.columns)
