"""Single readings far from the one before and the one after."""

from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints
from windapp.base.units import Kind
from windapp.engine.quality.mast import Finding, Limits, Mast, Readings, Sensor
from windapp.engine.quality.spans import Spans
from windapp.engine.record.calendar import seconds

# A spike is also this many times the change that the record exceeds in one step of twenty, so that
# a jumpy record (daily values, a shuffled column) keeps its extremes.
_TIMES_THE_USUAL_CHANGE = 5
_MOST_STEPS_TO_A_NEIGHBOUR = 6
_LEAST_SUPPORT = 0.4  # of the jump, in another sensor
_LEAST_SPEED_RATIO = 2  # of an excluded speed to both of its neighbours
_MOST_GUST_FACTOR = 2


def find_spikes(mast: Mast, limits: Limits) -> Iterator[Finding]:
    least_jumps = {
        Kind.SPEED: limits.spike_speed_ms,
        Kind.TEMPERATURE: limits.spike_temperature_k,
        Kind.PRESSURE: limits.spike_pressure_hpa * 100,
        Kind.SEA_LEVEL_PRESSURE: limits.spike_pressure_hpa * 100,
    }
    # All are judged before any is excluded, so that the order of the columns does not matter.
    yield from [
        finding
        for sensor in mast.of(*least_jumps)
        for finding in _spikes(mast, sensor, least_jumps[sensor.kind])
    ]


def _spikes(mast: Mast, sensor: Sensor, least_jump: float) -> Iterator[Finding]:
    values = mast.values(sensor)
    rows = _spike_rows(mast, values, least_jump)
    if rows.size == 0:
        return
    before, own, after = values[rows]
    jump = _jump(before, own, after)
    faulty = ~_supported(mast, sensor, rows, jump)
    if sensor.kind is Kind.SPEED:
        faulty &= own > _LEAST_SPEED_RATIO * np.maximum(before, after)
    spans = Spans(rows[1], rows[1] + 1)
    yield Finding(sensor.name, spans.where(faulty), "One reading far from both neighbours")
    yield Finding(sensor.name, spans.where(~faulty), "A sudden jump or dip that may be real", excludes=False)


def _spike_rows(mast: Mast, values: Floats, least_jump: float) -> Ints:
    """Three rows for each spike: the reading before it, its own, and the one after."""
    readings = Readings(values)
    change = np.abs(np.diff(readings.values))
    middle = np.flatnonzero((change[:-1] > least_jump) & (change[1:] > least_jump)) + 1
    if middle.size == 0:
        return middle
    least_jump = max(least_jump, _TIMES_THE_USUAL_CHANGE * float(np.quantile(change, 0.95, method="lower")))
    around = middle + np.array([[-1], [0], [1]])
    around = around[:, np.abs(_jump(*readings.values[around])) > least_jump]
    rows = readings.in_record(Spans(around, around + 1)).starts
    if mast.times is None or mast.step_s is None:
        return rows
    apart_s = np.diff(seconds(mast.times)[rows], axis=0)
    return rows[:, (apart_s <= _MOST_STEPS_TO_A_NEIGHBOUR * mast.step_s).all(axis=0)]


def _jump(before: Floats, own: Floats, after: Floats) -> Floats:
    """How far a reading lies above (+) or below (-) both neighbours."""
    return own - np.clip(own, np.minimum(before, after), np.maximum(before, after))


def _supported(mast: Mast, sensor: Sensor, rows: Ints, jump: Floats) -> Bools:
    supported, witnessed = np.zeros((2, jump.size), dtype=bool)
    is_speed = sensor.kind is Kind.SPEED
    others = (
        [one.sensor for one in mast.neighbours(sensor)] if is_speed else mast.nearest(sensor, sensor.kind)
    )
    for other in others:
        share = _jump(*mast.values(other, rows)) / jump
        supported |= share >= _LEAST_SUPPORT
        witnessed |= np.isfinite(share)
    # A gust comes from the same instrument, so it is heard only where no other can speak.
    if is_speed and (gust := mast.companion(sensor, Kind.GUST)) is not None:
        own, peak = sensor.values[rows[1]], gust[rows[1]]
        supported |= ~witnessed & (peak > own) & (peak <= _MOST_GUST_FACTOR * own)
    return supported
