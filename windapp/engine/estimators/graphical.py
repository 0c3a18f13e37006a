"""The Weibull distribution as a straight line on probability paper."""

import numpy as np

from windapp.engine.distributions.weibull import Weibull
from windapp.engine.estimators.method import SALAMI_2018, Method
from windapp.engine.tally.tally import Tally


def _graphical(tally: Tally) -> Weibull:
    cumulative = np.cumsum(tally.histogram, axis=1)[:, :-1]
    used = (cumulative > 0) & tally.spanned[:, 1:]
    points = used.sum(axis=1, keepdims=True)
    x = np.where(used, np.log(tally.columns.class_edges_ms[1:-1]), 0.0)
    y = np.where(used, np.log(-np.log1p(-cumulative)), 0.0)
    mean_x, mean_y = x.sum(axis=1, keepdims=True) / points, y.sum(axis=1, keepdims=True) / points
    spread = np.where(used, x - mean_x, 0.0)
    k = np.vecdot(spread, y) / np.vecdot(spread, spread)
    k = np.where((tally.histogram > 0).sum(axis=1) >= 3, k, np.nan)
    return Weibull(k, np.exp(mean_x[:, 0] - mean_y[:, 0] / k))


GRAPHICAL = Method(
    "gm",
    "Graphical",
    "GPM",
    _graphical,
    "k is the slope of the least-squares line of ln(-ln(1 - F)) on ln v at the classes' upper edges, "
    "and c = exp(-intercept/k).",
    "Comparison with older studies. Rare strong winds weigh as much as common ones.",
    SALAMI_2018,
    odd_even=("GPOBM", "GPEBM"),
    takes_calms=False,
    failure="No line can be drawn: it needs three occupied classes, and no stray ones far above the rest.",
)
