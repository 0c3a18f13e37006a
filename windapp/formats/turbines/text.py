"""A power curve as lines of speed and power: a CSV file, or text typed or pasted from a spreadsheet."""

import csv
import re

from windapp.base.errors import WindappError
from windapp.base.units import SPEED_UNITS
from windapp.formats.turbines.points import KW_IN, Draft

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_POWER_UNIT = re.compile(r"(?<![a-z])([km]?)(?:w|watts?)(?![a-z/])|(kilo|mega)watt", re.IGNORECASE)
_SPEED_WORDS = re.compile(r"speed|wind|m/s|vitesse|geschw|veloc|^(v|ws|u)\b", re.IGNORECASE)
_POWER_WORDS = re.compile(r"power|output|puissance|leistung|poten|^p\b", re.IGNORECASE)
_NOT_POWER = re.compile(r"coef|dens|\bc[pt]\b|thrust", re.IGNORECASE)
_SPEED_UNITS = {"km/h": r"km/?h|kph", "knots": r"knots?|\bkts?\b", "mph": r"mph"}


def draft_from_text(text: str, name: str) -> Draft:
    """Lines above the first that starts with a number are a title and headings. Each later one is a point."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip(" \t,;")]
    lines = [(number, line) for number, line in lines if not line.lstrip().startswith("#")]
    separator = _separator([line for _, line in lines])
    rows = [(number, _cells(line, separator)) for number, line in lines]
    first = next((index for index, (_, cells) in enumerate(rows) if _is_point(cells)), len(rows))
    width = len(rows[first][1]) if first < len(rows) else 0
    above = lines[max(first - 2, 0) : first]
    headings = _headings([line for _, line in above], separator, width)
    speed_column, power_column = _columns(headings)
    body = rows[first:]
    speeds, powers = (_numbers(body, column) for column in (speed_column, power_column))
    speed_unit = next(
        (unit for unit, words in _SPEED_UNITS.items() if re.search(words, headings[speed_column], re.I)),
        "m/s",
    )
    speeds = [SPEED_UNITS[speed_unit].to_si(speed) for speed in speeds]
    return Draft(name, list(zip(speeds, powers, strict=True)), _power_unit(headings[power_column]))


def _separator(lines: list[str]) -> str | None:
    """The one that makes points of the most lines; None for spaces. A comma comes last: it may be decimal."""
    return max(("\t", ";", None, ","), key=lambda mark: sum(_is_point(_cells(line, mark)) for line in lines))


def _cells(line: str, separator: str | None) -> list[str]:
    if separator is None:
        return line.split()
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return [line]


def _is_point(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(filled) >= 2 and all(_NUMBER.fullmatch(cell) and cell[-1] != "," for cell in filled[:2])


def _headings(lines: list[str], separator: str | None, width: int) -> list[str]:
    """The text over each column, which may take a line of names and a line of units."""
    headings = [""] * max(width, 2)
    for line in lines:
        cells = _cells(line, separator)
        if separator is None and len(cells) != width:
            cells = re.split(r"\s{2,}|(?<=[)\]])\s+|\s+(?=[Pp]ower)", line.strip())
        if sum(map(bool, cells)) >= 2:
            headings = [
                f"{old} {new}".strip()
                for old, new in zip(headings, cells + [""] * len(headings), strict=False)
            ]
    return headings


def _columns(headings: list[str]) -> tuple[int, int]:
    powers = [
        index
        for index, text in enumerate(headings)
        if (_POWER_WORDS.search(text) or _power_unit(text)) and not _NOT_POWER.search(text)
    ]
    speeds = [
        index for index, text in enumerate(headings) if _SPEED_WORDS.search(text) and index not in powers
    ]
    speed = speeds[0] if speeds else int(powers == [0])
    return speed, next((index for index in powers if index != speed), speed + 1)


def _power_unit(heading: str) -> str | None:
    found = _POWER_UNIT.search(heading.replace("_", " "))
    if found is None:
        return None
    prefix = (found[1] or found[2] or "")[:1].lower()
    return next(unit for unit in KW_IN if unit.lower() == f"{prefix}w")


def _numbers(rows: list[tuple[int, list[str]]], column: int) -> list[float]:
    texts = [re.sub(r"[\s']", "", cells[column]) if column < len(cells) else "" for _, cells in rows]
    thousands = _thousands_mark(texts)
    numbers = []
    for (line, cells), text in zip(rows, texts, strict=True):
        plain = text.replace(thousands, "") if thousands else text
        if not _NUMBER.fullmatch(plain):
            shown = " ".join(cells)[:40]
            raise WindappError(f"Line {line} (“{shown}”) does not hold a wind speed and a power.")
        numbers.append(float(plain.replace(",", ".")))
    return numbers


def _thousands_mark(texts: list[str]) -> str:
    """In 815, 1,180, 1,612 the comma groups digits: as a decimal mark it would make the curve collapse."""
    for mark, other in (",.", ".,"):
        marked = [text for text in texts if mark in text]
        grouped = marked and all(_GROUPED.fullmatch(text.split(other)[0]) for text in marked)
        hundreds = any(re.fullmatch(r"\d{3}", text.split(other)[0]) for text in texts if mark not in text)
        if grouped and hundreds:
            return mark
    return ""
