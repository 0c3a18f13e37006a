"""A table as CSV: UTF-8, commas and decimal points, with text that cannot become a formula."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from typing import BinaryIO

from windapp.base.spreadsheet import as_text


def write_rows(file: BinaryIO, rows: Iterable[Sequence[float | str | None]]) -> None:
    text = io.StringIO(newline="")
    # Text is always quoted: a spreadsheet that splits at semicolons would find a formula in "a;=1+1".
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_field(cell) for cell in row] for row in rows)
    # Without the byte order mark, Excel reads accents and units in the system's code page.
    file.write(text.getvalue().encode("utf-8-sig", "replace"))


def _field(cell: float | str | None) -> float | str:
    if isinstance(cell, str):
        return as_text(cell)
    if cell is None or not math.isfinite(cell):
        return ""
    return int(cell) if float(cell).is_integer() else float(f"{cell:.12g}")
