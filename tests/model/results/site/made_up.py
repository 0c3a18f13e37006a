"""Records whose true shear, relation and distribution are known."""

import numpy as np
from scipy.signal import lfilter

from tests.support import analysis_of, channel, record_of
from windapp.base.units import Kind
from windapp.engine.site.power_curve import PowerCurve

YEAR = 8760
# Power rises as the cube of the speed from 0 to 12 m/s, and stays at 1,728 kW up to 25 m/s.
_SPEEDS = np.linspace(0, 12, 601)
CUBIC = PowerCurve("Cubic", (*_SPEEDS.tolist(), 25.0), (*(_SPEEDS**3).tolist(), 1728.0), 1728.0)
# 100 kW for each m/s, so that the yield is in proportion to the mean speed.
LINEAR = PowerCurve("Linear", (0.0, 30.0, 60.0), (0.0, 3000.0, 6000.0), 6000.0)


def weather(rows, seed=0, scale_ms=8.0, memory=0.95):
    """Rayleigh speeds and their directions, which persist from row to row as weather does."""
    noise = np.random.default_rng(seed).normal(size=(2, rows))
    east, north = lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise) * scale_ms / np.sqrt(2)
    return np.hypot(east, north), np.degrees(np.arctan2(east, north)) % 360


def vane(directions, height_m=10.0):
    return channel("dir", directions, Kind.DIRECTION, height_m)


def plain(*records, **settings):
    """Without the quality rules, which rightly distrust made-up data."""
    return analysis_of(*records, automatic_flags=False, **settings)


def with_turbine(*records, curve=LINEAR, **settings):
    defaults = {"hub_height_m": 10, "air_density_source": "standard"}
    return plain(*records, own_turbines=(curve,), turbine=curve.name, **defaults | settings)


def one_height(speeds, **facts):
    return record_of(channel("speed", speeds), **facts)


def warned(notes):
    return " ".join(note.text for note in notes if note.level != "info")
