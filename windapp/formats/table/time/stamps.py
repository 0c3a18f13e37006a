"""One stamp for each row, from the columns that hold its parts."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from windapp.base.arrays import Floats
from windapp.base.progress import checkpoint
from windapp.formats.options import DateOrder, TimePart
from windapp.formats.table.remarks import Remarks
from windapp.formats.table.rows.body import as_numpy, distinct, to_numbers
from windapp.formats.table.rows.cells import Cell, classify
from windapp.formats.table.time.columns import DAY_MINUTES, DUMMY_DATE, SERIAL_DAYS, UNIX_SECONDS
from windapp.formats.table.time.dates import (
    DAY_S,
    YEARLESS,
    Clock,
    parse_clock,
    parse_date,
    run_together,
    year_and_month,
)
from windapp.formats.table.time.order import day_numbers, resolve_dates
from windapp.formats.table.words import fold, month_of

_SERIAL_OF_1970 = 25_569
_NOMINAL_YEARS = (2001, 2000)  # without and with a 29 February
_ZONE = r"(?:\s?(?:Z|UTC?|GMT|[A-Z]{1,2}[ESD]S?[TZ])\b)?(?:\s?[+-]\d\d?(?::?\d\d)?\b)?"
_AROUND_CLOCK = (
    r"^(?P<before>|.*?[^\d:]|.*?\d{4}:)"
    rf"(?P<clock>\d\d?[:h]\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s?[aApP](?:\.?\s?[mM]\b\.?|\b))?{_ZONE})"
    r"(?:\s+[-–]\s.*|(?P<after>.*))$"
    r"|^(?P<whole>.*)$"
)


class Stamps(NamedTuple):
    seconds: Floats  # since 1970, as written; NaN where unreadable
    offsets_s: Floats | None = None  # from UTC, where the stamps carry them
    order: DateOrder | None = None


@dataclass(frozen=True)
class Conventions:
    order: DateOrder | None = None
    usual_order: DateOrder | None = None
    decimal: str = "."
    year: int | None = None  # from a title, for rows that lack it
    month: int | None = None


def read_stamps(
    columns: Mapping[TimePart, pa.ChunkedArray], given: Conventions, told: Remarks
) -> Stamps | None:
    """None where the columns do not make a date."""
    if columns.keys() == {"clock"}:
        columns = _with_headings(columns["clock"])
    parts: dict[TimePart, Floats] = {
        part: part_values(part, column, given.decimal) for part, column in columns.items() if part != "stamp"
    }
    if "month" in columns and "year" not in columns:
        texts, codes = distinct(columns["month"])
        pairs = np.array([year_and_month(text) or (np.nan, np.nan) for text in texts], float)[codes]
        if np.isfinite(pairs[:1]).all():
            parts["year"], parts["month"] = pairs.T
            columns = {**columns, "year": columns["month"]}
    dates = read_dates(columns["stamp"], given, told) if "stamp" in columns else None
    offsets = _clock_offsets(columns["clock"]) if "clock" in columns else None
    if dates is not None and parts.keys() & {"clock", "hour"}:
        dates = dates._replace(seconds=_filled_down(dates.seconds, columns["stamp"]))
    for part in parts.keys() & {"year", "month", "day"}:
        if part != "day" or parts.keys() & {"clock", "hour"}:
            parts[part] = _filled_down(parts[part], columns[part])
    stamps = combine(dates, parts, given, told)
    return stamps if stamps is None or offsets is None else stamps._replace(offsets_s=offsets)


def _with_headings(clock: pa.ChunkedArray) -> dict[TimePart, pa.ChunkedArray]:
    """A date may head each day's times, in the same column."""
    texts, codes = distinct(clock)
    dates = [text if classify(text) is Cell.DATE and not re.match(DUMMY_DATE, text) else "" for text in texts]
    if not dates[codes[0]]:
        return {"clock": clock}
    return {"stamp": pa.chunked_array([pa.array(dates).take(pa.array(codes))]), "clock": clock}


def combine(
    dates: Stamps | None, parts: Mapping[TimePart, Floats], given: Conventions, told: Remarks
) -> Stamps | None:
    if dates is None:
        days = _days_from_parts(parts, given, told)
        if days is None:
            return None
        dates = Stamps(days * DAY_S)
    elif parts.keys() & {"clock", "hour"}:
        dates = dates._replace(seconds=np.floor(dates.seconds / DAY_S) * DAY_S)
    seconds = dates.seconds + parts.get("clock", parts.get("hour", 0))
    most_minutes = 60 if parts.keys() & {"clock", "hour"} else DAY_MINUTES
    for values, most, length_s in ((parts.get("minute"), most_minutes, 60), (parts.get("second"), 60, 1)):
        if values is not None:
            seconds = seconds + np.where((values >= 0) & (values <= most), values, np.nan) * length_s
    return dates._replace(seconds=np.round(seconds))


def part_values(part: TimePart, column: pa.ChunkedArray, decimal: str) -> Floats:
    """A clock or an hour gives seconds since midnight; any other part, its own number."""
    texts, codes = distinct(column)
    numbers = to_numbers(texts, decimal)
    numbers[~(np.abs(numbers) < 1e9)] = np.nan
    if part in ("clock", "hour"):
        return _seconds_of_day(texts, numbers, np.bincount(codes, minlength=len(texts)))[codes]
    for index in np.flatnonzero(np.isnan(numbers)):
        if part == "month":
            numbers[index] = month_of(texts[index]) or np.nan
        elif part == "day" and (
            labelled := re.fullmatch(r"(?:day|dia|jour|tag) ?(\d\d?)", fold(texts[index]))
        ):
            numbers[index] = int(labelled[1])
    return numbers[codes]


def _seconds_of_day(texts: list[str], numbers: Floats, counts: np.ndarray) -> Floats:
    def mostly(test: np.ndarray, share: float) -> bool:
        return bool(counts[test].sum() > share * counts[np.isfinite(numbers)].sum())

    if mostly(numbers > 2400, 0.3):
        seconds = numbers // 10_000 * 3600 + numbers // 100 % 100 * 60 + numbers % 100
    elif mostly(numbers > 24, 0.2) or any(re.fullmatch(r"0\d{3}", text) for text in texts):
        seconds = np.where(numbers % 100 < 60, numbers // 100 * 3600 + numbers % 100 * 60, np.nan)
    elif mostly((numbers > 0) & (numbers < 1), 0.5):
        seconds = _snapped(numbers * DAY_S)
    elif mostly(numbers % 1 > 0, 0.3) and all(re.fullmatch(r"\d\d?\.[0-5]\d|", text) for text in texts):
        seconds = numbers // 1 * 3600 + np.round(numbers % 1 * 100) * 60
    else:
        seconds = np.round(numbers * 60) * 60
    for index in np.flatnonzero(np.isnan(numbers)):
        clock = re.sub(DUMMY_DATE, "", texts[index])
        seconds[index] = parse_clock(clock).seconds
    return np.where((seconds >= 0) & (seconds < DAY_S + 3600), seconds, np.nan)


def _clock_offsets(column: pa.ChunkedArray) -> Floats | None:
    texts, codes = distinct(column)
    offsets = np.array([parse_clock(text).offset_s for text in texts])
    return offsets[codes] if np.isfinite(offsets).any() else None


def _filled_down(values: Floats, column: pa.ChunkedArray) -> Floats:
    """People write a date once, beside the first of its hours."""
    if not np.isnan(values).any():
        return values
    texts, codes = distinct(column)
    blank = np.array([not text for text in texts])[codes]
    if 2 * blank.sum() < len(blank):
        return values
    return values[np.maximum.accumulate(np.where(blank, 0, np.arange(len(values))))]


def _days_from_parts(parts: Mapping[TimePart, Floats], given: Conventions, told: Remarks) -> Floats | None:
    if not parts:
        return None
    ones = np.ones(len(next(iter(parts.values()))))
    year = parts.get("year", None if given.year is None else ones * given.year)
    month = parts.get("month", None if given.month is None or year is None else ones * given.month)
    if "day_of_year" in parts and not ("day" in parts and month is not None):
        day = parts["day_of_year"]
        day = np.where((day >= 1) & (day < 368), day, np.nan)
        if parts.keys() & {"clock", "hour"}:
            day = np.floor(day)
        return None if year is None else day_numbers(year, ones, ones) + _snapped((day - 1) * DAY_S) / DAY_S
    if month is None or ("day" not in parts and ("year" not in parts or parts.keys() & {"clock", "hour"})):
        return None
    day = parts.get("day", ones)
    if year is None:
        nominal = _NOMINAL_YEARS[bool(np.any((month == 2) & (day == 29)))]
        year = ones * nominal
        told.warn(
            f"The rows give no year. They were dated from {nominal}, so that months and hours can be used."
        )
    if "year" not in parts and (given.year is None or np.all(np.diff(month) % 12 <= 1)):
        year = year + np.cumsum(np.diff(month, prepend=month[:1]) == -11)
    return day_numbers(year, month, day)


def read_dates(column: pa.ChunkedArray, given: Conventions, told: Remarks) -> Stamps:
    """A column of dates, with or without times of day."""
    if len(column) and re.match(r"\d{4}-", column[0].as_py()):  # a cast is slow to fail
        with suppress(pa.ArrowInvalid, ValueError):
            chunks = filter(len, column.cast(pa.timestamp("s")).chunks)
            return Stamps(np.concatenate([as_numpy(chunk, np.int64) for chunk in chunks], dtype=float))
    sample = [column[index].as_py().strip() for index in range(0, len(column), len(column) // 20 + 1)]
    filled = [text for text in sample if text]
    if run_together(filled):
        apart = pc.replace_substring_regex(column, r"^\s*(\d\d?)(\d\d)(\d{4}|\d\d)\s*$", r"\1/\2/\3")
        return _from_texts(apart, sample, given, told)
    if 2 * sum(bool(YEARLESS.fullmatch(text)) for text in filled) > len(filled):
        return _from_yearless(column, given, told)
    numbers = to_numbers(sample, given.decimal)
    compact = sum(bool(re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}(\.0+)?", text)) for text in sample)
    if 2 * np.isfinite(numbers).sum() > sum(map(bool, sample)):
        texts, codes = distinct(column)
        numbers = to_numbers(texts, given.decimal)
        numbers[np.isinf(numbers)] = np.nan
        if 2 * compact > np.count_nonzero(sample):
            return Stamps(_from_compact(numbers)[codes])
        return _from_counts(numbers[codes])
    return _from_texts(column, sample, given, told)


def _from_yearless(column: pa.ChunkedArray, given: Conventions, told: Remarks) -> Stamps:
    """Read in a leap year, so that every day exists, and then moved to their own."""
    texts, codes = distinct(column)
    found = map(YEARLESS.fullmatch, texts)
    texts = [
        f"{match[1].rstrip('.')}/{_NOMINAL_YEARS[1]}{match[2] or ''}" if match else "" for match in found
    ]
    stamps = _from_texts(pa.chunked_array([pa.array(texts).take(pa.array(codes))]), texts[:20], given, told)
    known = np.isfinite(stamps.seconds)
    days = (stamps.seconds[known] // DAY_S).astype(np.int64).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    parts: dict[TimePart, Floats] = {
        "month": (months.astype(np.int64) % 12 + 1).astype(float),
        "day": (days - months).astype(np.int64) + 1.0,
    }
    if (moved := _days_from_parts(parts, given, told)) is not None:
        stamps.seconds[known] = moved * DAY_S + stamps.seconds[known] % DAY_S
    return stamps


def _from_compact(numbers: Floats) -> Floats:
    """YYYYMMDD, with or without hours, minutes and seconds."""
    digits = np.where((numbers >= 1e7) & (numbers < 1e14), numbers, np.nan)
    for _ in range(3):
        digits = np.where(digits < 1e13, digits * 100, digits)
    year, month, day, hour, minute, second = (digits // 10**power for power in range(10, -1, -2))
    hour, minute, second = hour % 100, minute % 100, second % 100
    valid = (hour <= 24) & (minute < 60) & (second < 60) & (digits >= 1e13) & (digits < 1e14)
    seconds = day_numbers(year, month % 100, day % 100) * DAY_S + hour * 3600 + minute * 60 + second
    return np.where(valid, seconds, np.nan)


def _from_counts(numbers: Floats) -> Stamps:
    """A spreadsheet's serial days, or Unix time."""
    usual = np.nanmedian(numbers)
    if usual < SERIAL_DAYS[1]:
        days = np.where((numbers > SERIAL_DAYS[0]) & (numbers < SERIAL_DAYS[1]), numbers, np.nan)
        return Stamps(_snapped((days - _SERIAL_OF_1970) * DAY_S))
    scale = next((scale for scale in (1, 1e3, 1e6) if usual < UNIX_SECONDS[1] * scale), 1e9)
    seconds = numbers / scale
    plausible = (seconds > min(UNIX_SECONDS[0], usual / scale / 10)) & (seconds < UNIX_SECONDS[1])
    return Stamps(np.where(plausible, seconds, np.nan), np.zeros(len(numbers)))


def _snapped(seconds: Floats) -> Floats:
    """Fractions of a day are written with few digits: stamps that all lie near whole minutes are on them."""
    minutes = np.round(seconds / 60) * 60
    return seconds if np.any(np.abs(seconds - minutes) > 5) else minutes


def _from_texts(column: pa.ChunkedArray, sample: list[str], given: Conventions, told: Remarks) -> Stamps:
    """Dates and times of day each repeat, so the two are cut apart and each distinct one is read once."""
    known: dict[str, int] = {}
    date_codes, clocks = [], []
    for chunk in filter(len, column.chunks):
        checkpoint()
        pieces = pc.extract_regex(chunk, _AROUND_CLOCK)
        fields = [distinct(pieces.field(name)) for name in ("before", "after", "whole")]
        key = np.ravel_multi_index([codes for _, codes in fields], [len(texts) for texts, _ in fields])
        _, rows, codes = np.unique(key, return_index=True, return_inverse=True)
        texts = [" ".join(texts[which[row]] for texts, which in fields).strip(" :") for row in rows]
        date_codes.append(np.array([known.setdefault(text, len(known)) for text in texts])[codes])
        texts, codes = distinct(pieces.field("clock"))
        clocks.append(np.array([parse_clock(text) if text else Clock(0) for text in texts])[codes])
    if not clocks:
        return Stamps(np.empty(0))
    codes, clock = np.concatenate(date_codes), np.concatenate(clocks)
    dates = [parse_date(text) for text in known]
    usual = given.usual_order or ("dmy" if any(re.match(r"\d+\.\d+\.\d", text) for text in sample) else None)
    twelve_hour = any(re.search(r"\d ?[ap]m?$", text.lower()) for text in sample)
    days, order = resolve_dates(dates, codes, given.order, usual, "mdy" if twelve_hour else "dmy", told)
    trailing = np.array([date.clock if date else Clock(0) for date in dates])[codes]
    offsets = np.fmax(clock[:, 1], trailing[:, 1])
    seconds = days[codes] * DAY_S + clock[:, 0] + trailing[:, 0]
    return Stamps(seconds, offsets if np.isfinite(offsets).any() else None, order)
