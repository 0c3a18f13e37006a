"""What one cell holds."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum, auto
from functools import lru_cache
from typing import Literal

from windapp.formats.table.time.dates import belongs_in_date
from windapp.formats.table.words import (
    VARIABLE,
    compass_degrees,
    find_speed_unit,
    fold,
    is_calm,
    is_missing,
    month_of,
    words_in,
)

Decimal = Literal[".", ","]

_ZEROS = str.maketrans("123456789", "000000000")
_LONGEST_VALUE = 64
_NUMBER = re.compile(r"([-+]?(?:\d[\d.,' ]*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(\D*)")
_ACCOUNTANTS_MINUS = re.compile(r"^\(([\d.,]+)\)$|^(\d+[.,]\d+)-$")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_TIDY = str.maketrans({"−": "-", "–": "-", "º": "°", "’": "'"})
_SUFFIXES = frozenset(("", "°", "%", "deg", "°c", "°f", "hpa", "mb", "in", "*", "s"))
_DATE = re.compile(
    r"(?:\S*\s|\D*)?(?:0{1,4}([-/. _])\s?00?\1\s?0{1,4}(?!0)"
    r"|0{8}[ T:_-]00|0000\D00?\D00?\D).*|0000[-/]00|00/0000"
)
_CLOCK = re.compile(r"00?(?:\s?[:h]\s?00.{0,22}|\s?(?:h|hs|uhr|[ap]\.?\s?m\.?))|0000\s?(?:utc|z|h)", re.I)
_THOUSAND_OR_SO = re.compile(r"1,0\d\d|\d{3}|")
# A mark is surely the decimal one unless three digits follow it and one to three lead up to it.
_SURELY_DECIMAL = {
    mark: re.compile(
        rf"^[-+]?(?:[\d{other}' ]*\{mark}(?:\d\d?|\d{{4,}})"
        rf"|(?:0?|\d{{4,}}|\d+[{other}' ]\d{{3}})\{mark}\d{{3}})"
        r"(?:[eE][-+]?\d+)?(?: ?[a-zA-Z°%/]*)$",
        re.MULTILINE,
    )
    for mark, other in (".,", ",.")
}


class Cell(IntEnum):
    EMPTY = auto()
    NUMBER = auto()
    DATE = auto()  # with or without a time
    CLOCK = auto()
    TOKEN = auto()  # a word that stands for a value: NA, Calm, NNE
    WORD = auto()


@lru_cache(maxsize=1 << 14)
def classify(cell: str) -> Cell:
    return _classify_shape(cell.translate(_ZEROS)) if len(cell) <= _LONGEST_VALUE else Cell.WORD


@lru_cache(maxsize=8192)
def _classify_shape(shape: str) -> Cell:
    if not shape:
        return Cell.EMPTY
    if "0" not in shape:
        word = fold(shape)
        token = is_missing(shape) or is_calm(shape) or word in VARIABLE or compass_degrees(shape) is not None
        return Cell.TOKEN if token and not shape.startswith("# ") else Cell.WORD
    if re.fullmatch(r"< ?0[.,]0+", shape):
        return Cell.TOKEN
    if not math.isnan(to_number(re.sub(r"(?i)(?<=0e)([-+]?)0+", r"\g<1>0", shape).replace("0", "1"), ".")):
        return Cell.NUMBER
    if _CLOCK.fullmatch(shape) and not re.search(r"[;|\t]|0{1,4}[-/.]00?[-/.]00|,\s*0+[.,]|00:00,", shape):
        return Cell.CLOCK
    if re.search(
        r"[;|\t]|:00,.*0|:00 +(?:0{1,3}|0+[.,]0+)(?: +[-0]|$)|0,0|\.0+ .*\.0+ ",
        re.sub(r"(:00:00),000(?!0)", r"\1", shape),
    ):
        return Cell.WORD
    words = words_in(shape)
    by_month = any(map(month_of, words)) and (len(re.findall("0+", shape)) > 1 or len(words) == 1)
    if (by_month or _DATE.fullmatch(shape)) and all(map(belongs_in_date, words)) and "=" not in shape:
        return Cell.DATE
    return Cell.TOKEN if shape.startswith("#") and shape.endswith("!") else Cell.WORD


def usual_class(cells: Sequence[str]) -> Cell:
    """Of a column. Blanks and tokens count only where there is nothing else."""
    counts = Counter(map(classify, cells))
    solid = [(count, kind) for kind, count in counts.items() if kind not in (Cell.EMPTY, Cell.TOKEN)]
    if solid:
        return max(solid, key=lambda pair: (pair[0], pair[1] is not Cell.WORD))[1]
    return Cell.TOKEN if Cell.TOKEN in counts else Cell.EMPTY


def to_number(cell: str, decimal: str) -> float:
    """NaN if it is none. `decimal` matters only where the cell can be read both ways, as 1,013 can."""
    text = (
        (cell if cell.isascii() else unicodedata.normalize("NFKC", cell.translate(_TIDY))).strip().lstrip("'")
    )
    match = _NUMBER.fullmatch(_ACCOUNTANTS_MINUS.sub(r"-\1\2", text) if text.endswith((")", "-")) else text)
    if match is None:
        return math.nan
    digits, suffix = match[1].strip(), match[2]
    if suffix.lower() not in _SUFFIXES and not ((unit := find_speed_unit(suffix)) and unit[1][0] == suffix):
        return math.nan
    grouped = _GROUPED.fullmatch(digits)
    if grouped and (grouped[1] != decimal or not digits.partition(decimal)[2].isdigit()):
        digits = digits.replace(grouped[1], "")
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        return math.nan
    return number if abs(number) < 1e100 else math.nan


def decimal_marks(columns: Sequence[Sequence[str]], separator: str) -> tuple[Decimal, list[Decimal]]:
    """The table's decimal mark, and each column's, from a sample of their cells."""
    texts = ["\n".join(column) for column in columns]
    own = [_sure_mark(text) for text in texts]
    usual: Decimal = "," if own.count(",") > own.count(".") else "."
    if (
        not any(own)
        and any(
            re.search(r"^-?\d+,\d{3}$", text, re.MULTILINE)
            and not all(map(_THOUSAND_OR_SO.fullmatch, column))
            for text, column in zip(texts, columns, strict=True)
        )
    ) or (separator == ";" and own.count(",") == own.count(".") > 0):
        usual = ","
    return usual, [mark or usual for mark in own]


def _sure_mark(text: str) -> Decimal | None:
    if "," not in text:
        return "." if "." in text and _SURELY_DECIMAL["."].search(text) else None
    commas, points = (len(_SURELY_DECIMAL[mark].findall(text)) for mark in ",.")
    return None if commas == points == 0 else "," if commas > points else "."
