"""A column on its way to becoming a channel."""

from dataclasses import dataclass, field

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.base.units import Kind

_SAMPLE_SIZE = 4000
# What loggers and weather services write for "no value". Each counts only where it cannot be a reading.
_NINES = [10**digits - 1 + fraction for digits in range(2, 8) for fraction in (0, 0.9, 0.99, 0.999)]
_EITHER_SIGN = np.array([*_NINES, 777, 888, 990, 998, 6999, 7777, 7999, 8888, 9990, 9998, 32767, 65535])
_NEGATIVE = np.array([1, 9, 9.9, 9.99, 88, 100, 1000, 9900, 32768])
MISSING_CODES = np.concatenate([_EITHER_SIGN, -_EITHER_SIGN, -_NEGATIVE]).round(3)
LARGE_CODES = MISSING_CODES[np.abs(MISSING_CODES) > 90]  # no speed, of either sign


@dataclass(eq=False)
class Column:
    name: str
    values: Floats  # as written; changed in place
    words: dict[str, list[Ints]] = field(default_factory=dict)  # the rows of each text that is no number
    named: bool = True
    unit_in_file: str | None = None
    kind: Kind | None = None
    sure: bool = True  # False while the kind rests on a mere letter
    unit: str | None = None
    height_m: float | None = None
    boom_deg: float | None = None
    parent: str | None = None
    missing: tuple[float, ...] = ()

    def sample(self) -> Floats:
        """Some of the values, from all over the column, without any that look like a missing code."""
        values = self.values[:: len(self.values) // _SAMPLE_SIZE | 1]
        values = values[np.abs(values) < 1e7]
        return values[~np.isin(values, np.append(LARGE_CODES, self.missing))]
