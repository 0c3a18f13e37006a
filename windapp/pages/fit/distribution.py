"""The Distribution page: headline figures, the histogram with its curves, and the ranking."""

from collections.abc import Iterator, Sequence

import numpy as np

from windapp.base.notes import Action, Note
from windapp.engine.fitting.bootstrap import Interval
from windapp.engine.fitting.derived import wind_class
from windapp.engine.fitting.fits import Fit
from windapp.engine.fitting.ranking import OVERALL, ranking_rule
from windapp.engine.fitting.recommend import RULE
from windapp.engine.tally.periods import WHOLE
from windapp.engine.tally.tally import Tally, ratio
from windapp.model.analysis import Analysis
from windapp.model.results.fit.confidence import confidence
from windapp.model.results.fit.notes import fit_notes, record_notes
from windapp.model.results.fit.study import study
from windapp.model.results.fit.tallies import source
from windapp.model.results.record.wording import listed
from windapp.model.results.site.air import air_density
from windapp.pages.charts import Axis, Bars, Chart
from windapp.pages.content import Block, Column, Figure, Figures, Table
from windapp.pages.fit import common
from windapp.pages.fit.common import air_sentence, fit_line, fit_row, score_column, sentences, subject
from windapp.pages.fit.view import View, chosen_view, curve_speeds, drawn_classes
from windapp.pages.palette import MUTED


def build(analysis: Analysis) -> Iterator[Block]:
    view = chosen_view(analysis)
    notes = [*record_notes(analysis, view.kind, view.period), *fit_notes(analysis, view.recommended)]
    yield headline(view)
    if view.kind == WHOLE and analysis.settings.period != WHOLE:
        label = analysis.settings.period.rpartition(":")[2]
        yield Note(
            f"There is no data for the period “{label}”, so the whole record is shown.",
            actions=(Action("Keep to the whole record", {"period": WHOLE}),),
        )
    notes += air_density(analysis).notes
    yield from (note for note in notes if note.level != "info")
    yield histogram(view, view.fits)
    yield _ranking(view)
    yield Note(view.reason)
    yield from (note for note in notes if note.level == "info")


def headline(view: View) -> Figures:
    analysis, tally, fit = view.analysis, view.tally, view.best_weibull
    height_m, power_wm2 = source(analysis).height_m, view.power_wm2(tally.mean_cube[0])
    spread = analysis.later(confidence, view.kind, view.period, frozenset([fit.key] if fit else []))
    figures = [
        Figure(
            view.titled("Mean speed"),
            float(tally.mean_ms[0]),
            "m/s",
            help=f"Of the values of {subject(analysis)}, calms included.",
            detail=f"at {height_m:g} m",
            interval=spread.measured.mean_ms if spread else None,
        )
    ]
    if fit is not None:
        ends = spread.fitted[fit.key] if spread else None
        by = f"by {fit.abbreviation}" + (", calms apart" if fit.distribution.calm_share else "")
        figures += [
            Figure("Shape k", fit.k, "", 2, f"{common.K.help} {fit.label}.", by, ends.k if ends else None),
            Figure("Scale c", fit.c, "m/s", 2, f"{common.C.help} {fit.label}.", by, ends.c if ends else None),
        ]
    figures += [
        Figure(
            "Power density",
            power_wm2,
            "W/m²",
            0 if power_wm2 >= 100 else 1,
            "From the values themselves, not from a fit. "
            + air_sentence(analysis, by_period=view.kind != WHOLE),
            f"air {view.air_density_kgm3:.3f} kg/m³",
            power_interval(view, spread.measured.mean_cube if spread else None),
        ),
        Figure(
            "Wind class",
            wind_class(power_wm2, height_m),
            help="Pacific Northwest Laboratory class of power density, from 1 (poor) to 7 (superb). It is "
            "defined at 10, 30 and 50 m; at other heights its limits are scaled by the 1/7 power law.",
            detail="from 1 (poor) to 7",
        ),
    ]
    return Figures(tuple(figures))


def power_interval(view: View, mean_cube: Interval | None) -> Interval | None:
    return mean_cube and (view.power_wm2(mean_cube[0]), view.power_wm2(mean_cube[1]))


def density_bars(tally: Tally, classes: int) -> Bars:
    """Each class between its true edges, so that a bar's area is its share and the curves compare with it."""
    edges_ms = tally.columns.true_edges_ms[: classes + 1]
    widths_ms = np.diff(edges_ms)
    drawn = widths_ms > 0
    heights = 100 * ratio(tally.histogram[0, :classes], widths_ms)
    return Bars("Measured", (edges_ms[:-1] + widths_ms / 2)[drawn], heights[drawn], widths_ms[drawn], MUTED)


def histogram(view: View, fits: Sequence[Fit]) -> Chart:
    classes, speeds_ms = drawn_classes(view.tally), curve_speeds(view.tally)
    bars = density_bars(view.tally, classes)
    curves = [fit_line(fit, speeds_ms, 100 * fit.distribution.pdf(speeds_ms)) for fit in fits]
    # A Weibull with k under 1 rises without end towards zero.
    ceiling = 1.6 * float(bars.y.max())
    high = ceiling if any(np.nanmax(curve.y) > ceiling for curve in curves) else None
    count = common.count_cell(view.tally)
    return Chart(
        view.titled("Speed distribution"),
        common.SPEED_AXIS,
        Axis("Frequency", "% per m/s", 0, high),
        (bars, *curves),
        sentences(
            subject(view.analysis) + (f", {count:,} values." if count else "."),
            "The first bar includes the calms, and the curves do not."
            if fits[0].distribution.calm_share
            else "",
            "Stray readings far above the rest are not drawn." if classes < view.classes else "",
        ),
    )


def _ranking(view: View) -> Table:
    by = view.analysis.settings.rank_by
    scores = tuple(dict.fromkeys(("power_error", "rmse", "r2", *(() if by == OVERALL else (by,)))))
    found = study(view.analysis, view.kind)
    rank = {fits.key: place for fits, place in zip(found.fits, found.ranks(by)[:, view.period], strict=True)}
    rows = [
        fit_row(
            fit,
            (
                int(rank[fit.key]),
                fit.k,
                fit.c,
                float(fit.distribution.mean_ms),
                view.power_wm2(fit.distribution.raw_moment(3)),
                *(fit.scores[name] for name in scores),
            ),
            strong=fit is view.recommended,
        )
        for fit in view.fits
    ]
    rows += [fit_row(failure, reason=failure.reason) for failure in view.failures]
    columns = (common.METHOD, Column("Rank", digits=0), common.K, common.C, common.MEAN, common.POWER)
    return Table(
        view.titled("Ranked fits"),
        (*columns, *map(score_column, scores)),
        tuple(rows),
        sentences(
            ranking_rule(by),
            _built_in(view),
            RULE,
            "The recommended fit is in bold.",
            air_sentence(view.analysis, by_period=view.kind != WHOLE),
        ),
    )


def _built_in(view: View) -> str:
    """Which methods have no error in a moment because they match it."""
    kept = []
    for moment, score in (
        ("mean", "mean_error"),
        ("deviation", "std_error"),
        ("power density", "power_error"),
    ):
        names = [
            fit.abbreviation
            for fit in view.fits
            if moment in fit.method.matches and fit.subset == "all" and abs(fit.scores[score]) < 0.05
        ]
        if names:
            kept.append(f"in {moment} for {listed(names)}")
    return f"The error is zero by construction {'; '.join(kept)}." if kept else ""
