"""The report's typeface, and the width of text set in it, so that layouts are fixed before drawing."""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font, LoadFlags

from windapp.base.paths import RESOURCES

# Carlito covers Latin, Greek and Cyrillic, and has the widths of Calibri, which comes with Word.
FAMILY = "Carlito"
WORD_FAMILY = "Calibri"
FALLBACK_FAMILY = "DejaVu Sans"

FOLDER = RESOURCES / "fonts"
FALLBACK_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
REGULAR = FOLDER / "Carlito-Regular.ttf"
BOLD = FOLDER / "Carlito-Bold.ttf"

_FOREIGN_WIDTH_EM = 0.75
_FIXED_POINT_ONE = 65536


def covers(text: str) -> bool:
    """Whether the report's own typeface has every letter of `text`."""
    widths = _widths_em(False)
    return all(letter in widths or letter.isspace() for letter in text)


def text_width(text: str, size: float, bold: bool = False) -> float:
    """Of the longest line, in points."""
    return size * _width_em(text, bold)


def wrapped(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """The lines that `text` takes in a column."""
    lines: list[str] = []
    for paragraph in with_long_words_broken(text, width, size, bold).split("\n"):
        first, *words = paragraph.split(" ")
        lines.append(first)
        for word in words:
            if text_width(f"{lines[-1]} {word}", size, bold) <= width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    return lines


def with_long_words_broken(text: str, width: float, size: float, bold: bool = False) -> str:
    """`text` with a line break inside each word that is wider than the column, such as a file name."""
    if text_width(text, size, bold) <= width:
        return text
    letters, used = [], 0.0
    for letter in text:
        step = text_width(letter, size, bold)
        if letter in " \n":
            used = 0.0
        elif used and used + step > width + 0.01:
            letters.append("\n")
            used = step
        else:
            used += step
        letters.append(letter)
    return "".join(letters)


@lru_cache(maxsize=8192)
def _width_em(text: str, bold: bool) -> float:
    widths = _widths_em(bold)
    return max(
        sum(widths[letter] if letter in widths else _foreign_width_em(letter) for letter in line)
        for line in text.split("\n")
    )


def _foreign_width_em(letter: str) -> float:
    return 1.0 if unicodedata.east_asian_width(letter) in "WF" else _FOREIGN_WIDTH_EM


@cache
def _widths_em(bold: bool) -> dict[str, float]:
    font = FT2Font(str(BOLD if bold else REGULAR))
    font.set_size(1, 72)  # one pixel to the em
    return {
        chr(code): font.load_glyph(glyph, LoadFlags.NO_HINTING).linearHoriAdvance / _FIXED_POINT_ONE
        for code, glyph in font.get_charmap().items()
    }
