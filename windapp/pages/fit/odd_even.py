"""The Odd/even pages: what fitting half the classes gives, and how it relates to fitting them all."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import MissingInput
from windapp.base.notes import Action, Note
from windapp.engine.estimators.method import Method
from windapp.engine.fitting.fits import Fit, Fits
from windapp.engine.fitting.indicators import StraightLine, regression
from windapp.engine.fitting.recommend import MANY_CALMS
from windapp.engine.tally.periods import WHOLE
from windapp.engine.tally.tally import SUBSETS, Tally, ratio
from windapp.model.analysis import Analysis
from windapp.model.results.fit.comparison import compared_kinds, halved_method, quantity, scraps
from windapp.model.results.fit.notes import halving_warnings
from windapp.model.results.fit.study import check_fittable, method_fits
from windapp.model.results.fit.subsets import fitting_times_ms, highest_speeds_ms
from windapp.model.results.fit.tallies import period_kinds, periods
from windapp.model.results.record.wording import counted, share_text
from windapp.pages.charts import Axis, Bars, Chart, Layer, Line, Points
from windapp.pages.content import Beside, Block, Cell, Column, Row, Table
from windapp.pages.fit import common
from windapp.pages.fit.common import air_sentence, fit_row, period_name, score_column, sentences, subject
from windapp.pages.fit.style import method_style
from windapp.pages.fit.view import drawn_classes
from windapp.pages.palette import BLUE, MUTED, VERMILION

_HALVES = ("odd", "even")
_COLOURS = {"all": MUTED, "odd": BLUE, "even": VERMILION}
_CLASSES = Column("Classes")
_SHARE = Column("Share", "%", 2, "The subset's share of the data, td.")
_TIME = Column("Time", "ms", 2, "To count the values and estimate the parameters, on this computer.")


def _share_percent(tally: Tally, subset: str) -> Floats:
    return 100 * ratio(tally.subset(subset).total, tally.total)


def build_overview(analysis: Analysis) -> Iterator[Block]:
    check_fittable(analysis)
    yield from halving_warnings(analysis)
    tally, method = periods(analysis, WHOLE).tally, halved_method(analysis)
    yield Beside(tuple(_histogram(tally, subset) for subset in SUBSETS))
    power, highest, rows = quantity(analysis, "power"), highest_speeds_ms(analysis), []
    for subset, name in SUBSETS.items():
        part = tally.subset(subset)
        figures = (_share_percent(tally, subset), part.mean_ms, part.std_ms, part.skewness, part.kurtosis)
        cells = (float(values[0]) for values in (*figures, power.of(part)))
        rows.append(Row((name, common.count_cell(part), *cells, highest.get(subset))))
    yield Table(
        "Statistics of the subsets",
        (
            _CLASSES,
            common.VALUES,
            _SHARE,
            common.MEAN,
            common.DEVIATION,
            common.SKEWNESS,
            common.KURTOSIS,
            common.POWER,
            Column("Highest", "m/s"),
        ),
        tuple(rows),
        sentences(
            f"{subject(analysis)}. Classes are counted from 0, which is even and holds the calms.",
            air_sentence(analysis),
        ),
    )
    times = analysis.later(fitting_times_ms, WHOLE, method.id)
    outcomes = [method_fits(analysis, WHOLE, method.id, subset)[0] for subset in SUBSETS]
    scores = ("mean_error", "power_error", "rmse", "r2")
    yield Table(
        "Fits to the subsets",
        (common.METHOD, common.K, common.C, *map(score_column, scores), _TIME),
        tuple(
            fit_row(fit, (fit.k, fit.c, *(fit.scores[name] for name in scores), _time(times, fit.subset, 0)))
            if isinstance(fit, Fit)
            else fit_row(fit, reason=fit.reason)
            for fit in outcomes
        ),
        "Each subset is fitted as if it were the whole sample, and scored against all the data. Fits here "
        "work on counts of speeds, so half the data saves less than half the time.",
    )
    calm_share = float(tally.calm_share[0])
    if calm_share > MANY_CALMS and not method.takes_calms and analysis.settings.calms == "published":
        yield Note(
            f"{method.name} drops the {share_text(calm_share)} of calms and so overstates the wind, while "
            "the odd classes have no calms to drop. That alone can make the odd fit look better."
        )


def _time(times: dict[str, Floats] | None, subset: str, period: int) -> Cell:
    return None if times is None else float(times[subset][period])


def _histogram(tally: Tally, subset: str) -> Chart:
    classes = drawn_classes(tally)
    edges_ms = tally.columns.class_edges_ms[: classes + 1]
    shares = {name: 100 * np.nan_to_num(tally.subset(name).histogram[0, :classes]) for name in SUBSETS}
    high = 1.05 * max(float(values.max()) for values in shares.values())
    bars = Bars("", (edges_ms[:-1] + edges_ms[1:]) / 2, shares[subset], np.diff(edges_ms), _COLOURS[subset])
    return Chart(
        f"{SUBSETS[subset]} classes",
        common.SPEED_AXIS,
        Axis("Frequency", "%", 0, high),
        (bars,),
        f"{_share_percent(tally, subset)[0]:.1f}% of the data.",
    )


class _Relation(NamedTuple):
    label: str
    unit: str
    values: dict[str, Floats]  # by subset, over the periods
    whole: dict[str, float]  # by subset

    def line(self, subset: str) -> StraightLine | None:
        return regression(self.values[subset], self.values["all"])


def _relations(analysis: Analysis, method: Method) -> list[_Relation]:
    kinds = compared_kinds(analysis)
    full = ~np.concatenate([scraps(periods(analysis, kind).tally) for kind in kinds])

    def relation(label: str, unit: str, of: Callable[[str, str], Floats]) -> _Relation:
        values = {subset: np.concatenate([of(kind, subset) for kind in kinds])[full] for subset in SUBSETS}
        return _Relation(label, unit, values, {subset: float(of(WHOLE, subset)[0]) for subset in SUBSETS})

    def part(kind: str, subset: str) -> Tally:
        return periods(analysis, kind).tally.subset(subset)

    def fits(kind: str, subset: str) -> Fits:
        return method_fits(analysis, kind, method.id, subset)

    return [
        relation("Mean speed", "m/s", lambda kind, subset: part(kind, subset).mean_ms),
        relation("Standard deviation", "m/s", lambda kind, subset: part(kind, subset).std_ms),
        relation("Shape k", "", lambda kind, subset: fits(kind, subset).k),
        relation("Scale c", "m/s", lambda kind, subset: fits(kind, subset).c),
    ]


def build_relations(analysis: Analysis) -> Iterator[Block]:
    check_fittable(analysis)
    yield from halving_warnings(analysis)
    method = halved_method(analysis)
    relations = _relations(analysis, method)
    count = len(relations[0].values["all"])
    if count < 3:
        finer = "year-month" in period_kinds(analysis) and len(periods(analysis, "year-month").labels) >= 3
        actions = (Action("Use the month of each year", {"compare_by": ("year-month",)}),) if finer else ()
        raise MissingInput(f"A regression needs at least 3 periods, not {count}.", *actions)
    yield Beside(tuple(map(_scatter, relations[:2])))
    yield Beside(tuple(map(_scatter, relations[2:])))
    rows = []
    for relation in relations:
        name = f"{relation.label} ({relation.unit})" if relation.unit else relation.label
        for subset in _HALVES:
            if line := relation.line(subset):
                own = relation.whole[subset]
                predicted = float(line.at(np.array(own)))
                rows.append(Row((name, SUBSETS[subset], *line, own, predicted, relation.whole["all"])))
            else:
                rows.append(Row((name, SUBSETS[subset]), reason="Too few periods have both values."))
    yield Table(
        "Regressions of all classes on a subset",
        (
            Column("Figure"),
            _CLASSES,
            Column("Slope", digits=4),
            Column("Intercept", digits=4),
            Column("r", digits=4, help="Pearson correlation across the periods."),
            Column("From subset", digits=3, help="For the whole record, from the subset alone."),
            Column("Predicted", digits=3, help="The subset's value, carried through the line."),
            Column("From all", digits=3, help="For the whole record, from all the data."),
        ),
        tuple(rows),
        f"{subject(analysis)}, over {counted(count, 'period')}; k and c by {method.label_for('all')}. "
        "Value from all classes = slope × value from the subset + intercept. The lines come from this same "
        "record, so the predictions are not an independent test.",
    )


def _scatter(relation: _Relation) -> Chart:
    layers: list[Layer] = []
    for subset in _HALVES:
        x, y, colour = relation.values[subset], relation.values["all"], _COLOURS[subset]
        known = np.isfinite(x) & np.isfinite(y)
        layers.append(Points(SUBSETS[subset], x[known], y[known], colour, method_style("mlm", subset).marker))
        if line := relation.line(subset):
            ends = np.array([x[known].min(), x[known].max()])
            layers.append(Line("", ends, line.at(ends), colour, "solid" if subset == "odd" else "dash"))
    return Chart(
        relation.label,
        Axis("From the subset", relation.unit),
        Axis("From all classes", relation.unit),
        tuple(layers),
        "One point for each period, with the least-squares lines.",
    )


def build_periods(analysis: Analysis) -> Iterator[Block]:
    check_fittable(analysis)
    yield from halving_warnings(analysis)
    method, rows = halved_method(analysis), []
    lines = {
        subset: [relation.line(subset) for relation in _relations(analysis, method)[2:]] for subset in _HALVES
    }
    for kind in compared_kinds(analysis):
        labels, tally = periods(analysis, kind)
        times = analysis.later(fitting_times_ms, kind, method.id)
        numbers, reasons = {}, {}
        for subset in SUBSETS:
            fits, part = method_fits(analysis, kind, method.id, subset), tally.subset(subset)
            predicted = (
                line.at(values) if line else np.full(len(labels), np.nan)
                for line, values in zip(lines.get(subset, (None, None)), (fits.k, fits.c), strict=True)
            )
            measured = (_share_percent(tally, subset), part.mean_ms, part.std_ms)
            fitted = (fits.k, fits.c, *predicted, fits.score("rmse"), fits.score("r2"))
            numbers[subset], reasons[subset] = np.array([*measured, *fitted]).T.tolist(), fits.reasons
        for period, label in enumerate(labels):
            for subset, name in SUBSETS.items():
                cells, reason = numbers[subset][period], reasons[subset][period]
                shown = cells[:3] if reason else [*cells, _time(times, subset, period)]
                rows.append(Row((period_name(label), name, *shown), reason=reason))
    through = "for all classes, predicted from the subset's through the regression line."
    yield Table(
        "Subsets by period",
        (
            *(common.PERIOD, _CLASSES, _SHARE, common.MEAN, common.DEVIATION, common.K, common.C),
            Column("k′", digits=3, help=f"k {through}"),
            Column("c′", "m/s", 3, f"c {through}"),
            *(score_column("rmse"), score_column("r2"), _TIME),
        ),
        tuple(rows),
        f"{method.label_for('all')} on {subject(analysis)}. Each fit is scored against all of its period.",
    )
