"""Which columns hold the date and the time."""

import re
from collections.abc import Collection
from itertools import pairwise
from statistics import median

from windapp.formats.options import TimePart
from windapp.formats.table import vocabulary as v
from windapp.formats.table.names import is_time_name, marks_end, parse_name
from windapp.formats.table.rows.cells import Cell, to_number
from windapp.formats.table.rows.layout import Layout
from windapp.formats.table.time.dates import YEARLESS, parse_clock, parse_date, run_together, year_and_month
from windapp.formats.table.words import month_of, words_in

TimeColumns = dict[TimePart, int]

SERIAL_DAYS = (10_000, 80_000)  # a spreadsheet's dates from 1927 to 2119
UNIX_SECONDS = (1e8, 5e9)
DAY_MINUTES = 1440

# What a spreadsheet puts before a time of day.
DUMMY_DATE = r"^(?:(?:1899|190[04])[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:1899|190[04]))[ T]"

_HOURS_RANGE = re.compile(r"\d\d?h? ?[-–] ?\d\d?h?")
_RANGES: dict[TimePart, tuple[float, float]] = {
    "year": (0, 2200),
    "month": (1, 12),
    "day": (1, 31),
    "day_of_year": (1, 367),
    "hour": (0, 2400),
    "minute": (0, 59),
    "second": (0, 60),
}


def find_time_columns(layout: Layout, among: Collection[int], chosen: TimeColumns) -> TimeColumns:
    """`chosen` are the user's, and are completed from the columns `among`."""
    found = _named_parts(layout, among) | chosen
    stamps = [index for index in among if layout.classes[index] is Cell.DATE]
    if "day" in found and found.get("month") in stamps:
        stamps.remove(found["month"])
    stamps = stamps or [index for index in among if _is_numeric_stamp(layout, index)]
    stamps = stamps or [index for index in among if _is_terse_date(layout, index)]
    stamps.sort(key=lambda index: marks_end(layout.names[index]))
    if chosen.keys() & {"stamp", "year", "month", "day", "day_of_year"}:
        stamps = [found.pop("stamp")] if "stamp" in chosen else []
    clocks = [index for index in among if layout.classes[index] is Cell.CLOCK]
    clocks += [index for index in stamps[1:] if _is_clock_with_dummy_date(layout, index)]
    if "clock" in found:
        clocks.insert(0 if "clock" in chosen else len(clocks), found.pop("clock"))
    if clocks:
        found = {part: index for part, index in found.items() if part not in ("hour", "minute", "second")}
        found["clock"] = clocks[0]
    if stamps and not ({"year", "month", "day"} <= found.keys() and layout.classes[stamps[0]] is Cell.NUMBER):
        timed = [index for index in stamps if index not in clocks and _has_time_of_day(layout, index)]
        own = timed[:1] == stamps[:1] and not chosen.keys() & {"clock", "hour"}
        if timed and (own or not found.keys() & {"clock", "hour"}):
            return {"stamp": timed[0]}
        within_day: TimeColumns = {
            p: index for p, index in found.items() if p in ("clock", "hour", "minute", "second")
        }
        if not within_day and not any(layout.named) and _counts_hours(layout, stamps[0] + 1):
            within_day = {"hour": stamps[0] + 1}
        return {"stamp": stamps[0], **within_day}
    return found or _unnamed_parts(layout)


def _numbers(layout: Layout, index: int) -> list[float]:
    if index >= len(layout.sample):
        return []
    numbers = (to_number(cell, layout.decimals[index]) for cell in layout.sample[index])
    return [number for number in numbers if number == number]


def _within(numbers: list[float], low: float, high: float) -> bool:
    return bool(numbers) and sum(low <= number <= high for number in numbers) >= 0.8 * len(numbers)


def _named_parts(layout: Layout, among: Collection[int]) -> TimeColumns:
    found: TimeColumns = {}
    for index in among:
        name = re.sub(r"[(\[].*", "", layout.names[index]) or layout.names[index]
        words = parse_name(name).words
        words = words - v.TIME_ASIDES or words
        if len(words) > 2 or not layout.named[index] or re.search(r"\d", name):
            continue
        parts = [part for part, known in v.TIME_PARTS.items() if words and words <= known]
        if words in ({"day", "year"}, {"julian", "day"}, {"dia", "juliano"}, {"jour", "julien"}):
            parts = ["day_of_year"]
        elif words <= {"mm", "m"} and ("month" in found or "hour" in found):
            parts = ["minute"]
        elif parts == ["stamp"] and "month" in found:
            parts = ["day"]
        for part in parts:
            if part not in found and _can_be(part, layout, index):
                found[part] = index
        if parts == ["day"] and "day" not in found and _can_be("day_of_year", layout, index):
            found.setdefault("day_of_year", index)
    if "month" not in found and "day" in found:
        if "year" in found:
            found.setdefault("day_of_year", found.pop("day"))
        elif words_in(layout.names[found["day"]]) in (["dd"], ["d"]):
            del found["day"]  # a direction
    if "day_of_year" in found and "dd" in words_in(layout.names[found["day_of_year"]]):
        del found["day_of_year"]
    # Away from the hour, "Min" is a minimum.
    hour, minute = found.get("hour"), found.get("minute")
    if hour is None or minute is None or (abs(minute - hour) > 1 and len(layout.names[minute]) <= 3):
        found = {part: index for part, index in found.items() if part not in ("minute", "second")}
    if hour is None and (counting := [index for index in among if _counts_minutes_of_day(layout, index)]):
        found["minute"] = counting[0]
    return found


def _counts_minutes_of_day(layout: Layout, index: int) -> bool:
    words = parse_name(layout.names[index]).words - v.TIME_ASIDES
    if not words & v.TIME_PARTS["minute"] or words - v.TIME_PARTS["minute"] - v.TIME_PARTS["day"]:
        return False
    numbers = _numbers(layout, index)[:12]
    steps = {(after - before) % DAY_MINUTES for before, after in pairwise(numbers)}
    return len(numbers) > 3 and len(steps) == 1 and steps != {0} and _within(numbers, 0, DAY_MINUTES)


def _can_be(part: TimePart, layout: Layout, index: int) -> bool:
    if part == "month" and any(month_of(cell) or year_and_month(cell) for cell in layout.sample[index]):
        return True
    numbers = _numbers(layout, index)
    if part == "hour" and all(map(_HOURS_RANGE.fullmatch, layout.sample[index])):
        return True
    if part == "stamp" or layout.classes[index] is not Cell.NUMBER:
        return False
    if part == "clock":
        return _within(numbers, 0, 240_000) and not _within(numbers, *SERIAL_DAYS)
    if part == "hour" and not all(
        number <= 24 or (number % 100 < 60 and number % 5 == 0) for number in numbers
    ):
        return False
    whole = part in ("hour", "second", "day_of_year") or all(number % 1 == 0 for number in numbers)
    return whole and _within(numbers, *_RANGES[part])


def _is_numeric_stamp(layout: Layout, index: int) -> bool:
    if layout.classes[index] is not Cell.NUMBER:
        return False
    words = parse_name(layout.names[index]).words
    named = bool(words & (v.TIME_PARTS["stamp"] | v.TIME_PARTS["clock"] | {"serial", "day", "jour", "dia"}))
    if not named and (index > 1 or (layout.named[index] and not is_time_name(layout.names[index]))):
        return False
    numbers = _numbers(layout, index)
    if not named and (len(set(numbers)) < 2 and not _within(numbers, 19e6, 21e6)):
        return False
    if _within(numbers, *SERIAL_DAYS):
        return named or median(abs(after - before) for before, after in pairwise(numbers)) <= 31
    compact = [parse_date(f"{number:.0f}") for number in numbers[:5]]
    if all(date and 1 <= date.second <= 12 and 1 <= date.third <= 31 for date in compact):
        return True
    return any(_within(numbers, UNIX_SECONDS[0] * scale, UNIX_SECONDS[1] * scale) for scale in (1, 1e3, 1e9))


def _is_terse_date(layout: Layout, index: int) -> bool:
    """Such as 210531 or 31/05, which only the column's name shows to be dates."""
    if not parse_name(layout.names[index]).words & v.TIME_PARTS["stamp"]:
        return False
    cells = [cell for cell in layout.sample[index] if cell]
    return run_together(cells) or (bool(cells) and all(map(YEARLESS.fullmatch, cells)))


def _has_time_of_day(layout: Layout, index: int) -> bool:
    cells = [cell for cell in layout.sample[index] if cell]
    if layout.classes[index] is Cell.NUMBER and not _is_terse_date(layout, index):
        return any(number % 1 or number > 1e8 for number in _numbers(layout, index))
    clocks = {match[0] for cell in cells if (match := re.search(r"\d\d?[:h]\d\d.*", cell))}
    if clocks:
        return any(parse_clock(clock).seconds != 0 for clock in clocks)
    return any(date and date.clock.seconds for date in map(parse_date, cells))


def _is_clock_with_dummy_date(layout: Layout, index: int) -> bool:
    return all(re.match(DUMMY_DATE, cell) for cell in layout.sample[index] if cell)


def _counts_hours(layout: Layout, index: int) -> bool:
    numbers = _numbers(layout, index)[:12]
    whole = all(number % 1 == 0 for number in numbers)
    steps = [(after - before) % 24 for before, after in pairwise(numbers)]
    regular = len(set(steps) - {0}) <= 1 or steps.count(1) + steps.count(23) >= 0.7 * len(steps)
    return whole and _within(numbers, 0, 24) and regular


def _unnamed_parts(layout: Layout) -> TimeColumns:
    """Year, month, day, hour and minute side by side, in a table without a header."""
    if any(layout.named):
        return {}
    columns = [_numbers(layout, index) for index in range(min(len(layout.names) - 1, 7))]
    whole = [numbers if all(number % 1 == 0 for number in numbers) else [] for numbers in columns] + [[]] * 5
    year = next((index for index in range(3) if _within(whole[index], 1900, 2100)), None)
    if year is None:
        return {}
    orders = [(year + 1, year + 2), *([(1, 0), (0, 1)] if year == 2 else [])]
    for month, day in orders[year == 2 :] + orders[:1]:
        if _within(whole[month], 1, 12) and _within(whole[day], 1, 31):
            found: TimeColumns = {"year": year, "month": month, "day": day}
            hour = max(found.values()) + 1
            if whole[hour] and _counts_hours(layout, hour):
                found["hour"] = hour
                repeats = any(before == after for before, after in pairwise(whole[hour][:8]))
                if _within(whole[hour + 1], 0, 59) and (repeats or len(set(whole[hour + 1])) == 1):
                    found["minute"] = hour + 1
            return found
    return {}
