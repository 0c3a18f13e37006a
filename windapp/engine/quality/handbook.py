"""The limits of monitoring handbooks. Real storms break them, so they never exclude."""

from collections.abc import Iterator

import numpy as np

from windapp.base.arrays import Bools, Floats
from windapp.base.units import Kind
from windapp.engine.quality.mast import BREEZE_MS, Finding, Limits, Mast, Sensor
from windapp.engine.quality.spans import runs
from windapp.engine.record.calendar import HOUR_S


def find_unusual(mast: Mast, limits: Limits) -> Iterator[Finding]:
    for sensor in mast.of(Kind.SPEED):
        speed_ms, marks = mast.values(sensor), {}
        if (deviation := mast.companion(sensor, Kind.SPEED_STD)) is not None:
            most = limits.suspect_deviation_ms
            marks[f"Deviation over {most:g} m/s"] = (deviation > most) & np.isfinite(speed_ms)
        # The limit is for short means: light airs, and a whole day, exceed it as a matter of course.
        if (mast.step_s or 0) <= HOUR_S and (gust := mast.companion(sensor, Kind.GUST)) is not None:
            most = limits.suspect_gust_factor
            marks[f"Gust over {most:g} times the mean"] = (gust > most * speed_ms) & (speed_ms >= BREEZE_MS)
        most = limits.suspect_disagreement_ms
        marks[f"Over {most:g} m/s from the other anemometers"] = _disagreeing(mast, sensor, speed_ms, most)
        for reason, marked in marks.items():
            yield Finding(sensor.name, runs(marked), reason, excludes=False)


def _disagreeing(mast: Mast, anemometer: Sensor, speed_ms: Floats, most_ms: float) -> Bools:
    """Where it has a valid neighbour, and none within `most_ms`."""
    alone, rows = np.zeros(speed_ms.size, bool), None
    for other, ratio in mast.neighbours(anemometer):
        # Each neighbour is asked only about the rows on which none before it agreed.
        asked = slice(None) if rows is None else rows
        apart_ms = np.abs(speed_ms[asked] - ratio * mast.values(other, asked))
        agrees = apart_ms <= most_ms
        alone[asked] = (alone[asked] | (apart_ms > most_ms)) & ~agrees
        rows = np.flatnonzero(~agrees) if rows is None else rows[~agrees]
    return alone
