"""The density of air, and how it falls with height."""

import numpy as np

from windapp.base.arrays import Floats

STANDARD_DENSITY_KGM3 = 1.225
STANDARD_PRESSURE_PA = 101325.0
STANDARD_TEMPERATURE_K = 288.15
ASSUMED_HUMIDITY = 0.5

_DRY_AIR_J_KGK = 287.05
_VAPOUR_J_KGK = 461.5
_LAPSE_K_M = 0.0065
_PRESSURE_EXPONENT = 9.80665 / (_DRY_AIR_J_KGK * _LAPSE_K_M)
# The straight line is 0.5% under the standard atmosphere here, and would be 9% under it at 4,000 m.
_LINEAR_UP_TO_M = 1000.0


def moist_air_density(
    temperature_k: Floats | float, pressure_pa: Floats | float, humidity: Floats | float = ASSUMED_HUMIDITY
) -> Floats:
    """Density [kg/m³] at a relative humidity from 0 to 1, following IEC 61400-12-1."""
    vapour_pa = humidity * 2.05e-5 * np.exp(0.0631846 * temperature_k)
    lighter = vapour_pa * (1 / _DRY_AIR_J_KGK - 1 / _VAPOUR_J_KGK)
    return np.asarray((pressure_pa / _DRY_AIR_J_KGK - lighter) / temperature_k)


def temperature_above(temperature_k: Floats | float, rise_m: float) -> Floats:
    return np.asarray(temperature_k - _LAPSE_K_M * rise_m)


def pressure_ratio(temperature_k: Floats | float, rise_m: float) -> Floats:
    """Pressure `rise_m` above a level at `temperature_k`, over the pressure there (ISO 2533)."""
    return (temperature_above(temperature_k, rise_m) / temperature_k) ** _PRESSURE_EXPONENT


def density_ratio(temperature_k: float, rise_m: float) -> float:
    """Density `rise_m` above a level at `temperature_k`, over the density there."""
    return float((temperature_above(temperature_k, rise_m) / temperature_k) ** (_PRESSURE_EXPONENT - 1))


def standard_pressure_pa(elevation_m: float) -> float:
    return STANDARD_PRESSURE_PA * float(pressure_ratio(STANDARD_TEMPERATURE_K, elevation_m))


def standard_elevation_m(pressure_pa: float) -> float:
    cooling = 1 - (pressure_pa / STANDARD_PRESSURE_PA) ** (1 / _PRESSURE_EXPONENT)
    return cooling * STANDARD_TEMPERATURE_K / _LAPSE_K_M


def standard_temperature_k(elevation_m: float) -> float:
    return float(temperature_above(STANDARD_TEMPERATURE_K, elevation_m))


def density_from_elevation(elevation_m: float) -> float:
    """1.225 - 1.194e-4 H up to 1,000 m, and falling as the standard atmosphere does from there."""
    linear_m = min(elevation_m, _LINEAR_UP_TO_M)
    linear = STANDARD_DENSITY_KGM3 - 1.194e-4 * linear_m
    return linear * density_ratio(standard_temperature_k(linear_m), elevation_m - linear_m)
