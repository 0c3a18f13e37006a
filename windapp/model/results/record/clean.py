"""Channels without the values that flags or the date range exclude."""

import numpy as np

from windapp.base.arrays import Floats
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import channels, times


@cached
def clean_values(analysis: Analysis, channel: str) -> Floats:
    """A channel's values, row for row with `times`, and NaN where they are excluded."""
    values, stamps = channels(analysis)[channel].values, times(analysis)
    first, last = analysis.settings.first_day, analysis.settings.last_day
    if stamps is not None and first is not None:
        values = np.where(stamps >= np.datetime64(first), values, np.nan)
    if stamps is not None and last is not None:
        values = np.where(stamps < np.datetime64(last) + 1, values, np.nan)
    return values
