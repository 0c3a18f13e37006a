"""One column of a frequency table, and what its heading says that it holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from windapp.base.arrays import Floats
from windapp.formats.options import ClassMark
from windapp.formats.table import vocabulary as v
from windapp.formats.table.frequency.building import (
    COUNT_WORDS,
    FREQUENCY_WORDS,
    SHARE_WORDS,
)
from windapp.formats.table.rows.cells import to_number
from windapp.formats.table.words import (
    compass_degrees,
    fold,
    is_missing,
    month_of,
    word_set,
    words_in,
)

MARKS: dict[ClassMark, frozenset[str]] = {
    "lower": word_set("lower low from min start inf inferieure inferior desde von untere untergrenze left"),
    "upper": word_set("upper high to max end sup superieure superior hasta ate bis obere obergrenze right"),
    "centre": word_set("centre center mid midpoint middle central centro milieu mitte klassenmitte marca"),
}

_DERIVED = word_set(
    "cumulative cum cumul cumulee cumule acumulada acumulado kumuliert kumulierte cdf exceedance weibull "
    "rayleigh fit fitted power energy std deviation"
)
_WEIGHTS = COUNT_WORDS | SHARE_WORDS | FREQUENCY_WORDS
_OTHER_PERCENTAGES = v.HUMIDITY | {"ti", "turbulence"}


@dataclass(eq=False)
class Strip:
    """The cells of one column beside the classes, or of one row below them."""

    heading: str
    cells: list[str]

    @property
    def words(self) -> frozenset[str]:
        words = frozenset(words_in(self.heading))
        return words | {
            word[1:] for word in words if re.fullmatch("[vu](min|max|mean|moy|med|inf|sup)", word)
        }

    @cached_property
    def numbers(self) -> Floats:
        return np.array([read_number(cell) for cell in self.cells])

    @property
    def mark(self) -> ClassMark | None:
        """Which edge of each class it holds."""
        alone: dict[str, ClassMark] = {"de": "lower", "a": "upper"}
        by_word = next((mark for mark, words in MARKS.items() if self.words & words), None)
        return None if self.is_weight else by_word or alone.get(fold(self.heading))

    @property
    def is_derived(self) -> bool:
        return bool(self.words & _DERIVED or re.search(r"[*×·^²³]", self.heading))

    @property
    def is_weight(self) -> bool:
        named = self.words & _WEIGHTS or "%" in self.heading or self.words == {"f"}
        return bool(named) and not self.is_derived and not self.words & _OTHER_PERCENTAGES

    @property
    def is_mean(self) -> bool:
        return bool(self.words & (v.MEAN | v.SPEED | {"vm"})) and not self.is_weight

    @property
    def names_a_period(self) -> bool:
        """A month, a year or a sector."""
        heading = self.heading
        return bool(month_of(heading)) or heading[:1].isdigit() or compass_degrees(heading) is not None


def read_number(cell: str) -> float:
    return to_number(cell, "," if cell.count(",") == 1 else ".")


def read_frequencies(cells: Sequence[str], counts: bool = False) -> Floats:
    """11,866 among whole numbers is a count, and so is 11.866."""
    filled = [cell for cell in cells if not is_missing(cell)]
    grouped = all(re.fullmatch(r"\d{1,3}|[1-9]\d{0,2}([.,' \u00a0\u202f]\d{3})+", cell) for cell in filled)
    if grouped and (counts or any(cell.isdigit() and int(cell) > 0 for cell in filled)):
        return np.array([read_number(re.sub(r"[.,]", "", cell)) for cell in cells])
    return np.array([read_number(cell) for cell in cells])
