"""How wind speed grows with height: the power law and the log law, fitted to mean speeds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints


class Profiles(NamedTuple):
    """One profile for each group of time steps. NaN where a group is empty."""

    counts: Ints
    means_ms: Floats  # groups x heights
    exponent: Floats
    power_intercept: Floats  # ln v = exponent ln z + this
    log_slope_ms: Floats
    log_intercept_ms: Floats  # v = log_slope ln z + this

    @property
    def roughness_m(self) -> Floats:
        """Where the log law reaches zero. NaN unless the speed grows with height."""
        rising = self.log_slope_ms > 0
        return np.where(
            rising, np.exp(-self.log_intercept_ms / np.where(rising, self.log_slope_ms, np.inf)), np.nan
        )

    def power_law_ms(self, height_m: Floats | float) -> Floats:
        return np.exp(self.power_intercept + self.exponent * np.log(height_m))

    def log_law_ms(self, height_m: Floats | float) -> Floats:
        return self.log_intercept_ms + self.log_slope_ms * np.log(height_m)


def usable_steps(speeds_ms: Sequence[Floats], least_speed_ms: float) -> Bools:
    """Where every height is valid and above the least speed."""
    usable = speeds_ms[0] > least_speed_ms
    for speeds in speeds_ms[1:]:
        usable &= speeds > least_speed_ms
    return usable


def fit_profiles(
    heights_m: Floats, speeds_ms: Sequence[Floats], usable: Bools, group: Ints | None = None, groups: int = 1
) -> Profiles:
    """Least-squares lines of ln(mean speed), and of mean speed, on ln(height). Needs two distinct heights.

    group: of each time step, from 0 to `groups` - 1, or -1 for none. Without it all steps form one group.
    """
    # Steps that do not count are summed into a first bin, which is dropped: faster than selecting rows.
    bins = usable.astype(np.int64) if group is None else (group + 1) * usable
    counts = np.bincount(bins, minlength=groups + 1)[1:]
    sums = np.column_stack([np.bincount(bins, speeds, groups + 1)[1:] for speeds in speeds_ms])
    means = sums / np.where(counts > 0, counts, np.nan)[:, None]
    log_heights = np.log(heights_m)
    return Profiles(counts, means, *_lines(log_heights, np.log(means)), *_lines(log_heights, means))


def _lines(x: Floats, rows_of_y: Floats) -> tuple[Floats, Floats]:
    centred = x - x.mean()
    slopes = rows_of_y @ centred / (centred @ centred)
    return slopes, rows_of_y.mean(axis=1) - slopes * x.mean()


def log_law_factor(from_m: float, to_m: float, roughness_m: float) -> float:
    """The ratio of the speeds at two heights, both above the roughness length."""
    return float(np.log(to_m / roughness_m) / np.log(from_m / roughness_m))
