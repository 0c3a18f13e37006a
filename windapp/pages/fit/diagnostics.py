"""Views that show where a fit departs from the record."""

from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.fitting.scores import class_shares
from windapp.model.analysis import Analysis
from windapp.pages.charts import Axis, Chart, Line, Points
from windapp.pages.content import Block
from windapp.pages.fit.common import SPEED_AXIS, fit_line, subject
from windapp.pages.fit.view import View, chosen_view, curve_speeds, drawn_classes
from windapp.pages.palette import INK, MUTED

_MOST_POINTS = 60


def build_cumulative(analysis: Analysis) -> Iterator[Block]:
    view = chosen_view(analysis)
    classes, speeds_ms = drawn_classes(view.tally), curve_speeds(view.tally)
    edges_ms = view.tally.columns.true_edges_ms[1 : classes + 1]
    yield Chart(
        view.titled("Cumulative distribution"),
        SPEED_AXIS,
        Axis("Time at or under the speed", "%", 0, 100),
        (
            Points("Measured", edges_ms, 100 * np.cumsum(view.tally.histogram[0, :classes]), INK),
            *(fit_line(fit, speeds_ms, 100 * fit.distribution.cdf(speeds_ms)) for fit in view.fits),
        ),
        f"{subject(analysis)}. Points stand at the upper edges of the classes.",
    )
    edges_ms, shares = _cumulative_points(view)
    if len(shares) > 1:
        speeds_ms = np.geomspace(edges_ms[0], edges_ms[-1], 100)
        yield Chart(
            view.titled("Weibull probability plot"),
            Axis("Wind speed", "m/s", log=True),
            Axis("ln(-ln(1 - F))"),
            (
                Points("Measured", edges_ms, _straightened(shares), INK),
                *(
                    fit_line(fit, speeds_ms, _straightened(fit.distribution.cdf(speeds_ms)))
                    for fit in view.fits
                ),
            ),
            "F is the share of the time at or under the speed. A Weibull distribution is a straight line of "
            "slope k here, so a bend shows where the record is not Weibull.",
        )


def build_residuals(analysis: Analysis) -> Iterator[Block]:
    view = chosen_view(analysis)
    classes = drawn_classes(view.tally)
    edges_ms = view.tally.columns.true_edges_ms[: classes + 1]
    real = np.flatnonzero(np.diff(edges_ms) > 0)
    centres_ms = (edges_ms[real] + edges_ms[real + 1]) / 2
    errors = (
        100 * (view.tally.histogram[0] - class_shares(fit.distribution, view.tally)) for fit in view.fits
    )
    yield Chart(
        view.titled("Residuals"),
        SPEED_AXIS,
        Axis("Measured less fitted", "% of the time"),
        (
            Line("", edges_ms[[0, -1]], np.zeros(2), MUTED),
            *(
                fit_line(fit, centres_ms, error[real], marked=classes <= _MOST_POINTS)
                for fit, error in zip(view.fits, errors, strict=True)
            ),
        ),
        f"{subject(analysis)}, class by class. Above zero, the wind blows more often than the fit says.",
    )
    speeds_ms, shares = _cumulative_points(view)
    if len(shares) > 1:
        diagonal = np.array([0, speeds_ms[-1]])
        yield Chart(
            view.titled("Quantile-quantile plot"),
            Axis("Measured speed", "m/s", 0),
            Axis("Fitted speed", "m/s", 0),
            (
                Line("Perfect fit", diagonal, diagonal, MUTED),
                *(
                    fit_line(fit, speeds_ms, fit.distribution.quantile(shares), marked=True)
                    for fit in view.fits
                ),
            ),
            "Speeds that the record and the fit exceed equally often. Under the diagonal, a fit is low.",
        )


def _cumulative_points(view: View) -> tuple[Floats, Floats]:
    """Upper edges of the occupied classes but the last, and the share of the time under each."""
    shares = view.tally.histogram[0]
    occupied = np.flatnonzero(shares[: min(drawn_classes(view.tally), view.classes - 1)] > 0)
    occupied = occupied[:: len(occupied) // _MOST_POINTS + 1]
    return view.tally.columns.true_edges_ms[occupied + 1], np.cumsum(shares)[occupied]


def _straightened(shares: Floats) -> Floats:
    return np.log(-np.log1p(-np.where((shares > 0) & (shares < 1), shares, np.nan)))
