"""Tower shadow: the directions in which one of two anemometers at a height reads low."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints
from windapp.base.units import Kind
from windapp.engine.quality.mast import BREEZE_MS, Finding, Limits, Mast, Sensor, height_ratio
from windapp.engine.quality.spans import Spans, runs
from windapp.engine.sectors import NO_SECTOR, sector_index

SECTORS = 72
_WIDTH_DEG = 360 / SECTORS
_SAME_HEIGHT = 0.95  # a pair is often mounted a metre or two apart
_LEAST_IN_SECTOR = 10
_LEAST_SECTORS = 18  # with fewer, the usual ratio may itself be a shadow


class Pair(NamedTuple):
    """An anemometer as compared with the other at its height."""

    own: str
    other: str
    ratios: Floats  # own speed over the other's, by sector; NaN where there are too few readings
    shadowed: Bools  # by sector
    rows: Spans  # where the wind came from a shadowed sector


def compare_pairs(mast: Mast, limits: Limits) -> list[Pair]:
    """Each anemometer that shares its height with another, compared with it where the rules trust both."""
    return mast.until_excluded("pairs", lambda: list(_pairs(mast, limits)))


def _pairs(mast: Mast, limits: Limits) -> Iterator[Pair]:
    @lru_cache(maxsize=1)  # a pair's two anemometers have the same vanes
    def sectors_by(*vanes: Sensor) -> Ints | None:
        direction_deg = mast.first_usable(vanes)
        return None if direction_deg is None else sector_index(direction_deg, SECTORS)

    for sensor in mast.of(Kind.SPEED):
        other = next((one.sensor for one in mast.neighbours(sensor) if _level(sensor, one.sensor)), None)
        if other is None or (sector := sectors_by(*mast.nearest(sensor, Kind.DIRECTION))) is None:
            continue
        ratios = ratio_by_sector(mast.values(sensor), mast.values(other), sector)
        shadowed = np.zeros(SECTORS, bool)
        if np.count_nonzero(np.isfinite(ratios)) >= _LEAST_SECTORS:
            shadowed = ratios < np.nanmedian(ratios) * (1 - limits.shadow_dip_pct / 100)
        yield Pair(sensor.name, other.name, ratios, shadowed, runs(shadowed[sector] & (sector != NO_SECTOR)))


def _level(one: Sensor, other: Sensor) -> bool:
    return bool(one.height_m and other.height_m) and height_ratio(one, other) >= _SAME_HEIGHT


def ratio_by_sector(own_ms: Floats, other_ms: Floats, sector: np.ndarray) -> Floats:
    """The geometric mean of own over other in each sector, so that the pair's two curves mirror."""
    used = (np.minimum(own_ms, other_ms) >= BREEZE_MS) & (sector != NO_SECTOR)
    counts = np.bincount(sector[used], minlength=SECTORS)
    sums = np.bincount(sector[used], np.log(own_ms[used] / other_ms[used]), minlength=SECTORS)
    return np.exp(np.divide(sums, counts, out=np.full(SECTORS, np.nan), where=counts >= _LEAST_IN_SECTOR))


def find_shadow(mast: Mast, limits: Limits) -> Iterator[Finding]:
    for pair in compare_pairs(mast, limits):
        reason = f"Wind from {sectors_text(pair.shadowed)}"
        yield Finding(pair.own, pair.rows, reason, excludes=False, as_one=True)


def sectors_text(shadowed: Bools) -> str:
    """Such as "347.5° to 12.5°"."""
    first_clear = int(np.argmin(shadowed))
    arcs = runs(np.roll(shadowed, -first_clear))
    edges_deg = (np.column_stack(arcs) + first_clear - 0.5) * _WIDTH_DEG % 360
    return ", ".join(f"{start:g}° to {stop:g}°" for start, stop in edges_deg)


def takes_other(pair: Pair, own_ms: Floats, other_ms: Floats) -> Bools:
    """Where the shadow-free speed is the other anemometer's: it is valid, this one shadowed or missing."""
    return np.isfinite(other_ms) & (pair.rows.mask(own_ms.size) | np.isnan(own_ms))
