"""Results as plain text or strict JSON."""

import json
import math
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

from windapp.pages.content import Figure, Table
from windapp.pages.text import cell_text, label_with_unit, quantity_text

_WIDTH = 100


def print_json(result: Mapping[str, Any]) -> None:
    print(json.dumps(_strict(result), indent=2, allow_nan=False))


def _strict(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    plain = value.item() if hasattr(value, "item") else value
    return None if isinstance(plain, float) and not math.isfinite(plain) else plain


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(textwrap.fill(note, _WIDTH, initial_indent="* ", subsequent_indent="  "))


def print_figures(*figures: Figure) -> None:
    for figure in figures:
        print(f"{figure.label}: {quantity_text(figure.value, figure.unit, figure.digits)}")


def print_table(table: Table) -> None:
    header = [label_with_unit(column.label, column.unit) for column in table.columns]
    lines = [
        [cell_text(c, column.digits) for c, column in zip(row.cells, table.columns, strict=False)]
        for row in table.rows
    ]
    widths = [max(len(line[i]) for line in (header, *lines) if i < len(line)) for i in range(len(header))]
    worded = {i for row in table.rows for i, cell in enumerate(row.cells) if isinstance(cell, str)}
    print(f"\n{table.title}")
    for line, reason in zip((header, *lines), ("", *(row.reason for row in table.rows)), strict=True):
        cells = (
            text.ljust(widths[i]) if i in worded else text.rjust(widths[i]) for i, text in enumerate(line)
        )
        print("  ".join((*cells, reason)).rstrip())
