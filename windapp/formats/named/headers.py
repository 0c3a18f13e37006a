"""Reading the lines above a table, as written or as a spreadsheet saved them again."""

import csv
import math
import re
from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache
from zoneinfo import ZoneInfo

from windapp.base.arrays import Times
from windapp.base.errors import WindappError
from windapp.formats.reading import InputFile
from windapp.formats.record import Site

_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)")
_KEY_AND_VALUE = re.compile(r'\W{0,3}?(\w[^\t=:;,"]*?)"?\s*(?::"?[\t;,]?|[\t=;,])(.*)')
_LONGEST_LINE = 400_000
_SIGNATURE_LINES = 120


def separator_of(line: str) -> str | None:
    unquoted = re.sub('"[^"]*"', "", line)
    mark = "\t" if "\t" in unquoted.strip() else max("|;,", key=unquoted.count)
    return mark if mark in unquoted else None


def cells(line: str, separator: str | None = None) -> list[str]:
    line = line[:_LONGEST_LINE].replace("\r", "")
    separator = separator or separator_of(line) or "\t"
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator), [])]
    except csv.Error:
        return [cell.strip(' "') for cell in line.split(separator)]


def find_line(file: InputFile, pattern: str, lines: int = _SIGNATURE_LINES) -> int | None:
    """The first line that starts with `pattern`, in any case, after any quote."""
    start = re.compile(rf'[" ]{{0,80}}(?:{pattern})', re.IGNORECASE)
    return next((number for number, line in enumerate(file.head[:lines]) if start.match(line)), None)


def starts_with(file: InputFile, pattern: str, lines: int = 1) -> bool:
    return find_line(file, pattern, lines) is not None


def table_line(file: InputFile, pattern: str, format_name: str) -> int:
    number = find_line(file, pattern, len(file.head))
    if number is None:
        raise WindappError(
            f"{file.name} starts as a {format_name} file, but no table follows. It may be cut short."
        )
    return number


def line_at(file: InputFile, number: int) -> str:
    return file.head[number] if number < len(file.head) else ""


def first_of(names: Iterable[str], *patterns: str) -> str | None:
    """The first name that is all of a pattern, in any case. Earlier patterns are preferred."""
    names = list(names)
    return next((name for pattern in patterns for name in names if re.fullmatch(pattern, name, re.I)), None)


def values_by_key(lines: Iterable[str]) -> dict[str, str]:
    """From `Key: value`, `Key=value` or `Key<tab>value`. Keys are in lower case; the first counts."""
    found: dict[str, str] = {}
    for line in lines:
        if pair := _key_and_value(line[:1000]):
            found.setdefault(*pair)
    return found


@lru_cache(maxsize=1024)  # a logger repeats its header in each day's file
def _key_and_value(line: str) -> tuple[str, str] | None:
    match = _KEY_AND_VALUE.match(line)
    return (match[1].lower(), match[2].rstrip(",;").strip(' \t"')) if match else None


def blocks(lines: list[str], start: str) -> list[list[str]]:
    """The runs of lines that each begin with a line that starts with `start`."""
    firsts = [number for number, line in enumerate(lines) if re.match(f'"?(?:{start})', line, re.I)]
    return [lines[first:end] for first, end in zip(firsts, [*firsts[1:], len(lines)], strict=False)]


def search(pattern: str, text: str) -> str:
    """The first group of the first match, in any case; empty where there is none."""
    match = re.search(pattern, text, re.IGNORECASE)
    return (match[1] or "").strip() if match else ""


def number(text: object) -> float | None:
    """The first number in `text`, with a decimal point or comma."""
    if isinstance(text, int | float):
        value = float(text) if abs(text) < 1e300 else math.nan
    else:
        match = _NUMBER.search(text) if isinstance(text, str) else None
        value = float(match[0].replace(",", ".")) if match else math.nan
    return value if math.isfinite(value) else None


def height(text: object) -> float | None:
    """Loggers write 0 for a height that was not entered."""
    value = number(text)
    return value if value is not None and 0 < value < 5000 else None


def degrees(text: object) -> float | None:
    """A latitude or longitude such as -3.5, `W 163° 14.820'` or `51°20'52.66"N`."""
    if not isinstance(text, str):
        return number(text)
    parts = [abs(float(part.replace(",", "."))) for part in _NUMBER.findall(text)[:3]]
    if not parts:
        return None
    negative = re.search(r"^\s*-|(?<![A-Za-z])[SW](?![A-Za-z])", text)
    return sum(part / 60**place for place, part in enumerate(parts)) * (-1 if negative else 1)


def utc_offset(text: object) -> float | None:
    """Hours from `UTC-5:00`, `GMT+0530`, `-04.0` or `UTC`."""
    if not isinstance(text, str):
        hours = number(text)
    elif match := re.search(r"([-+]?) ?(\d\d?)(?::?(\d\d)|([.,]\d+))?", text):
        hours = int(match[2]) + int(match[3] or 0) / 60 + (number(match[4]) or 0)
        hours = -hours if match[1] == "-" and hours else hours
    else:
        hours = 0.0 if re.search("UTC|GMT", text) else None
    return hours if hours is not None and abs(hours) <= 14 else None


def standard_offset(zone_name: str, times: Times | None) -> float | None:
    """The winter offset of a zone such as Europe/Paris, at the end of `times`."""
    if (
        times is None
        or not re.fullmatch(r"[A-Za-z]+(/[A-Za-z_-]+){1,2}", zone_name)
        or zone_name.startswith("Etc/")
    ):
        return None
    try:
        year = int(times[-1].astype("datetime64[Y]").astype(int)) + 1970
        offsets = [datetime(year, month, 1, tzinfo=ZoneInfo(zone_name)).utcoffset() for month in (1, 7)]
    except (KeyError, ValueError, OSError):
        return None
    return min(offset.total_seconds() for offset in offsets if offset is not None) / 3600


def site(
    name: str | None = "",
    latitude: object = None,
    longitude: object = None,
    elevation: object = None,
    utc_offset_h: float | None = None,
) -> Site:
    """A site without the placeholders that stand for an unknown position."""
    north, east, elevation_m = degrees(latitude), degrees(longitude), number(elevation)
    if north is None or east is None or abs(north) > 90 or abs(east) > 360 or north == east == 0:
        north = east = None
        elevation_m = elevation_m or None
    elif east > 180:
        east -= 360
    if elevation_m is not None and not -450 < elevation_m < 9000:
        elevation_m = None
    return Site((name or "").strip(), north, east, elevation_m, utc_offset_h and float(utc_offset_h))
