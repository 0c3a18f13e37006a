"""How finely a record was reported: its rounding step, its lowest reported speed and its sensor floor."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.units import SPEED_UNITS


class Step(NamedTuple):
    id: str
    label: str
    size_ms: float

    @property
    def coarse(self) -> bool:
        return self.size_ms > 0.25

    @property
    def uneven(self) -> bool:
        return self.id == "uneven"


_KNOT = Step("knot", "whole knots", SPEED_UNITS["knots"].factor)
_MPH = Step("mph", "whole mph", SPEED_UNITS["mph"].factor)
_KMH = Step("km/h", "whole km/h", SPEED_UNITS["km/h"].factor)
_COARSE = (Step("1", "whole m/s", 1.0), _KNOT, Step("0.5", "steps of 0.5 m/s", 0.5), _MPH, _KMH)
_FINE = (Step("0.1", "steps of 0.1 m/s", 0.1), Step("0.01", "steps of 0.01 m/s", 0.01))
UNROUNDED = Step("none", "not rounded", 0.0)
STEPS = {step.id: step for step in (*_COARSE, *_FINE, UNROUNDED)}

# Each step with how far from it a value may lie [m/s], in the order tried. The wide allowances are for
# speeds that were converted and rounded again to 0.1 m/s, so an exact match goes first.
_TRIALS = (
    *((step, 0.006) for step in _COARSE),
    (_KNOT, 0.081),
    (_MPH, 0.051),
    (_KMH, 0.051),
    *((step, step.size_ms / 100) for step in _FINE),
)
_SIZES_MS = np.array([[step.size_ms] for step, _ in _TRIALS])
_ALLOWANCES_MS = np.array([[allowance] for _, allowance in _TRIALS])
_NEARLY_ALL = 0.95
_REPEATS = 20


@dataclass(frozen=True)
class Resolution:
    step: Step = UNROUNDED
    calm_limit_ms: float = 0.0  # a calm stands for any true speed under this
    floor_ms: float | None = None  # a lowest reading above zero at which calms pile up
    floor_share: float = 0.0


def detect_step(speeds_ms: Floats, counts: Floats) -> Step:
    """The coarsest step that nearly all of these distinct, non-calm speeds sit on."""
    total = counts.sum()
    on_step = np.abs(speeds_ms - np.rint(speeds_ms / _SIZES_MS) * _SIZES_MS) <= _ALLOWANCES_MS
    for (step, allowance), matches in zip(_TRIALS, on_step @ counts, strict=True):
        # A handful of values can meet a wide allowance by chance.
        convincing = allowance < 0.01 or (total >= 20 and len(speeds_ms) >= 6)
        if total > 0 and convincing and matches >= _NEARLY_ALL * total:
            return _KNOT if step in (_MPH, _KMH) and _were_knots(speeds_ms, counts, step) else step
    return UNROUNDED


def uneven_step(speeds_ms: Floats, counts: Floats) -> Step:
    """For a few speeds that each recur often but sit on no known step, as after a change of height."""
    if len(speeds_ms) < 4 or counts.sum() < _REPEATS * len(speeds_ms):
        return UNROUNDED
    size_ms = float(np.average(np.diff(speeds_ms), weights=np.minimum(counts[1:], counts[:-1])))
    return Step("uneven", f"steps of about {size_ms:.2g} m/s", size_ms)


def _were_knots(speeds_ms: Floats, counts: Floats, step: Step) -> bool:
    """Whole knots converted to whole mph or km/h never give some numbers, such as 4, 12 and 19 mph."""
    reported = np.rint(speeds_ms / step.size_ms)
    knots_ms = np.rint(reported * step.size_ms / _KNOT.size_ms) * _KNOT.size_ms
    # A little over a half, since archives differ on 10 knots, which is 11.51 mph.
    possible = np.abs(knots_ms / step.size_ms - reported) <= 0.52
    if counts.sum() < 100 or counts @ possible < 0.99 * counts.sum():
        return False
    common = np.unique(reported[counts >= 0.02 * counts.sum()])
    return bool(len(common) >= 4 and np.diff(common).max() > 1)


def has_floor(speeds_ms: Floats, counts: Floats, total: float) -> bool:
    """Whether the lowest of these rising, non-calm speeds is a pile of calms."""
    if len(counts) < 4 or counts[0] < max(10, 0.005 * total):
        return False
    low = speeds_ms[0] <= min(1.0, 0.4 * (speeds_ms @ counts) / counts.sum())
    return bool(low and counts[0] >= 2 * counts[1:4].max())


def lowest_common(counts: Floats, calms: float, coarse: bool) -> int:
    """Of rising non-calm speeds with these counts, the first that is commonly reported.

    An airport that calls anything under 3 knots calm still has a few reports of 1 or 2.
    """
    passed = np.cumsum(counts)
    first = int(np.searchsorted(passed, min(0.1 * calms, 0.005 * (calms + passed[-1]))))
    first = min(first, len(counts) - 1)
    while coarse and first + 1 < len(counts) and passed[first] < 0.25 * calms:
        if counts[first] >= 0.2 * counts[first + 1 : first + 3].max():
            break
        first += 1
    return first
