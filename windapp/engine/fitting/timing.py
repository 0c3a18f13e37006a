"""How long a fit takes, which is what fitting half the classes is meant to save."""

import time

from windapp.base.arrays import Floats
from windapp.engine.estimators.method import Method
from windapp.engine.fitting.fits import FitOptions, estimate
from windapp.engine.tally.sample import Sample
from windapp.engine.tally.tally import Tally

_TRIES = 3


def fitting_time_s(
    values: Floats | Tally,
    method: Method,
    options: FitOptions,
    class_width_ms: float,
    calm_threshold_ms: float,
) -> float:
    """The best of a few tries, from the readings, or from a frequency table's tally, to the parameters."""
    durations = []
    for _ in range(_TRIES):
        start = time.perf_counter()
        if isinstance(values, Tally):
            tally = values.periods([0])
        else:
            tally = Sample(values, class_width_ms=class_width_ms, calm_threshold_ms=calm_threshold_ms).whole
        estimate(tally, method, options)
        durations.append(time.perf_counter() - start)
    return min(durations)
