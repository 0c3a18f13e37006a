"""How far the figures might move in another record of the same wind. Slow: pages ask through `later`."""

from typing import NamedTuple

import numpy as np

from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.fitting.bootstrap import (
    FEWEST_BLOCKS,
    REPLICATES,
    Intervals,
    Replicates,
    fit_intervals,
    measured_intervals,
    resample,
)
from windapp.engine.fitting.fits import fit_tally
from windapp.model.analysis import Analysis, cached
from windapp.model.results.fit.study import fit_options
from windapp.model.results.fit.tallies import rows_of, sample
from windapp.model.results.record.wording import counted
from windapp.model.results.wind import wind

_NONE = Intervals(None, None, None, None)


class Confidence(NamedTuple):
    measured: Intervals
    basis: str  # how the intervals were made, or why there are none


@cached
def _replicates(analysis: Analysis, kind: str, period: int) -> Replicates | str:
    series = wind(analysis) if analysis.record.table is None else None
    if series is None or series.times is None:
        return "There are no confidence intervals: they need the time of each reading."
    included = rows_of(analysis, kind, period) & np.isfinite(series.speed_ms)
    found = resample(sample(analysis), series.times, included)
    return (
        found
        or f"There are no confidence intervals: the data makes fewer than {FEWEST_BLOCKS} blocks of days."
    )


@cached
def confidence(analysis: Analysis, kind: str, period: int) -> Confidence:
    found = _replicates(analysis, kind, period)
    if isinstance(found, str):
        return Confidence(_NONE, found)
    return Confidence(
        measured_intervals(found.tally),
        f"95% intervals from {REPLICATES} redrawings of {found.blocks} blocks of "
        f"{counted(found.block_days, 'day')}. They cover sampling only: not the sensor's error, nor the "
        "change from one year to the next.",
    )


@cached
def method_intervals(analysis: Analysis, kind: str, period: int, method_id: str, subset: str) -> Intervals:
    found, method = _replicates(analysis, kind, period), METHODS[method_id]
    if isinstance(found, str):
        return _NONE
    return fit_intervals(fit_tally(found.tally, method, subset, fit_options(analysis, method)))
