"""The periods that a record is divided into. Periods pool their values; nothing is averaged first."""

import re
from calendar import monthrange
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from windapp.base.arrays import Ints, Times
from windapp.base.errors import WindappError

WHOLE = "whole"
PERIOD_KINDS = {
    WHOLE: "Whole record",
    "month": "Calendar month",
    "year": "Year",
    "year-month": "Month of each year",
    "season": "Season",
    "day-night": "Day and night",
    "season-day-night": "Season, day and night",
    "sector": "Direction sector",
}
_MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
MONTHS = tuple(name[:3] for name in _MONTH_NAMES)
FOUR_SEASONS = "Dec-Feb; Mar-May; Jun-Aug; Sep-Nov"  # unnamed, so that they hold in both hemispheres
RAINY_AND_DRY = "Rainy: Apr-Oct; Dry: Nov-Mar"
_DAY_S = 86_400


class Season(NamedTuple):
    name: str
    months: tuple[int, ...]  # 0 is January


class Grouping(NamedTuple):
    labels: tuple[str, ...]
    of_row: NDArray[np.int32]  # position in `labels`; -1 for a row in no period


def month_hours(label: str) -> float:
    """The hours in the month that a period's label names, or else in a twelfth of a common year."""
    if label in MONTHS:
        return 24 * monthrange(2001, MONTHS.index(label) + 1)[1]
    dated = re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])", label)
    return 24 * monthrange(int(dated[1]), int(dated[2]))[1] if dated else 730


def parse_seasons(text: str) -> tuple[Season, ...]:
    """Read "Rainy: Apr-Oct; Dry: Nov-Mar". Months are names or numbers, in ranges or lists."""
    seasons: list[Season] = []
    for part in filter(None, map(str.strip, text.split(";"))):
        name, _, spans = part.rpartition(":")
        months: list[int] = []
        for span in spans.split(","):
            ends = [_month(word) for word in re.split(r"[-–]|\bto\b", span, maxsplit=1)]
            months += [(ends[0] + step) % 12 for step in range((ends[-1] - ends[0]) % 12 + 1)]
        season = Season(name.strip() or spans.strip(), tuple(dict.fromkeys(months)))
        for other in seasons:
            if other.name == season.name:
                raise WindappError(f"Two seasons are called “{season.name}”.")
            if shared := set(other.months) & set(months):
                raise WindappError(f"{_MONTH_NAMES[min(shared)]} is in both {other.name} and {season.name}.")
        seasons.append(season)
    if not seasons:
        raise WindappError(f"Give at least one season, as in “{RAINY_AND_DRY}”.")
    return tuple(seasons)


def _month(word: str) -> int:
    word = word.strip()
    for index, name in enumerate(_MONTH_NAMES):
        if word.lstrip("0") == str(index + 1) or (len(word) >= 3 and name.lower().startswith(word.lower())):
            return index
    raise WindappError(f"“{word}” is not a month. Write seasons as in “{RAINY_AND_DRY}”.")


@dataclass(frozen=True)
class Calendar:
    seasons: tuple[Season, ...] = parse_seasons(FOUR_SEASONS)
    day_start_h: float = 6
    day_end_h: float = 18  # not included; may be before the start, on a clock that is not local

    @property
    def season_of_month(self) -> Ints:
        """-1 for a month in no season."""
        positions = np.full(12, -1)
        for position, season in enumerate(self.seasons):
            positions[list(season.months)] = position
        return positions

    def grouping(self, times: Times, kind: str) -> Grouping:
        """Any kind of period that follows from the time alone. Some of the periods may be empty."""
        seconds = times.view(np.int64)
        if kind == "day-night":
            since_dawn_s = (seconds - round(self.day_start_h * 3600)) % _DAY_S
            length_h = (self.day_end_h - self.day_start_h) % 24 or abs(self.day_end_h - self.day_start_h)
            return Grouping(("Day", "Night"), (since_dawn_s >= length_h * 3600).astype(np.int32))
        if kind == "season-day-night":
            season, light = self.grouping(times, "season"), self.grouping(times, "day-night")
            labels = tuple(f"{name}, {half.lower()}" for name in season.labels for half in light.labels)
            return Grouping(labels, np.where(season.of_row < 0, -1, 2 * season.of_row + light.of_row))
        # The calendar is worked out once for each day, not for each row.
        days = seconds // _DAY_S
        first = days.min()
        months = np.arange(first, days.max() + 1).astype("M8[D]").astype("M8[M]").view(np.int64)
        labels, of_day = self._by_month(months, kind)
        days -= first
        return Grouping(labels, of_day.astype(np.int32).take(days))

    def _by_month(self, months: Ints, kind: str) -> tuple[tuple[str, ...], Ints]:
        if kind == "month":
            return MONTHS, months % 12
        if kind == "season":
            return tuple(season.name for season in self.seasons), self.season_of_month[months % 12]
        unit, numbers = {"year": ("M8[Y]", months // 12), "year-month": ("M8[M]", months)}[kind]
        labels = np.datetime_as_string(np.arange(numbers[0], numbers[-1] + 1).astype(unit))
        return tuple(labels.tolist()), numbers - numbers[0]
