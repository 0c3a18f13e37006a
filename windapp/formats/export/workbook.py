"""Tables as an Excel workbook: a sheet each, after a sheet of contents. Text is always written as text."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, BinaryIO

import xlsxwriter

from windapp.base.progress import checkpoint

Value = float | str | None

_CONTENTS = "Contents"
_LONGEST_NAME = 31
_FORBIDDEN_IN_NAME = re.compile(r"[\[\]:*?/\\\s]+")
_HEADER_ROW = 3
_WIDEST_COLUMN = 70  # characters
_HEADER = {"bold": True, "bg_color": "#EEF3F8", "bottom": 1, "text_wrap": True, "valign": "bottom"}


@dataclass(frozen=True)
class Worksheet:
    title: str
    group: str  # whose it is, and of which section
    note: str
    headers: tuple[str, ...]
    digits: tuple[int, ...]  # shown after the point; negative for significant digits
    rows: tuple[tuple[Value, ...], ...]


def write_workbook(
    file: BinaryIO, title: str, facts: Sequence[tuple[str, str]], sheets: Sequence[Worksheet]
) -> None:
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    book.set_properties({"title": title})
    formats = _Formats(book)
    contents = book.add_worksheet(_CONTENTS)
    contents.set_column(0, 0, 32)
    contents.set_column(1, 2, 60)
    contents.write_string(0, 0, title, formats.of(bold=True, font_size=14))
    for row, fact in enumerate(facts, start=1):
        for column, text in enumerate(fact):
            _write(contents, row, column, text, formats.of())
    first = len(facts) + 3
    contents.write_row(first - 1, 0, ("Sheet", "Table", "Section"), formats.of(**_HEADER))
    for row, (sheet, name) in enumerate(zip(sheets, _names(sheets), strict=True), start=first):
        checkpoint()
        _fill(book.add_worksheet(name), sheet, formats)
        quoted = name.replace("'", "''")
        contents.write_url(row, 0, f"internal:'{quoted}'!A1", string=name)
        _write(contents, row, 1, sheet.title, formats.of())
        _write(contents, row, 2, sheet.group, formats.of())
    book.close()


class _Formats:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._known: dict[object, Any] = {}

    def of(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._known:
            self._known[key] = self._book.add_format(properties)
        return self._known[key]

    def number(self, value: float, digits: int) -> Any:
        if isinstance(value, Integral):
            digits = 0
        elif digits < 0:
            digits = max(0, -digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
        pattern = "0.00E+00" if digits > 8 else f"#,##0.{'0' * digits}".rstrip(".")
        return self.of(num_format=pattern, valign="top")


def _names(sheets: Sequence[Worksheet]) -> list[str]:
    """Excel allows 31 characters, counted in UTF-16. The number keeps each name unique."""
    names = []
    for number, sheet in enumerate(sheets, start=1):
        name = f"{number} {_FORBIDDEN_IN_NAME.sub(' ', sheet.title)}"
        names.append(name.encode("utf-16-le")[: 2 * _LONGEST_NAME].decode("utf-16-le", "ignore").rstrip(" '"))
    return names


def _fill(page: Any, sheet: Worksheet, formats: _Formats) -> None:
    _write(page, 0, 0, sheet.title, formats.of(bold=True, font_size=12))
    _write(page, 1, 0, sheet.note, formats.of(font_color="#5B6673"))
    _write(page, 2, 0, sheet.group, formats.of(font_color="#5B6673"))
    page.freeze_panes(_HEADER_ROW + 1, 1)
    for column, (header, digits) in enumerate(zip(sheet.headers, sheet.digits, strict=True)):
        values = [row[column] for row in sheet.rows]
        texts = [value for value in values if isinstance(value, str)]
        longest = max([10, len(header) // 2 + 2, *map(len, header.split()), *map(len, texts)])
        page.set_column(column, column, min(longest + 2, _WIDEST_COLUMN))
        _write(page, _HEADER_ROW, column, header, formats.of(**_HEADER, align="left" if texts else "right"))
        for row, value in enumerate(values, start=_HEADER_ROW + 1):
            if isinstance(value, str):
                _write(page, row, column, value, formats.of(num_format="@", text_wrap=True, valign="top"))
            elif value is not None and math.isfinite(value):
                page.write_number(row, column, value, formats.number(value, digits))


def _write(page: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text markup, and write it unescaped.
        page.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    elif text:
        page.write_string(row, column, text, style)
