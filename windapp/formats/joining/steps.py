"""The time step of a record, which may have gaps, special reports, jitter or a changed logging step."""

import numpy as np

from windapp.base.arrays import Ints

HOUR_S, DAY_S = 3600, 86400

_USUAL_S = np.array([1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 300, 360, 600, 900, 1200, 1800, 3600])
_LEAST_RUN = 5  # equal intervals in a row, which chance seldom gives
_JITTER = 0.05


def run_steps(seconds: Ints) -> Ints:
    """For each interval between rising stamps: its length where it is part of a regular run, else 0."""
    gaps = np.diff(seconds)
    firsts = np.flatnonzero(np.diff(gaps, prepend=0))
    lengths = np.diff(firsts, append=len(gaps))
    return np.where(np.repeat(lengths >= _LEAST_RUN, lengths), gaps, 0)


def usual_step(seconds: Ints) -> int | None:
    """Of rising, unique stamps."""
    if len(seconds) < 2:
        return None
    runs = run_steps(seconds)
    if np.count_nonzero(runs) >= 0.2 * len(runs):
        steps, counts = np.unique(runs[runs > 0], return_counts=True)
        share = steps * counts / np.dot(steps, counts)
        # Finer rows can be averaged, but coarser ones cannot be split: a long coarse stretch sets the step.
        return int(steps[(share == share.max()) | ((share >= 0.25) & (steps <= HOUR_S))].max())
    gaps = np.diff(seconds)
    step = commonest(gaps)
    repeats = np.count_nonzero((gaps[1:] == step) & (gaps[:-1] == step))
    if np.mean(gaps % step == 0) >= 0.9 and (
        len(gaps) < 10 or repeats >= 0.15 * np.count_nonzero(gaps == step)
    ):
        return step
    # Two schedules interleaved, such as METAR and SYNOP, or stamps that wander.
    most = np.quantile(gaps, 0.7, method="lower") / (1 + _JITTER)
    return int(_USUAL_S[most <= _USUAL_S][0]) if most <= HOUR_S else step


def commonest(values: Ints) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])


def interval_lengths(seconds: Ints) -> Ints:
    """The length of the interval that each stamp ends, in any order and with repeats; 0 where unknown."""
    distinct, index = np.unique(seconds, return_inverse=True)
    step = usual_step(distinct) or 0
    runs = run_steps(distinct)
    lengths = np.concatenate([runs[:1] if len(runs) else [0], runs])
    # The first row after a gap belongs to the run that follows it.
    following = np.append(runs, 0)
    lengths = np.where(lengths > 0, lengths, np.where((following > 0) & (following < step), following, step))
    return lengths[index]
