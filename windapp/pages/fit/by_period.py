"""Tables with a row for each period: its statistics, one method's fits, and its classes."""

from collections.abc import Iterator

import numpy as np

from windapp.engine.fitting.fits import Fit
from windapp.engine.fitting.study import Periods
from windapp.model.analysis import Analysis
from windapp.model.results.fit.comparison import Comparison, compared_kinds, comparison, quantity
from windapp.model.results.fit.study import check_fittable
from windapp.model.results.fit.tallies import periods
from windapp.pages.content import Block, Column, Row, Table
from windapp.pages.fit import common
from windapp.pages.fit.common import air_sentence, period_name, score_column, sentences, subject
from windapp.pages.fit.style import method_style

_SCORES = ("power_error", "rmse", "r2", "chi2")


def build_fits(analysis: Analysis) -> Iterator[Block]:
    compared = comparison(analysis)
    yield _all_fits(analysis, compared)
    for index, fits in enumerate(compared.fits):
        if not fits.method.weibull:
            yield from _parameters(compared, index)


def _all_fits(analysis: Analysis, compared: Comparison) -> Table:
    rows = []
    colours = [method_style(fits.method.id, fits.subset).colour for fits in compared.fits]
    for found in compared.studies:
        classes = found.tally.spanned.sum(axis=1).tolist()
        numbers = [
            np.array([fits.k, fits.c, *map(fits.score, (*_SCORES, "ks"))]).T.tolist() for fits in found.fits
        ]
        for period, label in enumerate(found.labels):
            for fits, colour, values in zip(found.fits, colours, numbers, strict=True):
                *cells, gap = values[period]
                reason = fits.reasons[period]
                shown = () if reason else (*cells, *common.ks_cells(gap, classes[period]))
                rows.append(
                    Row((fits.abbreviation, period_name(label), *shown), fits.key, colour, reason=reason)
                )
    names = Column("Method", help="; ".join(dict.fromkeys(fits.label for fits in compared.fits)) + ".")
    return Table(
        "Fits by period",
        (names, common.PERIOD, common.K, common.C, *map(score_column, _SCORES), *common.KS_COLUMNS),
        tuple(rows),
        f"{subject(analysis)}. The Kolmogorov-Smirnov test counts classes, not readings, so it is lenient.",
    )


def _parameters(compared: Comparison, index: int) -> Iterator[Table]:
    rows, columns = [], []
    for found in compared.studies:
        for period, label in enumerate(found.labels):
            fit = found.fits[index][period]
            if isinstance(fit, Fit):
                parameters = fit.distribution.parameters
                columns = [Column(name, unit, -7) for name, _, unit in parameters]
                rows.append(Row((period_name(label), *(float(one.value) for one in parameters))))
            else:
                rows.append(Row((period_name(label),), reason=fit.reason))
    if columns:
        fits = compared.fits[index]
        yield Table(
            f"Parameters by period: {fits.label}", (common.PERIOD, *columns), tuple(rows), fits.method.formula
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
        sentences(f"{subject(analysis)}, as measured.", air_sentence(analysis, by_period=True)),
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
