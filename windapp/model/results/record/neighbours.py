"""The other anemometers that can be set beside the one analysed."""

import numpy as np

from windapp.base.units import Kind
from windapp.formats.record import Channel
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import speed_channel
from windapp.model.results.record.clean import SHADOW_FREE, kept_rows
from windapp.model.results.record.corrected import measured_channels

_LEAST_SHARED = 0.8  # of the analysed anemometer's values


def anemometers(analysis: Analysis) -> list[Channel]:
    """The real sensors whose height is known."""
    return [one for one in measured_channels(analysis).values() if one.kind is Kind.SPEED and one.height_m]


def times_apart(one_m: float, other_m: float) -> float:
    return max(one_m, other_m) / min(one_m, other_m)


def nearest_anemometer(analysis: Analysis, height_m: float, within: float = np.inf) -> Channel | None:
    """Of the others that worked when the analysed one did, and stand under `within` times apart."""
    apart = {one: times_apart(one.height_m or height_m, height_m) for one in anemometers(analysis)}
    if not apart:  # a frequency table has no channel at all
        return None
    name = speed_channel(analysis).name
    for other in sorted(apart, key=apart.__getitem__):
        if apart[other] < within and other.name != name.removesuffix(SHADOW_FREE):
            own = kept_rows(analysis, name)
            if np.count_nonzero(own & kept_rows(analysis, other.name)) >= _LEAST_SHARED * own.sum():
                return other
    return None
