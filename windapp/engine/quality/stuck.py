"""Sensors that repeat one value, or lie dead while the wind blows."""

import math
from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Bools
from windapp.base.units import Kind
from windapp.engine.quality.mast import CALM_MS, Finding, Limits, Mast, Readings, Sensor
from windapp.engine.quality.motion import calm_at, lagging, still_spells
from windapp.engine.quality.spans import NO_SPANS, Spans, linked_runs, runs, union

NEVER_CHANGES = "The value never changes"

# A run is stuck if chance would give it this rarely. Steady weather makes real runs far more common
# than independent repeats would be, hence so small a number.
_CHANCE = 1e-12
_TIMES_A_HABIT = 5
_COARSE_HABIT = 3
_LEAST_RUNS = 200
_LEAST_READINGS = 6
_DEAD_SHARE = 0.25  # of the speed that the neighbours show
_PATIENCE_IN_A_CALM = 2
_STEADY_AIR_H = 48
_STEADY_WIND_H = 24  # a land breeze can hold one compass point from dusk to noon


def find_stuck(mast: Mast, limits: Limits) -> Iterator[Finding]:
    if mast.times is None:  # a bare column may be sorted
        return
    least_rows = max(mast.rows_in(limits.stuck_hours), _LEAST_READINGS)
    for sensor in mast.of(Kind.SPEED):
        yield from _stuck_anemometer(mast, sensor, limits, least_rows)
    for sensor in mast.of(Kind.DIRECTION):
        readings = Readings(mast.values(sensor))
        blowing = ~calm_at(mast, sensor, readings)
        still = still_spells(mast, sensor, readings, limits)
        dead = (still.counts(blowing) >= least_rows) | (still.lengths >= mast.rows_in(limits.long_calm_hours))
        stuck = union(
            still.where(dead), _repeats(readings, blowing, least_rows, mast.rows_in(_STEADY_WIND_H))
        )
        yield _finding(mast, sensor, readings, stuck, "Does not turn while the wind blows")
    for sensor in mast.of(Kind.TEMPERATURE, Kind.PRESSURE, Kind.SEA_LEVEL_PRESSURE):
        readings = Readings(mast.values(sensor))
        everywhere = np.ones(readings.values.size, bool)
        steady = _repeats(readings, everywhere, max(least_rows, mast.rows_in(_STEADY_AIR_H)))
        yield Finding(sensor.name, readings.in_record(steady), "The same value for days", excludes=False)


def _stuck_anemometer(mast: Mast, sensor: Sensor, limits: Limits, least_rows: float) -> Iterator[Finding]:
    readings = Readings(mast.values(sensor))
    calm = readings.values <= CALM_MS
    resting, dead = runs(calm), NO_SPANS
    resting = resting.where(resting.lengths >= least_rows)
    if resting.size:
        dead = resting.where(resting.counts(lagging(mast, sensor, readings, _DEAD_SHARE)) >= least_rows / 2)
    still = still_spells(mast, sensor, readings, limits)
    dead = union(dead, still.where(still.lengths >= _PATIENCE_IN_A_CALM * least_rows))
    alive = ~dead.mask(calm.size)
    yield Finding(sensor.name, readings.in_record(dead), "Dead: it does not turn")
    yield _finding(
        mast, sensor, readings, _repeats(readings, ~calm & alive, least_rows), "One value for hours"
    )

    flat = linked_runs((np.diff(readings.values) == 0) & (calm & alive)[1:])
    long_calms = flat.where(flat.lengths >= max(mast.rows_in(limits.long_calm_hours), least_rows))
    yield Finding(sensor.name, readings.in_record(long_calms), "A very long calm, or a dead sensor", False)


def _repeats(readings: Readings, telling: Bools, least_rows: float, coarse_rows: float = 0) -> Spans:
    """Runs of one value with more `telling` rows than the record's own step and rounding can explain.

    coarse_rows: a further least length, for a channel that is rounded so coarsely that it often repeats.
    """
    repeated = np.diff(readings.values) == 0
    spans = linked_runs(repeated)
    spans = spans.where(spans.lengths >= least_rows)
    if spans.size == 0:
        return spans
    # How often a reading repeats by chance. A long run counts as a short one, lest it excuse itself.
    counts = spans.counts(telling)
    excess = np.maximum(counts - least_rows, 0).sum()
    repeats = np.count_nonzero(repeated & telling[1:]) - excess
    chance = (repeats + 1) / (np.count_nonzero(telling) - excess + 2)
    habit = _habitual_run(repeated, telling)
    needed = max(least_rows, math.log(_CHANCE) / math.log(chance), _TIMES_A_HABIT * habit)
    return spans.where(counts >= (max(needed, coarse_rows) if habit >= _COARSE_HABIT else needed))


def _habitual_run(repeated: Bools, telling: Bools) -> float:
    """The length that one run in a hundred reaches: long in steady weather, or where gaps were filled."""
    starts = np.flatnonzero(np.append(True, ~repeated))
    lengths = np.add.reduceat(telling, starts, dtype=np.int64)
    lengths = lengths[lengths > 0]
    return float(np.quantile(lengths, 0.99, method="lower")) if lengths.size >= _LEAST_RUNS else 0.0


def _finding(mast: Mast, sensor: Sensor, readings: Readings, stuck: Spans, reason: str) -> Finding:
    """A lone column of one value may be an assumption that someone typed in, so it is only suspect."""
    if stuck.size and np.ptp(readings.values) == 0:
        others = (Readings(mast.values(other)).values for other in mast.nearest(sensor, sensor.kind))
        if not any(values.size and np.ptp(values) > 0 for values in others):
            return Finding(sensor.name, readings.in_record(stuck), NEVER_CHANGES, excludes=False)
    return Finding(sensor.name, readings.in_record(stuck), reason)
