"""For how long each speed is exceeded, and how long the wind spends in each class."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.engine.fitting.derived import HOURS_PER_YEAR
from windapp.engine.patterns import duration_curve
from windapp.engine.record.calendar import HOUR_S
from windapp.engine.tally.periods import WHOLE
from windapp.model.analysis import Analysis
from windapp.model.results.fit.recommendation import recommended
from windapp.model.results.fit.tallies import period_kinds, periods, source
from windapp.model.results.wind import wind
from windapp.pages import palette
from windapp.pages.charts import Axis, Chart, Line
from windapp.pages.content import Block, Column, Figure, Figures, Row, Table
from windapp.pages.fit.style import method_style
from windapp.pages.patterns.common import speed_range, subject

_CUT_IN_MS, _RATED_MS = 3.0, 12.0
_MOST_YEARS, _MOST_CLASSES = 8, 400
_CURVE_POINTS = 300


def duration_page(analysis: Analysis) -> Iterator[Block]:
    curve = duration_curve(periods(analysis, WHOLE).tally)

    def hours_above(speed_ms: float, remark: str) -> Figure:
        share = float(curve.share_above(speed_ms))
        label = f"At {speed_range(analysis, speed_ms, None)}"
        return Figure(label, share * HOURS_PER_YEAR, "h a year", 0, remark, f"{share:.1%} of the time")

    yield Figures(
        (
            *(
                Figure(
                    "Speed exceeded", curve.speed_exceeded(share), "m/s", detail=f"{share:.0%} of the time"
                )
                for share in (0.9, 0.5, 0.1)
            ),
            hours_above(_CUT_IN_MS, "Most turbines start at about this speed."),
            hours_above(_RATED_MS, "Most turbines reach their rated power at about this speed."),
        )
    )
    yield from source(analysis).notes
    speeds_ms = np.linspace(curve.speeds_ms[-1], 0, _CURVE_POINTS)
    lines = [Line("Measured", HOURS_PER_YEAR * curve.share_above(speeds_ms), speeds_ms, palette.INK)]
    try:
        fit = recommended(analysis)
    except WindappError as error:
        yield Note(str(error), actions=error.actions)
    else:
        hours = HOURS_PER_YEAR * (1 - fit.distribution.cdf(speeds_ms))
        style = method_style(fit.method.id, fit.subset)
        lines.append(
            Line(fit.label, hours, speeds_ms, style.colour, "dash" if style.dash == "solid" else style.dash)
        )
    yield Chart(
        "Duration curve",
        Axis("Time above the speed", "h a year", 0, HOURS_PER_YEAR),
        Axis("Wind speed", "m/s", low=0),
        tuple(lines),
        f"{subject(analysis)}. Shares of the record, scaled to a year of {HOURS_PER_YEAR:,} hours. "
        "A rounded speed is spread evenly over the speeds that it stands for.",
    )
    yield _classes_table(analysis)


def _classes_table(analysis: Analysis) -> Table:
    whole = periods(analysis, WHOLE).tally
    shares = whole.histogram[0]
    columns = [
        Column("Speed class"),
        Column("Share of time", "%"),
        Column("In a mean year", "h", 0, "The share of the time, times 8,760 hours."),
    ]
    cells = [100 * shares, HOURS_PER_YEAR * shares]
    caption = (
        f"{subject(analysis)}. Speeds are classed as they were reported, and a class includes its lower end."
    )
    step_s = wind(analysis).step_s if analysis.record.table is None else None
    if step_s and "year" in period_kinds(analysis):
        labels, by_year = periods(analysis, "year")
        if by_year.rows is not None:
            columns += [
                Column(label, "h", 0, "Hours recorded in this year.") for label in labels[-_MOST_YEARS:]
            ]
            cells += list(by_year.by_class(by_year.rows)[-_MOST_YEARS:] * step_s / HOUR_S)
            caption += " Each year's column holds the hours that were recorded in it."
        if len(labels) > _MOST_YEARS:
            caption += f" The last {_MOST_YEARS} years are listed; a date range chooses others."
    classes = zip(pairwise(whole.columns.class_edges_ms), np.column_stack(cells).tolist(), strict=True)
    rows = [
        Row((speed_range(analysis, *edges), *row))
        for edges, row in classes
        if row[0] or len(shares) <= _MOST_CLASSES
    ]
    return Table("Time in each speed class", tuple(columns), tuple(rows), caption)
