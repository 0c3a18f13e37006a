"""The temperature, pressure and humidity that can be trusted for the density of the air."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.notes import Action, Note, warning
from windapp.base.units import Kind
from windapp.engine.record.calendar import DAY_S, year_months
from windapp.engine.site import air
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import channels_of, site
from windapp.model.results.record.clean import clean_values
from windapp.model.results.record.wording import counted

GIVE_ELEVATION = Action("Enter the elevation", command="edit_site")
_CHECK_CHANNELS = Action("Check the channels", command="edit_channels")

_SCREEN_HEIGHT_M = 2.0
# A sensor with under this share of the best one's readings has failed for too long.
_LEAST_SHARE = 0.5
_WEATHER_SWING = 0.05  # of the usual pressure, beyond what the elevation gives
_MONTHLY_SWING_PA = 5500.0  # between the monthly means of one place
_LEAST_MONTH_S = 14 * DAY_S
_HIGHLAND_PA = 85_000.0
_RANGE_FLOOR_PA = 65_000.0  # a dead barometer reads the foot of its range, commonly 500 or 600 hPa
_SEA_LEVEL_SHOWS_ABOVE_M = 250.0


class _Limits(NamedTuple):
    usual: tuple[float, float]  # of the median, anywhere that turbines stand
    spread: float  # of one reading about the median


_LIMITS = {
    Kind.TEMPERATURE: _Limits((233.0, 313.0), 55.0),
    Kind.PRESSURE: _Limits((45_000.0, 108_000.0), 9_000.0),
    Kind.SEA_LEVEL_PRESSURE: _Limits((95_000.0, 106_000.0), 9_000.0),
    Kind.HUMIDITY: _Limits((0.02, 1.05), 1.0),
}


class Sensor(NamedTuple):
    name: str
    values: Floats  # NaN where missing, excluded or not credible
    median: float
    height_m: float

    def filled(self) -> Floats:
        return np.where(np.isfinite(self.values), self.values, self.median)


def credible_sensor(analysis: Analysis, kind: Kind, notes: list[Note]) -> Sensor | None:
    """The highest sensor of `kind` that works, less its wild readings. What is left out goes to `notes`."""
    limits, unit = _LIMITS[kind], kind.shown_unit
    working, faults = [], []
    for channel in channels_of(analysis, kind):
        values = clean_values(analysis, channel.name)
        readings = values[np.isfinite(values)]
        if readings.size == 0:
            continue
        median = float(np.median(readings))
        if limits.usual[0] <= median <= limits.usual[1]:
            height_m = _SCREEN_HEIGHT_M if channel.height_m is None else channel.height_m
            working.append((Sensor(channel.name, values, median, height_m), readings.size))
        else:
            faults.append(
                f"{channel.name} usually reads {unit.from_si(median):.4g} {unit.id}, which is not credible, "
                "so it is not used for the air density. Check its unit."
            )
    if not working:
        notes.extend(warning(fault, _CHECK_CHANNELS) for fault in faults)
        return None
    least = _LEAST_SHARE * max(count for _, count in working)
    sensor, _ = max((one for one in working if one[1] >= least), key=lambda one: (one[0].height_m, one[1]))
    wild = np.abs(sensor.values - sensor.median) > limits.spread
    if wild.any():
        notes.append(
            Note(f"The air density leaves out {counted(wild.sum(), 'wild reading')} of {sensor.name}.")
        )
        sensor = sensor._replace(values=np.where(wild, np.nan, sensor.values))
    return sensor


def pressure_beside(analysis: Analysis, thermometer: Sensor, notes: list[Note]) -> tuple[str, Floats] | None:
    """Where the pressure comes from, in words, and its values [Pa] at the thermometer's height."""
    elevation_m = site(analysis).elevation_m
    barometer, at_sea_level = credible_sensor(analysis, Kind.PRESSURE, notes), False
    if barometer is not None and elevation_m is not None:
        expected_pa = air.standard_pressure_pa(elevation_m + barometer.height_m)
        mismatch = (
            f"{barometer.name} usually reads {barometer.median / 100:.0f} hPa, "
            f"where {expected_pa / 100:.0f} hPa is normal at an elevation of {elevation_m:g} m"
        )
        off_sea_level_pa = abs(barometer.median - air.STANDARD_PRESSURE_PA)
        off_site_pa = abs(barometer.median - expected_pa)
        if elevation_m > _SEA_LEVEL_SHOWS_ABOVE_M and off_sea_level_pa < min(off_site_pa / 3, 1500):
            notes.append(warning(f"{mismatch}, so it is taken as sea-level pressure.", _CHECK_CHANNELS))
            at_sea_level = True
        elif off_site_pa > _WEATHER_SWING * expected_pa:
            notes.append(warning(f"{mismatch}, so it is not used. Check both.", GIVE_ELEVATION))
            barometer = None
    elif barometer is not None and barometer.median < _HIGHLAND_PA:
        reading = f"The barometer {barometer.name} usually reads {barometer.median / 100:.0f} hPa"
        if barometer.median < _RANGE_FLOOR_PA and np.nanmax(barometer.values) == np.nanmin(barometer.values):
            notes.append(warning(f"{reading} and never moves, so it is not used.", _CHECK_CHANNELS))
            barometer = None
        else:
            text = (
                f"{reading}, so the air density is right only if the site is about "
                f"{round(air.standard_elevation_m(barometer.median), -2):,.0f} m high. "
                "Enter the elevation to check it."
            )
            notes.append(warning(text, GIVE_ELEVATION))
    if barometer is None:
        barometer, at_sea_level = credible_sensor(analysis, Kind.SEA_LEVEL_PRESSURE, notes), True
    if barometer is None:
        return None
    notes += _drift(analysis, barometer)
    if not at_sea_level:
        source, rise_m = barometer.name, thermometer.height_m - barometer.height_m
    elif elevation_m is None:
        text = (
            f"The pressure ({barometer.name}) is at sea level, "
            "and gives no air density without the elevation."
        )
        notes.append(Note(text, actions=(GIVE_ELEVATION,)))
        return None
    else:
        source, rise_m = f"{barometer.name} brought up from sea level", elevation_m + thermometer.height_m
    return source, barometer.filled() / air.pressure_ratio(thermometer.values, -rise_m)


def _drift(analysis: Analysis, barometer: Sensor) -> list[Note]:
    stamps, step_s = analysis.record.times, analysis.record.step_s
    if stamps is None or step_s is None:
        return []
    read = np.isfinite(barometer.values)
    month = year_months(stamps)[read]
    counts, sums = np.bincount(month - month[0]), np.bincount(month - month[0], barometer.values[read])
    full = counts * step_s >= _LEAST_MONTH_S
    means_pa = sums[full] / counts[full]
    if means_pa.size == 0 or np.ptp(means_pa) <= _MONTHLY_SWING_PA:
        return []
    text = (
        "The barometer may have drifted, which affects the air density, power density and yield: the "
        f"monthly means of {barometer.name} run from {means_pa.min() / 100:.0f} to "
        f"{means_pa.max() / 100:.0f} hPa, more than weather explains. If it did, "
        "flag that time or take the air density from the elevation."
    )
    return [warning(text, Action("See the air density", page="air"))]
