"""Tables with a row for each period: its statistics, one method's fits, and its classes."""

from collections.abc import Iterator

import numpy as np

from windapp.engine.fitting.fits import Fit
from windapp.engine.fitting.study import Periods
from windapp.model.analysis import Analysis
from windapp.model.results.fit.comparison import compared_kinds, quantity, shown_method
from windapp.model.results.fit.study import check_fittable, method_fits
from windapp.model.results.fit.tallies import periods
from windapp.pages.content import Block, Column, Row, Table
from windapp.pages.fit import common
from windapp.pages.fit.common import air_sentence, period_name, score_column, sentences, subject

_SCORES = ("power_error", "rmse", "r2", "chi2")


def build_fits(analysis: Analysis) -> Iterator[Block]:
    method, rows = shown_method(analysis), []
    parameters: tuple[Column, ...] = ()
    for kind in compared_kinds(analysis):
        labels, tally = periods(analysis, kind)
        fits, classes = method_fits(analysis, kind, method.id, "all"), tally.spanned.sum(axis=1)
        for period, label in enumerate(labels):
            fit = fits[period]
            if not isinstance(fit, Fit):
                rows.append(Row((period_name(label),), reason=fit.reason))
                continue
            own = fit.distribution.parameters
            parameters = tuple(Column(name, unit, -7 if method.options else 3) for name, _, unit in own)
            cells = (*(float(value) for _, value, _ in own), *(fit.scores[name] for name in _SCORES))
            rows.append(Row((period_name(label), *cells, *common.ks_cells(fit, int(classes[period])))))
    if method.weibull:
        parameters = (common.K, common.C)
    yield Table(
        "Fits by period",
        (common.PERIOD, *parameters, *map(score_column, _SCORES), *common.KS_COLUMNS),
        tuple(rows),
        f"{method.label_for('all')} on {subject(analysis)}. {method.formula} "
        "The Kolmogorov-Smirnov test counts classes, not readings, which makes it lenient.",
    )


def build_measured(analysis: Analysis) -> Iterator[Block]:
    check_fittable(analysis)
    found = [periods(analysis, kind) for kind in compared_kinds(analysis)]
    power, rows = quantity(analysis, "power"), []
    for labels, tally in found:
        figures = (tally.mean_ms, tally.std_ms, tally.skewness, tally.kurtosis, 100 * tally.calm_share)
        for period, cells in enumerate(np.array([*figures, power.of(tally)]).T.tolist()):
            rows.append(Row((period_name(labels[period]), common.count_cell(tally, period), *cells)))
    shape = (common.MEAN, common.DEVIATION, common.SKEWNESS, common.KURTOSIS)
    yield Table(
        "Statistics by period",
        (common.PERIOD, common.VALUES, *shape, Column("Calms", "%", 1), common.POWER),
        tuple(rows),
        sentences(f"{subject(analysis)}, as measured.", air_sentence(analysis)),
    )
    yield from _class_tables(found)


def _class_tables(found: list[Periods]) -> Iterator[Table]:
    labels = [label for each in found for label in each.labels]
    shares = np.vstack([each.tally.histogram for each in found])
    occupied = np.flatnonzero((shares > 0).any(axis=0))
    edges_ms = found[0].tally.columns.class_edges_ms
    names = [f"{edges_ms[index]:.4g}–{edges_ms[index + 1]:.4g}" for index in occupied]
    means_ms = np.vstack([each.tally.class_means_ms for each in found])
    for title, values, caption in (
        (
            "Class frequencies by period",
            100 * shares,
            "Percent of each period's time in each class of speed in m/s.",
        ),
        ("Class means by period", means_ms, "The mean speed within each class, in m/s."),
    ):
        rows = (
            Row((period_name(label), *cells))
            for label, cells in zip(labels, values[:, occupied].tolist(), strict=True)
        )
        yield Table(title, (common.PERIOD, *map(Column, names)), tuple(rows), caption)
