"""The periods that a frequency table has, or that can be pooled from those."""

import re

import numpy as np

from windapp.engine.fitting.study import Periods
from windapp.engine.tally.classed import pooled, tally_of_classes
from windapp.engine.tally.periods import MONTHS, WHOLE, Calendar
from windapp.formats.record import FrequencyTable


def _kind(table: FrequencyTable, label: str) -> str:
    if label == WHOLE:
        return WHOLE
    if table.by_sector:
        return "sector"
    if label in MONTHS:
        return "month"
    if re.fullmatch(r"\d{4}(-\d\d)?", label):
        return "year-month" if "-" in label else "year"
    return "season"  # the user's own names


def table_periods(table: FrequencyTable, calendar: Calendar, calm_threshold_ms: float) -> dict[str, Periods]:
    """By kind of period."""
    tally = tally_of_classes(
        table.edges_ms,
        table.weights,
        table.class_means_ms,
        counted=table.counted,
        calm_threshold_ms=calm_threshold_ms,
    )
    positions: dict[str, list[int]] = {}
    for position, label in enumerate(table.periods):
        positions.setdefault(_kind(table, label), []).append(position)
    found = {
        kind: Periods(tuple(table.periods[position] for position in rows), tally.periods(rows))
        for kind, rows in positions.items()
    }
    if WHOLE not in found:
        # Months and years each cover the whole record, so only one kind is added up.
        parts = max(found.values(), key=lambda periods: periods.tally.total.sum())
        found[WHOLE] = Periods((WHOLE,), pooled(parts.tally, np.ones((1, len(parts.labels)))))
    if "month" in found and "season" not in found:
        months = [MONTHS.index(label) for label in found["month"].labels]
        membership = np.array([np.isin(months, season.months) for season in calendar.seasons], dtype=float)
        names = tuple(season.name for season in calendar.seasons)
        found["season"] = Periods(names, pooled(found["month"].tally, membership))
    return found
