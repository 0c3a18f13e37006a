"""Signs that an anemometer or a vane has stopped following the wind. Ice and wear look alike here."""

import numpy as np

from windapp.base.arrays import Bools, Floats
from windapp.base.units import Kind
from windapp.engine.quality.mast import BREEZE_MS, CALM_MS, Limits, Mast, Readings, Sensor, height_ratio
from windapp.engine.quality.spans import NO_SPANS, Spans, linked_runs

# On a still night the wind differs between heights by this much more than usual, as a shear exponent.
_EXTRA_SHEAR = 0.3
_STILL_SPEED_CHANGE_MS = 0.11
_STILL_DIRECTION_CHANGE_DEG = 2.0


def lagging(mast: Mast, anemometer: Sensor, readings: Readings, share: float) -> Bools:
    """Where it reads under `share` of the breeze that its neighbours show it to be in."""
    behind = np.zeros(anemometer.values.size, bool)
    for other, ratio in mast.neighbours(anemometer):
        scale, theirs = ratio * height_ratio(anemometer, other) ** _EXTRA_SHEAR, other.values
        rows = np.flatnonzero(anemometer.values < share * scale * theirs)
        before, now, after = theirs.take(rows + np.array([[-1], [0], [1]]), mode="clip")
        # A neighbour that repeats itself may be the one that is stuck.
        turning = (now != before) | (now != after)
        behind[rows[turning & (scale * mast.values(other, rows) >= BREEZE_MS)]] = True
    return readings.beside(behind)


def still_spells(mast: Mast, sensor: Sensor, readings: Readings, limits: Limits) -> Spans:
    """Where the sensor's own deviation is near zero and its mean stays put. None without a deviation."""
    is_vane = sensor.kind is Kind.DIRECTION
    deviation = mast.companion(sensor, Kind.DIRECTION_STD if is_vane else Kind.SPEED_STD)
    if deviation is None:
        return NO_SPANS
    change = np.abs(np.diff(readings.values))
    if is_vane:
        quiet = readings.beside(deviation) <= limits.still_direction_deviation_deg
        steady = np.minimum(change, 360 - change) <= _STILL_DIRECTION_CHANGE_DEG
    else:
        quiet = readings.beside(deviation) <= limits.still_speed_deviation_ms
        steady = change <= _STILL_SPEED_CHANGE_MS
    return linked_runs(quiet[:-1] & quiet[1:] & steady)


def calm_at(mast: Mast, vane: Sensor, readings: Readings) -> Bools:
    """Where a vane has reason to rest: the nearest working anemometer shows a calm."""
    speed_ms: Floats | None = mast.first_usable(mast.nearest(vane, Kind.SPEED))
    return np.zeros(readings.values.size, bool) if speed_ms is None else readings.beside(speed_ms) <= CALM_MS
