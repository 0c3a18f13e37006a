"""Justus's rules for another height, where no shear was measured. See Kidmo et al. (2015)."""

from dataclasses import replace

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.distribution import PerPeriod
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.tally.tally import calm_ceiling


def _height_term(height_m: float) -> float:
    return float(1 - 0.088 * np.log(height_m / 10))


def justus_exponent(speed_ms: PerPeriod, height_m: float) -> PerPeriod:
    """The power-law exponent that goes with a positive speed, or a Weibull scale, at `height_m`."""
    return (0.37 - 0.088 * np.log(speed_ms)) / _height_term(height_m)


def weibull_at_height(weibull: Weibull, from_m: float, to_m: float) -> Weibull:
    k = weibull.k * _height_term(from_m) / _height_term(to_m)
    return replace(weibull, k=k, c=weibull.c * (to_m / from_m) ** justus_exponent(weibull.c, from_m))


def speeds_at_height(speeds_ms: Floats, from_m: float, to_m: float, calm_threshold_ms: float = 0.0) -> Floats:
    """Each reading by its own exponent. Calms and missing values stay as they are."""
    moving = speeds_ms > calm_ceiling(calm_threshold_ms)
    exponent = justus_exponent(np.where(moving, speeds_ms, 1.0), from_m)
    return np.where(moving, speeds_ms * (to_m / from_m) ** exponent, speeds_ms)
