"""What the Odd/even pages need from the readings themselves, beyond their tallies."""

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.progress import checkpoint
from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.fitting.timing import fitting_time_s
from windapp.engine.tally.periods import WHOLE
from windapp.engine.tally.tally import SUBSETS, Tally, calm_ceiling, class_index
from windapp.model.analysis import Analysis, cached
from windapp.model.results.fit.study import fit_options
from windapp.model.results.fit.tallies import grouping, periods
from windapp.model.results.record.series import calm_threshold_ms
from windapp.model.results.wind import wind


@cached
def fitting_times_ms(analysis: Analysis, kind: str, method_id: str) -> dict[str, Floats]:
    """For each subset, the time to fit each period alone. Slow: pages ask through `later`."""
    settings, method = analysis.settings, METHODS[method_id]
    width_ms, calm_ms = settings.class_width_ms, settings.calm_threshold_ms
    if analysis.record.table is None:
        calm_ms = calm_threshold_ms(analysis, wind(analysis))
    labels, tally = periods(analysis, kind)
    options = fit_options(analysis, method)
    times = {subset: np.zeros(len(labels)) for subset in SUBSETS}
    readings = _readings(analysis, kind) if analysis.record.table is None else None
    for period, label in enumerate(labels):
        checkpoint("Timing the fits", period / len(labels))
        parts: dict[str, Floats] | dict[str, Tally]
        if readings is None:
            parts = {subset: tally.periods([period]).subset(subset) for subset in SUBSETS}
        else:
            parts = _split(analysis, readings[label])
        for subset, values in parts.items():
            times[subset][period] = 1000 * fitting_time_s(values, method, options, width_ms, calm_ms)
    return times


@cached
def highest_speeds_ms(analysis: Analysis) -> dict[str, float]:
    """Of each subset that has any readings."""
    if analysis.record.table is not None:
        return {}
    parts = _split(analysis, wind(analysis).speed_ms)
    return {subset: float(speeds.max()) for subset, speeds in parts.items() if len(speeds)}


def _split(analysis: Analysis, speeds_ms: Floats) -> dict[str, Floats]:
    settings, speeds = analysis.settings, speeds_ms[(speeds_ms >= 0) & np.isfinite(speeds_ms)]
    odd = class_index(speeds, settings.class_width_ms) % 2 == 1
    odd &= speeds > calm_ceiling(calm_threshold_ms(analysis, wind(analysis)))
    return {"all": speeds, "odd": speeds[odd], "even": speeds[~odd]}


def _readings(analysis: Analysis, kind: str) -> dict[str, Floats]:
    series = wind(analysis)
    if kind == WHOLE:
        return {WHOLE: series.speed_ms}
    labels, of_row = grouping(analysis, series, kind)
    order = np.argsort(of_row, kind="stable")
    starts = np.searchsorted(of_row[order], np.arange(len(labels)))
    return dict(zip(labels, np.split(series.speed_ms[order], starts)[1:], strict=True))
