"""How far the figures might move in another record of the same wind."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from windapp.base.progress import checkpoint
from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.fitting.bootstrap import (
    FEWEST_BLOCKS,
    REPLICATES,
    Intervals,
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


class Confidence(NamedTuple):
    basis: str  # how the intervals were made, or why there are none
    measured: Intervals
    fitted: Mapping[str, Intervals]  # by the fit's key


def _without(cause: str, keys: frozenset[str]) -> Confidence:
    return Confidence(
        f"There are no confidence intervals: {cause}.", Intervals(), dict.fromkeys(keys, Intervals())
    )


@cached
def confidence(analysis: Analysis, kind: str, period: int, keys: frozenset[str]) -> Confidence:
    """Of the measured figures, and of the fits with these keys. Slow: pages ask through `later`."""
    series = wind(analysis) if analysis.record.table is None else None
    if series is None or series.times is None:
        return _without("they need the time of each reading", keys)
    included = rows_of(analysis, kind, period) & np.isfinite(series.speed_ms)
    found = resample(sample(analysis), series.times, included)
    if found is None:
        return _without(f"the data makes fewer than {FEWEST_BLOCKS} blocks of days", keys)
    fitted: dict[str, Intervals] = {}
    for key in keys:
        checkpoint("Working out confidence intervals", len(fitted) / len(keys))
        method_id, subset = key.split("/")
        method = METHODS[method_id]
        fitted[key] = fit_intervals(fit_tally(found.tally, method, subset, fit_options(analysis, method)))
    basis = (
        f"95% intervals from {REPLICATES} redrawings of {found.blocks} blocks of "
        f"{counted(found.block_days, 'day')}. They cover sampling only: not the sensor's error, nor the "
        "change from one year to the next."
    )
    return Confidence(basis, measured_intervals(found.tally), fitted)
