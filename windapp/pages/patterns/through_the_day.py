"""Mean speeds by the hour of the day."""

from collections.abc import Iterator

import numpy as np

from windapp.base.notes import Note
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.model.analysis import Analysis
from windapp.model.results.fit.tallies import calendar, periods, source
from windapp.model.results.patterns import MonthsByHour, months_by_hour
from windapp.model.results.record.channels import site
from windapp.model.results.record.wording import counted
from windapp.pages import palette
from windapp.pages.charts import Axis, Chart, HeatMap, Line
from windapp.pages.content import Block, Column, Figure, Figures, Row, Table
from windapp.pages.patterns.common import MEAN_SPEED, subject

_ALL = "All months"
_HOUR = Axis("Hour of the day", low=-0.4, high=23.4, whole=True)


def day_page(analysis: Analysis) -> Iterator[Block]:
    grid = months_by_hour(analysis)
    hours, means = grid.hours.astype(float), grid.sums.pooled(0).mean_ms
    light = periods(analysis, "day-night")
    start, end = (f"{hour:02}:00" for hour in (analysis.settings.day_start_h, analysis.settings.day_end_h))
    spans = {"Day": f"{start} to {end}", "Night": f"{end} to {start}"}
    yield Figures(
        (
            Figure(
                "Windiest hour", float(means.max()), "m/s", detail=f"From {grid.hours[means.argmax()]:02}:00"
            ),
            Figure(
                "Calmest hour", float(means.min()), "m/s", detail=f"From {grid.hours[means.argmin()]:02}:00"
            ),
            *(
                Figure(f"Mean by {label.lower()}", float(mean), "m/s", detail=spans[label])
                for label, mean in zip(light.labels, light.tally.mean_ms, strict=True)
            ),
        )
    )
    yield from _notes(analysis, grid)
    seasons = [
        Line(name, hours, row, palette.colour(at), palette.dash(at + 1), palette.marker(at + 1))
        for at, (name, months) in enumerate(calendar(analysis).seasons)
        if np.isfinite(row := grid.sums.pooled(0, months).mean_ms).any()
    ]
    everything = Line(_ALL, hours, means, palette.INK, marker="circle")
    yield Chart(
        "Mean speed through the day, by season", _HOUR, MEAN_SPEED, (*seasons, everything), _caption(analysis)
    )
    yield Chart(
        "Mean speed through the day, by month",
        _HOUR,
        MEAN_SPEED,
        tuple(
            Line(name, hours, row, palette.colour(at), palette.dash(at))
            for at, (name, row) in enumerate(zip(MONTH_NAMES, grid.sums.mean_ms, strict=True))
            if np.isfinite(row).any()
        ),
        _caption(analysis),
    )


def month_hour_page(analysis: Analysis) -> Iterator[Block]:
    grid = months_by_hour(analysis)
    yield from _notes(analysis, grid)
    yield HeatMap(
        "Mean speed by month and hour",
        Axis(_HOUR.label, categories=tuple(map(str, grid.hours))),
        Axis("Month", categories=MONTH_NAMES),
        grid.sums.mean_ms,
        MEAN_SPEED,
        caption=_caption(analysis),
    )
    by_hour = np.column_stack((grid.sums.mean_ms.T, grid.sums.pooled(0).mean_ms))
    yield Table(
        "Mean speeds by hour and month",
        (Column("Hour"), *(Column(name, "m/s") for name in MONTH_NAMES), Column("All", "m/s", help=_ALL)),
        tuple(Row((f"{hour:02}:00", *row)) for hour, row in zip(grid.hours, by_hour.tolist(), strict=True)),
        _caption(analysis),
    )


def _notes(analysis: Analysis, grid: MonthsByHour) -> Iterator[Note]:
    yield from source(analysis).notes
    if grid.stray_count:
        yield Note(
            f"The record is read in {len(grid.hours)} of the day's hours. The other hours hold only "
            f"{counted(grid.stray_count, 'value')}, too few to give a mean, and are left out here."
        )


def _caption(analysis: Analysis) -> str:
    offset_h = site(analysis).utc_offset_h
    clock = "the record's own clock" if offset_h is None else "UTC" if offset_h == 0 else f"UTC{offset_h:+g}"
    return f"{subject(analysis)}. Each value counts in the hour in which it starts, by {clock}."
