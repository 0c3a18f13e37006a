"""Anemometers and vanes that stop or drag in the cold. Only the affected sensor is flagged."""

from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.units import Kind
from windapp.engine.quality.mast import CALM_MS, Finding, Limits, Mast, Readings, Sensor
from windapp.engine.quality.motion import calm_at, lagging, still_spells
from windapp.engine.quality.spans import Spans, runs, union
from windapp.engine.record.calendar import HOUR_S

# With no sign of wind a still sensor may be becalmed, so it must be still this many times as long.
_PATIENCE_IN_A_CALM = 6
_LONGEST_COLD_CALM_H = 24
_CREEP_MS = 0.3  # an iced cup may still creep round
# Ice outlasts the frost, but a sensor that stays down through warm weather is broken.
_LEAST_COLD_SHARE = 0.75
_LEAST_READINGS = 2


def find_icing(mast: Mast, limits: Limits) -> Iterator[Finding]:
    thermometers = sorted(mast.of(Kind.TEMPERATURE), key=lambda one: np.isnan(mast.values(one)).sum())
    temperature_k = mast.first_usable(thermometers)
    if mast.times is None or temperature_k is None:
        return
    freezing_k = Kind.TEMPERATURE.shown_unit.to_si(limits.icing_temperature_c)
    cold, known = temperature_k <= freezing_k, np.isfinite(temperature_k)
    if not cold.any():
        return
    least_rows = max(mast.rows_in(limits.icing_hours), _LEAST_READINGS)

    def in_the_cold(readings: Readings, spells: Spans) -> Spans:
        spans = readings.in_record(spells)
        return spans.where(spans.counts(cold) >= np.maximum(_LEAST_COLD_SHARE * spans.counts(known), 1))

    for sensor in mast.of(Kind.SPEED):
        readings = Readings(mast.values(sensor))
        spells = _stopped_cups(mast, sensor, readings, limits, least_rows)
        yield Finding(sensor.name, in_the_cold(readings, spells), "Stopped or dragging in the cold")
    for sensor in mast.of(Kind.DIRECTION):
        readings = Readings(mast.values(sensor))
        spells = still_spells(mast, sensor, readings, limits)
        in_wind = spells.counts(~calm_at(mast, sensor, readings))
        frozen = (in_wind >= least_rows) | (spells.lengths >= _PATIENCE_IN_A_CALM * least_rows)
        yield Finding(sensor.name, in_the_cold(readings, union(spells.where(frozen))), "Frozen in place")


def _stopped_cups(mast: Mast, sensor: Sensor, readings: Readings, limits: Limits, least_rows: float) -> Spans:
    behind = lagging(mast, sensor, readings, limits.icing_speed_pct / 100)
    # The calms in a spell go with it: keeping only them would drag the mean down.
    slow = runs(behind | (readings.values <= CALM_MS))
    iced = slow.counts(behind) >= least_rows
    if _is_mast_cup(mast, sensor, readings.values):
        # Light air under an inversion can last as long, but does not hold a cup at its lowest reading.
        at_rest = slow.counts(readings.values <= readings.values.min(initial=np.inf) + _CREEP_MS)
        long_rows = max(mast.rows_in(_LONGEST_COLD_CALM_H), _PATIENCE_IN_A_CALM * least_rows)
        iced |= (slow.lengths >= long_rows) & (2 * at_rest >= slow.lengths)
    still = still_spells(mast, sensor, readings, limits)
    return union(slow.where(iced), still.where(still.lengths >= _PATIENCE_IN_A_CALM * least_rows))


def _is_mast_cup(mast: Mast, sensor: Sensor, speed_ms: Floats) -> bool:
    """A logger's cup, which has a deviation or rests at its offset. A station's winter calm can last days."""
    rests_above_zero = (mast.step_s or HOUR_S) < HOUR_S and speed_ms.size > 0 and speed_ms.min() > 0
    return bool(rests_above_zero) or mast.companion(sensor, Kind.SPEED_STD) is not None
