"""Figures that follow from a distribution: power, energy and wind class."""

from bisect import bisect_right

import numpy as np

from windapp.engine.distributions.distribution import PerPeriod

STANDARD_AIR_DENSITY_KGM3 = 1.225
HOURS_PER_YEAR = 8760

# Pacific Northwest Laboratory: the upper limits of classes 1 to 6 [W/m2] at each height [m].
_CLASS_LIMITS_WM2 = {
    10: (100, 150, 200, 250, 300, 400),
    30: (160, 240, 320, 400, 480, 640),
    50: (200, 300, 400, 500, 600, 800),
}


def power_density_wm2(mean_cube: PerPeriod, air_density_kgm3: float) -> PerPeriod:
    return air_density_kgm3 * mean_cube / 2


def energy_density_kwhm2(power_wm2: PerPeriod, hours: float) -> PerPeriod:
    return power_wm2 * hours / 1000


def wind_class(power_wm2: float, height_m: float) -> int:
    """PNL class, 1 to 7. The limits are defined at 10, 30 and 50 m.

    At other heights those of the nearest are scaled by the 1/7 power law, on which the table rests.
    """
    nearest = min(_CLASS_LIMITS_WM2, key=lambda tabled: abs(np.log(height_m / tabled)))
    return 1 + bisect_right(_CLASS_LIMITS_WM2[nearest], power_wm2 * (nearest / height_m) ** (3 / 7))
