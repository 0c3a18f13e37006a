"""Where an axis has its ticks, and what they say."""

import math
from collections.abc import Callable

import numpy as np

from windapp.pages.charts import Axis

Tick = tuple[float, str]
_PLAIN_FROM, _PLAIN_TO = 1e-4, 1e7  # beyond these, numbers are written with an exponent


def ticks(axis: Axis, low: float, high: float, length: float, room: Callable[[str], float]) -> list[Tick]:
    """`room(label)` is how much of the axis's `length` a label needs. On a log axis, positions are log10."""
    if not high > low or length <= 0:
        return []
    if axis.categories:
        return _category_ticks(axis.categories, low, high, length, room)
    if axis.log and high - low >= 0.8:
        return _log_ticks(low, high, length, room)
    if axis.log:
        plain = _linear_ticks(10**low, 10**high, length * 0.6, room, whole=False)
        return [(math.log10(value), label) for value, label in plain if value > 0]
    return _linear_ticks(low, high, length, room, whole=axis.whole)


def number_text(value: float) -> str:
    """Four significant digits, or all before the point, for a value read off a chart."""
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:z.4g}"


def value_text(axis: Axis, value: float) -> str:
    if axis.categories:
        return axis.categories[min(max(round(value), 0), len(axis.categories) - 1)]
    text = f"{value:.10g}" if axis.whole and value == round(value) else number_text(value)
    return f"{text}{axis.unit}" if axis.unit in ("%", "°", "") else f"{text} {axis.unit}"


def _linear_ticks(
    low: float, high: float, length: float, room: Callable[[str], float], *, whole: bool
) -> list[Tick]:
    power = math.floor(math.log10((high - low) / 20))
    if whole:
        power = max(power, 0)
    values: np.ndarray = np.empty(0)
    step = 1.0
    for wider in (factor * 10.0**exponent for exponent in range(power, power + 3) for factor in (1, 2, 5)):
        fewer = np.arange(math.ceil(low / wider - 1e-9), math.floor(high / wider + 1e-9) + 1) * wider
        if len(fewer) < (2 if len(values) else 1):
            break
        values, step = fewer, wider
        pitch = step / (high - low) * length
        if pitch >= room("") and pitch >= max(room(_tick_text(end, step, whole)) for end in values[[0, -1]]):
            break
    return [(value, _tick_text(value, step, whole)) for value in values.tolist()]


def _tick_text(value: float, step: float, whole: bool) -> str:
    if whole:
        return f"{value:z.0f}"
    if not _PLAIN_FROM <= step < _PLAIN_TO:
        return f"{value:z.8g}"
    return f"{value:z,.{max(0, -math.floor(math.log10(step) + 1e-9))}f}"


def _log_ticks(low: float, high: float, length: float, room: Callable[[str], float]) -> list[Tick]:
    def label(value: float) -> str:
        return f"{value:,.10g}" if _PLAIN_FROM <= value < _PLAIN_TO else f"{value:.0e}"

    decades = range(max(math.floor(low), -300), min(math.ceil(high), 300) + 1)
    per_decade = length / (high - low)
    needed = max(room(label(10.0 ** decades[0])), room(label(10.0 ** decades[-1])))
    factors = (1, 2, 5) if per_decade * math.log10(2) >= needed * 0.7 else (1,)
    every = 1 if len(factors) > 1 else math.ceil(needed * 0.7 / per_decade)
    values = [factor * 10.0**decade for decade in decades if decade % every == 0 for factor in factors]
    return [
        (math.log10(value), label(value))
        for value in values
        if low - 1e-9 <= math.log10(value) <= high + 1e-9
    ]


def _category_ticks(
    names: tuple[str, ...], low: float, high: float, length: float, room: Callable[[str], float]
) -> list[Tick]:
    seen = range(max(math.ceil(low), 0), min(math.floor(high), len(names) - 1) + 1)
    if not seen:
        return []
    needed = room(max((names[at] for at in seen), key=len)) * (high - low) / length
    # Divisors of a year keep the same months, hours or sectors from one end to the other.
    every = next((each for each in (1, 2, 3, 4, 6) if each >= needed), 12 * math.ceil(needed / 12))
    return [(at, names[at]) for at in seen if at % every == 0]
