"""Averaging to a longer step. Only steps that hold rows are made, so a stray date costs nothing."""

import math
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Ints, Times
from windapp.engine.record.calendar import seconds

# A mean unit vector shorter than this points nowhere: the winds cancelled.
_SHORTEST_RESULTANT = 1e-9


class LongSteps(NamedTuple):
    times: Times  # start of each step
    first_rows: Ints  # the first row of the record in each
    least_count: int  # valid values that a step needs


def long_steps(times: Times, step_s: int, long_step_s: int, least_coverage: float) -> LongSteps:
    """Group rising `times` into steps of `long_step_s`, counted from midnight.

    least_coverage: the share (0 to 1) of a step's values that must be valid for it to get a mean.
    """
    number = seconds(times) // long_step_s
    first_rows = np.flatnonzero(np.diff(number, prepend=number[:1] - 1))
    expected = max(long_step_s // step_s, 1)
    least_count = max(math.ceil(round(least_coverage * expected, 9)), 1)
    return LongSteps((number[first_rows] * long_step_s).view("datetime64[s]"), first_rows, least_count)


def step_counts(steps: LongSteps, values: Floats) -> Ints:
    """The number of valid values in each step."""
    return np.add.reduceat(np.isfinite(values), steps.first_rows, dtype=np.int64)


def step_means(steps: LongSteps, values: Floats) -> Floats:
    """Scalar mean of each step; NaN where its coverage is too low."""
    counts = step_counts(steps, values)
    sums = np.add.reduceat(np.where(np.isfinite(values), values, 0.0), steps.first_rows)
    return np.divide(sums, counts, out=np.full(counts.size, np.nan), where=counts >= steps.least_count)


def step_directions(steps: LongSteps, direction_deg: Floats, speed_ms: Floats | None = None) -> Floats:
    """Direction of each step's mean unit vector, in [0, 360); NaN where coverage is too low or winds cancel.

    With `speed_ms`, calms count as covered but point nowhere, whatever the vane reads.
    """
    pointing = covered = np.isfinite(direction_deg)
    if speed_ms is not None:
        calm = speed_ms == 0
        pointing, covered = pointing & ~calm, covered | calm
    angle = np.radians(np.where(pointing, direction_deg, 0.0))
    east = np.add.reduceat(np.sin(angle) * pointing, steps.first_rows)
    north = np.add.reduceat(np.cos(angle) * pointing, steps.first_rows)
    counts = np.add.reduceat(covered, steps.first_rows, dtype=np.int64)
    known = (counts >= steps.least_count) & (np.hypot(east, north) > _SHORTEST_RESULTANT * counts)
    # Rounded, so that a mean on a sector's edge, or on north, is not a hair to the wrong side of it.
    return np.where(known, np.round(np.degrees(np.arctan2(east, north)), 9) % 360, np.nan)
