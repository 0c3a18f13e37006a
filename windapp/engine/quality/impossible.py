"""Values that no working sensor gives."""

from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Bools
from windapp.base.units import Kind
from windapp.engine.quality.mast import Finding, Limits, Mast, Sensor
from windapp.engine.quality.spans import runs

# In each kind's shown unit. A wet humidity probe reads a little over 100%.
_RANGES = {
    Kind.DIRECTION: (0.0, 360.0),
    Kind.DIRECTION_STD: (0.0, 360.0),
    Kind.TEMPERATURE: (-80.0, 60.0),
    Kind.PRESSURE: (400.0, 1100.0),
    Kind.SEA_LEVEL_PRESSURE: (850.0, 1100.0),
    Kind.HUMIDITY: (0.0, 110.0),
}
_GUST_OVER_MEAN = 1.5

# Larger codes are out of range in any unit; these are possible speeds in knots, mph or km/h.
_SMALL_CODES = (99.0, 99.9, 99.99)
_MOST_UNDER_A_CODE = 0.7


def find_impossible(mast: Mast, limits: Limits) -> Iterator[Finding]:
    speeds = dict.fromkeys((Kind.SPEED, Kind.SPEED_STD, Kind.SPEED_MIN), (0.0, limits.highest_speed_ms))
    ranges = _RANGES | speeds | {Kind.GUST: (0.0, _GUST_OVER_MEAN * limits.highest_speed_ms)}
    for sensor in mast.of(*ranges):
        (low, high), unit = ranges[sensor.kind], sensor.kind.shown_unit
        outside = (sensor.values < unit.to_si(low)) | (sensor.values > unit.to_si(high))
        reason = f"Outside {low:g} to {high:g} {unit.id}".replace(" °", "°")
        yield Finding(sensor.name, runs(outside), reason)
        if sensor.kind is Kind.SPEED and (coded := _coded(sensor, ~outside)) is not None:
            yield Finding(sensor.name, runs(coded), "A logger's code for a missing value")


def _coded(sensor: Sensor, possible: Bools) -> Bools | None:
    """The highest readings, if they are a string of nines that no other reading comes near."""
    highest = np.fmax.reduce(sensor.values, where=possible, initial=0.0)
    if not np.isclose(highest / sensor.file_unit, _SMALL_CODES, rtol=1e-6).any():
        return None
    next_highest = np.fmax.reduce(sensor.values, where=sensor.values < highest, initial=0.0)
    return sensor.values == highest if next_highest < _MOST_UNDER_A_CODE * highest else None
