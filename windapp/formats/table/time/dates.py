"""Reading dates and times of day, one text at a time."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from windapp.formats.table.words import ZONE_HOURS, fold, month_of, word_set

DAY_S = 86_400

YEARLESS = re.compile(r"(\d\d?(?:[-/]\d\d?|\.\d\d?\.|[-/. ]+[^\W\d]{3,9}\.?))( +\d\d?[:h].*)?")

_DAY_AND_MONTH = r"(?:[0-3]?\d[01]\d|[01]?\d[0-3]\d)"
_RUN_TOGETHER = re.compile(rf"\d\d[01]\d[0-3]\d|(?=\d{{6}}){_DAY_AND_MONTH}(?:19|20)?\d\d")
_YEAR_FIRST = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:[0-3]\d)?")
_CLOCK = re.compile(
    r"(\d{1,2})(?:\s?[:h.]\s?(\d\d?)|(\d\d))?(?:[:.m]?(\d\d(?:[.,]\d+)?))?\s*(?:h|hs|hrs|uhr|s|min)?\s*"
    r"(?:([ap])\.?\s?(?:m\.?)?(?![a-z]))?\s*\(?([a-z]{1,4})?\s*(?:([+–-]) ?(\d\d?)[:h]?(\d\d)?)?"
    r"\)?(?:\s+[a-z]{3,4})?"
)
_COMPACT = re.compile(r"((?:1[89]|2\d)\d\d)(\d\d)(\d\d)(?:[ t:_-]?(\d\d.*))?")
_WEEKDAYS = word_set(
    "monday tuesday wednesday thursday friday saturday sunday lundi mardi mercredi jeudi vendredi samedi "
    "dimanche lunes martes miercoles jueves viernes sabado domingo segunda terca quarta quinta sexta feira "
    "montag dienstag mittwoch donnerstag freitag samstag sonntag"
)
_SMALL_WORDS = word_set(
    "de del of the le den at a as las um t st nd rd th er h hs hrs uhr am pm p m lst lt 年 月 日"
)
_LONGEST = 80


class Clock(NamedTuple):
    seconds: float
    offset_s: float = math.nan


class Date(NamedTuple):
    """Three numbers. Unless `settled`, they are in the order written; else year, month, day."""

    first: int
    second: int
    third: int
    settled: bool
    clock: Clock = Clock(0)


NO_CLOCK = Clock(math.nan)


@lru_cache(maxsize=4096)
def parse_clock(text: str) -> Clock:
    """13:30, 1330, 13h30, 1:30 PM, 24:00 or 13:30:00+01:00."""
    match = _CLOCK.fullmatch(fold(text).strip()) if len(text) < _LONGEST else None
    if match is None:
        return NO_CLOCK
    hour, minute = int(match[1]), int(match[2] or match[3] or 0)
    second = float((match[4] or "0").replace(",", "."))
    if match[5] and hour <= 12:
        hour = hour % 12 + 12 * (match[5] == "p")
    seconds = round(hour * 3600 + minute * 60 + second)
    if minute > 59 or second >= 61 or hour > 24:
        return NO_CLOCK
    if match[7]:
        offset_s = int(match[8]) * 3600 + int(match[9] or 0) * 60
        return Clock(seconds, offset_s if match[7] == "+" else -offset_s)
    return Clock(seconds, ZONE_HOURS.get(match[6], math.nan) * 3600)


@lru_cache(maxsize=4096)
def parse_date(text: str) -> Date | None:
    """A date, with whatever follows it read as a time of day."""
    text = re.sub(r"(?<=\d)t$", "", fold(text).strip(" ,'_-@"))
    if len(text) > _LONGEST or not text.isprintable():
        return None
    if compact := _COMPACT.fullmatch(text):
        clock = parse_clock(compact[4]) if compact[4] else Clock(0)
        return Date(int(compact[1]), int(compact[2]), int(compact[3]), True, clock)
    if not all(map(belongs_in_date, re.findall(r"[^\W\d_]+|[=%#]", text))):
        return None
    numbers = list(re.finditer(r"[0-9]+", text))
    # The last one, because "mar" is also Tuesday.
    month = next(filter(None, map(month_of, reversed(re.findall(r"[a-z]+", text)))), None)
    wanted = 2 if month else 3
    parts = [number[0] for number in numbers[:wanted]]
    if not parts or any(len(part) not in (1, 2, 4) for part in parts):
        return None
    clock = parse_clock(text[numbers[wanted].start() :]) if len(numbers) > wanted else Clock(0)
    values = [int(part) for part in parts]
    long = [len(part) == 4 for part in parts]
    if len(parts) < wanted:
        return _month_alone(values, long, month)
    if month:
        year, day = values if long[0] else values[::-1]
        return Date(full_year(year), month, day, True, clock)
    return Date(values[0], values[1], values[2], long[0], clock)


def year_and_month(text: str) -> tuple[int, int] | None:
    """From 202105, 2021-05, 05/2021 or May-21."""
    match = re.fullmatch(r"((?:19|20)\d\d)[-/]?(\d\d)|(\d\d?(?=.\d{4})|[^\W\d]+)[-/. ]+(\d{4}|\d\d)", text)
    if match is None:
        return None
    year, name = int(match[1] or match[4]), match[2] or match[3]
    month = int(name) if name.isdecimal() else month_of(name)
    return (full_year(year), month) if month and month <= 12 else None


def run_together(cells: Sequence[str]) -> bool:
    """Whether dates are written like 210531, 310521 or 31052021, and not like 202105 or 20210531."""
    return all(map(_RUN_TOGETHER.fullmatch, cells)) and not all(map(_YEAR_FIRST.fullmatch, cells))


def belongs_in_date(word: str) -> bool:
    weekday = len(word) > 1 and any(day.startswith(word) for day in _WEEKDAYS)
    zone = word in ZONE_HOURS or (re.fullmatch(r"[a-z]{2,3}t", word) is not None and word[-2] in "sd")
    return weekday or zone or word in _SMALL_WORDS or month_of(word) is not None


def _month_alone(values: list[int], long: list[bool], month: int | None) -> Date | None:
    if month:
        return Date(values[0], month, 1, True) if long[0] else None
    if len(values) == 2 and sum(long) == 1:
        return Date(max(values), min(values), 1, True)
    return None


def full_year(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 50 else 1900)
