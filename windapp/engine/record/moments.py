"""The mean speed and the mean cube of a series, to say what a step of cleaning did to them."""

import math
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats


class Moments(NamedTuple):
    size: int  # valid values
    mean_ms: float
    mean_cube: float  # m³/s³; the power density is this times half the air density

    def mean_change(self, before: "Moments") -> float:
        return _relative_change(before.mean_ms, self.mean_ms)

    def power_change(self, before: "Moments") -> float:
        return _relative_change(before.mean_cube, self.mean_cube)


def moments(speed_ms: Floats, weights: Floats | None = None) -> Moments:
    valid = np.isfinite(speed_ms)
    speeds = speed_ms[valid]
    if speeds.size == 0:
        return Moments(0, math.nan, math.nan)
    weights = None if weights is None else weights[valid]
    with np.errstate(over="ignore", invalid="ignore"):  # a raw record may hold a code such as 1e300
        mean, cube = (float(np.average(x, weights=weights)) for x in (speeds, speeds * speeds * speeds))
    return Moments(speeds.size, mean, cube)


def _relative_change(before: float, after: float) -> float:
    if after == before:
        return 0.0
    return after / before - 1 if before > 0 else math.nan
