"""A turbine's power as a function of wind speed and air density."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from windapp.base.arrays import Bools, Floats
from windapp.base.errors import WindappError
from windapp.engine.site.air import STANDARD_DENSITY_KGM3

DEFAULT_CUT_OUT_MS = 25.0
HIGHEST_SPEED_MS = 75.0
# A last step to zero that is no wider than this is the turbine stopping. A wider one is a ramp.
_WIDEST_STOP_MS = 1.0


@dataclass(frozen=True)
class PowerCurve:
    """Stored in project files under these names."""

    name: str
    speeds_ms: tuple[float, ...]  # rising
    powers_kw: tuple[float, ...]  # negative where the turbine draws power on standby
    rated_kw: float
    rotor_diameter_m: float | None = None
    cut_out_ms: float | None = None  # as stated
    density_kgm3: float = STANDARD_DENSITY_KGM3  # of the air that the curve holds for
    hub_height_m: float | None = None  # the usual one
    source: str = ""
    warnings: tuple[str, ...] = ()  # what was assumed in reading it

    def __post_init__(self) -> None:
        if problem := self._problem():
            raise WindappError(problem)

    def _problem(self) -> str:
        speeds, powers = self.speeds_ms, self.powers_kw
        if not self.name.strip():
            return "The turbine needs a name."
        if len(speeds) != len(powers) or len(speeds) < 3:
            return "A power curve needs at least three speeds, each with its power."
        if not all(map(math.isfinite, (*speeds, *powers))):
            return "The power curve holds a value that is not a number."
        if any(low >= high for low, high in pairwise(speeds)):
            return "The speeds of a power curve must rise."
        if speeds[0] < 0 or speeds[-1] > HIGHEST_SPEED_MS:
            return (
                f"The speeds run from {speeds[0]:g} to {speeds[-1]:g} m/s, which is not a wind speed. "
                "The speed must come first, and then the power."
            )
        if max(powers) <= 0:
            return "The power is never above zero."
        if not 0 < self.rated_kw < math.inf:
            return "The rated power must be above zero."
        if self.rotor_diameter_m is not None and not 0 < self.rotor_diameter_m <= 500:
            return f"The rotor diameter must be from 0 to 500 m, not {self.rotor_diameter_m:g}."
        start_ms = next(speed for speed, power in zip(speeds, powers, strict=True) if power > 0)
        if self.cut_out_ms is not None and not start_ms < self.cut_out_ms <= HIGHEST_SPEED_MS:
            return (
                f"The cut-out speed must be from {start_ms:g} m/s, where the turbine starts, "
                f"to {HIGHEST_SPEED_MS:g} m/s, not {self.cut_out_ms:g}."
            )
        if not 0.5 <= self.density_kgm3 <= 1.6:
            return f"The curve's air density must be from 0.5 to 1.6 kg/m³, not {self.density_kgm3:g}."
        return ""

    @property
    def _running_points(self) -> int:
        """How many points there are before the zeros that only say that the turbine has stopped."""
        count = max(index for index, power in enumerate(self.powers_kw) if power > 0) + 1
        speeds = self.speeds_ms
        ramps_down = count < len(speeds) and speeds[count] - speeds[count - 1] > _WIDEST_STOP_MS
        return count + ramps_down

    @property
    def last_speed_ms(self) -> float:
        """The highest speed at which the table gives the running turbine's power."""
        return self.speeds_ms[self._running_points - 1]

    @property
    def stops_at_ms(self) -> float:
        """The stated cut-out; else where the table falls to zero; else the later of 25 m/s and its end."""
        if self.cut_out_ms is not None:
            return self.cut_out_ms
        return self.last_speed_ms if self.powers_kw[-1] <= 0 else max(self.last_speed_ms, DEFAULT_CUT_OUT_MS)

    def power_kw(self, speed_ms: Floats, density_kgm3: Floats | float | None = None) -> Floats:
        """The curve is looked up at the speed of equal power density, but cuts out at the true speed."""
        count = self._running_points
        standby_kw = min(self.powers_kw[0], 0.0)
        equivalent_ms = self._equivalent_ms(speed_ms, density_kgm3)
        power = np.interp(equivalent_ms, self.speeds_ms[:count], self.powers_kw[:count], left=standby_kw)
        return np.where(speed_ms > self.stops_at_ms, 0.0, power)

    def is_held(self, speed_ms: Floats, density_kgm3: Floats | float | None = None) -> Bools:
        """Where the power is the table's last value, held on to the cut-out."""
        beyond = self._equivalent_ms(speed_ms, density_kgm3) > self.last_speed_ms
        return beyond & (speed_ms <= self.stops_at_ms)

    def _equivalent_ms(self, speed_ms: Floats, density_kgm3: Floats | float | None) -> Floats:
        return speed_ms if density_kgm3 is None else speed_ms * np.cbrt(density_kgm3 / self.density_kgm3)


def peak_power_coefficient(speeds_ms: Floats, powers_kw: Floats, rotor_diameter_m: float) -> float:
    """The greatest share of the wind's power that the curve takes, from 5 m/s up. The Betz limit is 0.593."""
    brisk = speeds_ms >= 5
    wind_kw = STANDARD_DENSITY_KGM3 / 2 * math.pi * rotor_diameter_m**2 / 4 * speeds_ms[brisk] ** 3 / 1000
    return float(np.max(powers_kw[brisk] / wind_kw, initial=0.0))
