"""Turbulence intensity by speed, against the normal turbulence model of IEC 61400-1."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.base.units import Values

CATEGORIES = {"C": 0.12, "B": 0.14, "A": 0.16, "A+": 0.18}  # Iref, mildest first
ABOVE_CATEGORIES = "S"
LEAST_BIN_COUNT = 30
# From 0.2 Vref of class III to 0.4 Vref of class I: the speeds that do most of the fatigue damage.
JUDGED_SPEEDS_MS = (8, 20)
# Turbulence in light winds does not tell that in strong ones.
LEAST_TOP_SPEED_MS = 12

_QUANTILE_90 = 1.28


class Intensities(NamedTuple):
    """By group. NaN where a group has too few values for the figure."""

    counts: Ints
    mean: Floats
    deviation: Floats

    @property
    def representative(self) -> Floats:
        return self.mean + _QUANTILE_90 * self.deviation


class Category(NamedTuple):
    name: str
    needed_iref: float  # the least Iref whose curve is not exceeded
    at_speed_ms: int  # the bin that decides it


def speed_bins(speed_ms: Floats) -> Ints:
    """Bins 1 m/s wide, centred on whole speeds and closed on the left."""
    return np.floor(speed_ms + 0.5 + 1e-9).astype(np.int64)


def intensities(intensity: Floats, group: Ints, groups: int) -> Intensities:
    """Mean and standard deviation of valid intensities, in groups numbered from 0."""
    counts = np.bincount(group, minlength=groups)
    mean = np.bincount(group, intensity, groups) / np.where(counts > 0, counts, np.nan)
    squares = np.bincount(group, (intensity - mean[group]) ** 2, groups)
    return Intensities(counts, mean, np.sqrt(squares / np.where(counts > 1, counts - 1, np.nan)))


def normal_turbulence(speed_ms: Values, iref: float) -> Values:
    """The representative intensity that a turbine of reference intensity `iref` is designed for."""
    return iref * (0.75 * speed_ms + 5.6) / speed_ms


def category(by_speed: Intensities) -> Category | None:
    """The mildest category whose curve no well-filled bin exceeds; None without strong enough winds."""
    speeds = np.flatnonzero(by_speed.counts >= LEAST_BIN_COUNT)
    speeds = speeds[(speeds >= JUDGED_SPEEDS_MS[0]) & (speeds <= JUDGED_SPEEDS_MS[1])]
    if speeds.size == 0 or speeds[-1] < LEAST_TOP_SPEED_MS:
        return None
    needed = by_speed.representative[speeds] / normal_turbulence(speeds.astype(np.float64), 1.0)
    name = next((name for name, iref in CATEGORIES.items() if needed.max() <= iref), ABOVE_CATEGORIES)
    return Category(name, float(needed.max()), int(speeds[needed.argmax()]))
