"""The numbers behind the Distribution page: moments, tests, parameters, intervals and classes."""

from collections.abc import Iterator

import numpy as np

from windapp.base.notes import Note
from windapp.engine.fitting.bootstrap import Intervals
from windapp.engine.fitting.scores import class_shares
from windapp.model.analysis import Analysis
from windapp.model.results.fit.confidence import confidence
from windapp.pages.content import Block, Cell, Column, Row, Table
from windapp.pages.fit import common
from windapp.pages.fit.common import air_sentence, fit_row, score_column, sentences, subject
from windapp.pages.fit.distribution import power_interval
from windapp.pages.fit.view import View, chosen_view


def build_statistics(analysis: Analysis) -> Iterator[Block]:
    view = chosen_view(analysis)
    yield _moments(view)
    yield _tests(view)
    if others := [fit for fit in view.fits if not fit.method.weibull]:
        yield Table(
            view.titled("Parameters of the other distributions"),
            (common.METHOD, Column("Parameter"), Column("Value", digits=-7), Column("Unit")),
            tuple(
                fit_row(fit, (name, float(value), unit))
                for fit in others
                for name, value, unit in fit.distribution.parameters
            ),
            sentences(
                *(
                    f"{fit.method.name}: {fit.method.formula}"
                    for fit in others
                    if fit.subset == others[0].subset
                )
            ),
        )
    yield _intervals(view)


def _moments(view: View) -> Table:
    tally = view.tally
    measured = (tally.mean_ms, tally.std_ms, tally.skewness, tally.kurtosis)
    rows = [
        Row(
            ("Measured", *(float(one[0]) for one in measured), view.power_wm2(tally.mean_cube[0])),
            strong=True,
        )
    ]
    for fit in view.fits:
        shape = fit.distribution
        fitted = (
            shape.mean_ms,
            shape.std_ms,
            shape.skewness,
            shape.kurtosis,
            view.power_wm2(shape.raw_moment(3)),
        )
        rows.append(fit_row(fit, map(float, fitted)))
    return Table(
        view.titled("Descriptive statistics"),
        (common.METHOD, common.MEAN, common.DEVIATION, common.SKEWNESS, common.KURTOSIS, common.POWER),
        tuple(rows),
        sentences(
            f"{subject(view.analysis)}, as measured and as each fit has it.", air_sentence(view.analysis)
        ),
    )


def _tests(view: View) -> Table:
    scores = ("rmse", "r2", "r", "chi2", "ks")
    *plain, gap = map(score_column, scores)
    return Table(
        view.titled("Goodness of fit"),
        (
            common.METHOD,
            *plain,
            Column("D", digits=gap.digits, help=f"{gap.label}. {gap.help}"),
            *common.KS_COLUMNS,
        ),
        tuple(
            fit_row(
                fit,
                (*(fit.scores[name] for name in scores), *common.ks_cells(fit.scores["ks"], view.classes)),
            )
            for fit in view.fits
        ),
        f"Against the {view.classes} classes of the histogram. The Kolmogorov-Smirnov test counts classes, "
        "not readings, as the literature does. That makes it lenient: to pass it says little.",
    )


def _intervals(view: View) -> Block:
    def cells(found: Intervals) -> Iterator[Cell]:
        for ends in (found.k, found.c, found.mean_ms, power_interval(view, found.mean_cube)):
            yield from ends or (None, None)

    analysis = view.analysis
    spread = analysis.later(confidence, view.kind, view.period, frozenset(fit.key for fit in view.fits))
    if spread is not None and spread.measured.mean_ms is None:
        return Note(spread.basis)
    rows = [Row(("Measured", *cells(spread.measured)), strong=True)] if spread else []
    for fit in view.fits:
        found = spread.fitted[fit.key] if spread else None
        if found is None or found.mean_ms is None:
            reason = "Too many of the redrawn records could not be fitted." if found else "Being worked out."
            rows.append(fit_row(fit, reason=reason))
        else:
            rows.append(fit_row(fit, cells(found)))
    figures = (("k", "", 2), ("c", "m/s", 2), ("Mean", "m/s", 2), ("Power", "W/m²", 1))
    ends = (Column(f"{name} {end}", unit, digits) for name, unit, digits in figures for end in ("from", "to"))
    caption = sentences(spread.basis if spread else "", air_sentence(analysis))
    return Table(view.titled("Confidence intervals"), (common.METHOD, *ends), tuple(rows), caption)


def build_classes(analysis: Analysis) -> Iterator[Block]:
    view = chosen_view(analysis)
    tally, edges_ms = view.tally, view.tally.columns.class_edges_ms
    measured = 100 * tally.histogram[0]
    fitted = 100 * np.array([class_shares(fit.distribution, tally) for fit in view.fits])
    counts = None if tally.rows is None else tally.by_class(tally.rows)[0].round()
    means_ms = tally.class_means_ms[0]
    # Far above the wind, a stray reading leaves hundreds of classes that hold nothing.
    listed = [index for index in range(view.classes) if measured[index] > 0 or fitted[:, index].max() > 5e-4]
    bounds = (Column("From", "m/s"), Column("Under", "m/s"))
    shares = (Column("Measured", "%", 3), *(Column(fit.abbreviation, "%", 3, fit.label) for fit in view.fits))
    moved = not np.allclose(edges_ms, tally.columns.true_edges_ms)
    yield Table(
        view.titled("Frequency by class"),
        (*bounds, common.MEAN, common.VALUES, *shares),
        tuple(
            Row(
                (
                    *edges_ms[index : index + 2].tolist(),
                    float(means_ms[index]),
                    None if counts is None else int(counts[index]),
                    float(measured[index]),
                    *fitted[:, index].tolist(),
                )
            )
            for index in listed
        ),
        sentences(
            f"{subject(analysis)}. Calms are in the first class.",
            "Fitted shares are taken between the rounding boundaries of each class's values."
            if moved
            else "",
        ),
    )
    cumulative = np.cumsum(np.vstack([measured, fitted]), axis=1)
    yield Table(
        view.titled("Cumulative frequency by class"),
        (bounds[1], *shares),
        tuple(Row((float(edges_ms[index + 1]), *cumulative[:, index].tolist())) for index in listed),
        "The share of the time under each class's upper edge.",
    )
