"""The Methods pages: how the methods compare across periods."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.notes import Note
from windapp.engine.fitting.fits import Fits
from windapp.engine.fitting.indicators import ACCEPTABLE_RPE_PERCENT, indicators, relative_errors, wins
from windapp.engine.fitting.ranking import ranking_rule
from windapp.engine.fitting.scores import SCORES
from windapp.engine.fitting.study import Study
from windapp.engine.tally.periods import PERIOD_KINDS, WHOLE
from windapp.model.analysis import Analysis
from windapp.model.results.fit.comparison import Comparison, comparison, quantity
from windapp.model.results.fit.study import study
from windapp.model.results.fit.tallies import period_kinds
from windapp.model.results.record.wording import counted, listed
from windapp.pages.charts import Axis, Bars, Chart, HeatMap, Layer, Line
from windapp.pages.content import Block, Column, Row, Table
from windapp.pages.fit import common
from windapp.pages.fit.common import air_sentence, fit_line, fit_row, period_name, sentences, subject
from windapp.pages.fit.style import method_style
from windapp.pages.palette import MUTED

_DEEPEST_COLOUR_PERCENT = 20
_MOST_BARS = 4  # side by side in one class
_MOST_MARKED = 40
_WON_ON = {
    "rmse": ("On RMSE", "root-mean-square error in the class frequencies"),
    "mean_error": ("On mean", "error in mean speed"),
    "std_error": ("On deviation", "error in standard deviation"),
    "power_error": ("On power", "error in power density"),
}
_RPE_SIGN = "RPE is 100 (measured - fitted) / measured, so it is positive where the fit is too low."


def scope(analysis: Analysis, compared: Comparison) -> str:
    kinds = listed([PERIOD_KINDS[found.kind].lower() for found in compared.studies])
    few = list(compress(compared.labels, compared.left_out))
    return sentences(
        f"{subject(analysis)}, over {counted(len(compared.labels) - len(few), 'period')}: {kinds}.",
        f"Left out for holding only a few values: {listed(few, 6)}." if few else "",
    )


def _undivided(analysis: Analysis) -> Iterator[Note]:
    if period_kinds(analysis) == (WHOLE,):
        why = "has no times" if analysis.record.table is None else "is a table of one period"
        yield Note(f"{analysis.name} {why}, so the methods are compared on the whole record alone.")


def build_scores(analysis: Analysis) -> Iterator[Block]:
    compared, name, by = comparison(analysis), analysis.settings.compare_score, analysis.settings.rank_by
    score, values = SCORES[name], compared.fitted(lambda fits: fits.score(name))
    best = {"low": "Lower is better.", "high": "Higher is better.", "zero": "Nearer to zero is better."}
    yield from _undivided(analysis)
    # One wild method would otherwise leave all the others the same colour.
    limited = score.best == "zero" and bool((np.abs(values) > _DEEPEST_COLOUR_PERCENT).any())
    limits = (-_DEEPEST_COLOUR_PERCENT, _DEEPEST_COLOUR_PERCENT) if limited else (None, None)
    limit_text = f"Errors beyond {_DEEPEST_COLOUR_PERCENT}% have the deepest colour." if limited else ""
    yield HeatMap(
        "Scores by method and period",
        Axis("Period", categories=tuple(map(period_name, compared.labels))),
        Axis("Method", categories=tuple(fits.abbreviation for fits in compared.fits)),
        np.where(np.isfinite(values), values, np.nan),
        Axis(score.label, score.unit, *limits),
        1 if score.unit else score.digits,
        score.best == "zero",
        sentences(scope(analysis, compared), score.help, best[score.best], limit_text),
    )
    ranks = compared.ranks(by)
    won_by = {name: wins(SCORES[name].badness(_scores(compared, name))) for name in _WON_ON}
    rows = []
    for index in np.argsort(-(ranks == 1).sum(axis=1), kind="stable"):
        fitted = ranks[index][np.isfinite(ranks[index])]
        if len(fitted):
            won = (int(counts[index]) for counts in won_by.values())
            rows.append(
                fit_row(
                    compared.fits[index], (len(fitted), int((fitted == 1).sum()), float(fitted.mean()), *won)
                )
            )
        else:
            rows.append(fit_row(compared.fits[index], reason=compared.fits[index].reasons[0]))
    yield Table(
        "Periods won",
        (
            common.METHOD,
            Column("Fitted", digits=0, help="The periods that the method could fit."),
            Column("Ranked first", digits=0),
            Column("Mean rank", digits=1),
            *(
                Column(label, digits=0, help=f"Periods with the least {what}.")
                for label, what in _WON_ON.values()
            ),
        ),
        tuple(rows),
        sentences(
            ranking_rule(by),
            "Methods that tie all win, and one that keeps a moment by construction always wins on it.",
        ),
    )
    yield from _failures(compared)


def _scores(compared: Comparison, name: str) -> Floats:
    return compared.fitted(lambda fits: fits.score(name))


def _failures(compared: Comparison) -> Iterator[Table]:
    failed: dict[tuple[int, str], list[str]] = {}
    for found in compared.studies:
        for index, fits in enumerate(found.fits):
            for label, reason in zip(found.labels, fits.reasons, strict=True):
                if reason:
                    failed.setdefault((index, reason), []).append(period_name(label))
    if failed:
        yield Table(
            "Periods that could not be fitted",
            (common.METHOD, Column("Periods"), Column("Reason")),
            tuple(
                fit_row(compared.fits[index], (listed(labels, 4), reason))
                for (index, reason), labels in sorted(failed.items())
            ),
            "These are blank in the charts, and left out of the indicators.",
        )


def build_indicators(analysis: Analysis) -> Iterator[Block]:
    compared, name = comparison(analysis), analysis.settings.compare_quantity
    figure = quantity(analysis, name)
    measured, fitted = compared.measured(figure.of), compared.fitted(figure.of)
    rows = []
    for fits, values in zip(compared.fits, fitted, strict=True):
        if found := indicators(measured, values):
            sizes = (found.mape, found.mabe, found.rmse, found.rrmse)
            rows.append(
                fit_row(fits, (100 * found.acceptable_share, *sizes, found.grade, found.r, found.agreement))
            )
        else:
            rows.append(fit_row(fits, reason=fits.reasons[0]))
    yield from _undivided(analysis)
    yield Table(
        f"Indicators for {figure.label.lower()}",
        (
            common.METHOD,
            Column(
                "RPE in 10%", "%", 0, "Share of the periods whose relative percentage error is within 10%."
            ),
            Column("MAPE", "%", 2, "Mean absolute percentage error."),
            Column("MABE", figure.unit, figure.digits + 1, "Mean absolute bias error."),
            Column("RMSE", figure.unit, figure.digits + 1, "Root-mean-square error across the periods."),
            Column("RRMSE", "%", 2, "RMSE as a share of the mean measured value."),
            Column("Grade", help="By RRMSE: under 10% excellent, under 20% good, under 30% fair, else poor."),
            Column("r", digits=4, help="Pearson correlation of the measured and fitted values."),
            Column("IA", digits=4, help="Index of agreement: 1 is perfect."),
        ),
        tuple(rows),
        sentences(
            scope(analysis, compared), air_sentence(analysis, by_period=True) if name == "power" else ""
        ),
    )
    errors = relative_errors(measured, fitted)
    if np.isfinite(errors).any():
        yield _error_histogram(f"Relative errors in {figure.label.lower()}", compared.fits, errors)


def _error_histogram(title: str, fits: tuple[Fits, ...], errors: Floats) -> Chart | HeatMap:
    reach = float(np.percentile(np.abs(errors[np.isfinite(errors)]), 98))
    width = next((width for width in (0.5, 1, 2, 5, 10) if 7 * width >= reach), 20)
    centres = width * np.arange(-7, 8, dtype=float)
    bins = np.clip(np.rint(errors / width), -7, 7)
    counts = (bins[:, :, None] == np.arange(-7, 8)).sum(axis=1).astype(float)
    caption = sentences(
        _RPE_SIGN,
        f"Within {ACCEPTABLE_RPE_PERCENT}% is acceptable.",
        "The outermost classes also hold any larger errors.",
    )
    if len(fits) > _MOST_BARS:
        return HeatMap(
            title,
            Axis(
                "Relative percentage error, RPE", "%", categories=tuple(f"{centre:g}" for centre in centres)
            ),
            Axis("Method", categories=tuple(one.abbreviation for one in fits)),
            np.where(counts > 0, counts, np.nan),
            Axis("Periods"),
            0,
            caption=caption,
        )
    each = 0.85 * width / len(fits)
    bars = (
        Bars(
            one.abbreviation,
            centres + (index - (len(fits) - 1) / 2) * each,
            counts[index],
            each,
            method_style(one.method.id, one.subset).colour,
            one.key,
        )
        for index, one in enumerate(fits)
    )
    x, y = Axis("Relative percentage error, RPE", "%"), Axis("Periods", low=0, whole=True)
    return Chart(title, x, y, tuple(bars), caption)


def _by_period(
    found: Study, title: str, y: Axis, values: list[Floats], caption: str, *behind: Layer
) -> Chart:
    x = np.arange(len(found.labels), dtype=float)
    lines: list[Line] = [
        fit_line(fits, x, one, marked=len(x) <= _MOST_MARKED)
        for fits, one in zip(found.fits, values, strict=True)
        if np.isfinite(one).any()
    ]
    kind = PERIOD_KINDS[found.kind]
    axis = Axis(kind, categories=tuple(map(period_name, found.labels)))
    title = title if found.kind == WHOLE else f"{title} by {kind.lower()}"
    return Chart(title, axis, y, (*behind, *lines), caption)


def _charted(compared: Comparison) -> tuple[Study, ...]:
    return tuple(found for found in compared.studies if found.kind != WHOLE) or compared.studies


def build_parameters(analysis: Analysis) -> Iterator[Block]:
    compared = comparison(analysis)
    yield from _undivided(analysis)
    if not any(fits.method.weibull for fits in compared.fits):
        yield Note("None of the chosen methods is a Weibull estimator, so there is no k or c to show.")
        return
    for found in _charted(compared):
        shapes, scales = [fits.k for fits in found.fits], [fits.c for fits in found.fits]
        caption = f"{subject(analysis)}. The higher k is, the steadier the wind."
        yield _by_period(found, "Shape k", Axis("Weibull shape k"), shapes, caption)
        caption = f"{subject(analysis)}. c is close to 1.13 times the mean speed."
        yield _by_period(found, "Scale c", Axis("Weibull scale c", "m/s"), scales, caption)


def build_measured(analysis: Analysis) -> Iterator[Block]:
    compared, name = comparison(analysis), analysis.settings.compare_quantity
    figure = quantity(analysis, name)
    air = air_sentence(analysis, by_period=True) if name == "power" else ""
    studies = _charted(compared)
    # Months are read beside years, where there are several.
    if [found.kind for found in studies] == ["month"] and "year" in period_kinds(analysis):
        studies += tuple(found for found in [study(analysis, "year")] if len(found.labels) > 1)
    yield from _undivided(analysis)
    for found in studies:
        bars = Bars("Measured", np.arange(len(found.labels), dtype=float), figure.of(found.tally), 0.7, MUTED)
        values = [figure.of(fits) for fits in found.fits]
        caption = sentences(f"{subject(analysis)}, as measured and as each fit has it.", air)
        yield _by_period(found, figure.label, Axis(figure.label, figure.unit, 0), values, caption, bars)
    listed_periods = Comparison(tuple(dict.fromkeys((*compared.studies, *studies))))
    errors = _scores(listed_periods, f"{name}_error")
    yield Table(
        f"Error in {figure.label.lower()} by period",
        (
            common.PERIOD,
            Column("Measured", figure.unit, figure.digits),
            *(Column(fits.abbreviation, "%", 2, fits.label) for fits in compared.fits),
        ),
        tuple(
            Row((period_name(label), float(value), *each.tolist()))
            for label, value, each in zip(
                listed_periods.labels, listed_periods.measured(figure.of), errors.T, strict=True
            )
        ),
        sentences("Errors are positive where the fit is above the measured value.", air),
    )
