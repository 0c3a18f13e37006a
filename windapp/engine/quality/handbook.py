"""The limits of monitoring handbooks. Real storms break them, so they never exclude."""

from collections.abc import Iterator

import numpy as np

from windapp.base.units import Kind
from windapp.engine.quality.mast import BREEZE_MS, Finding, Limits, Mast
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
        if neighbours := mast.neighbours(sensor):
            closest_ms, most = np.full(speed_ms.size, np.nan), limits.suspect_disagreement_ms
            for other, ratio in neighbours:
                np.fmin(closest_ms, np.abs(speed_ms - ratio * mast.values(other)), out=closest_ms)
            marks[f"Over {most:g} m/s from the other anemometers"] = closest_ms > most
        for reason, marked in marks.items():
            yield Finding(sensor.name, runs(marked), reason, excludes=False)
