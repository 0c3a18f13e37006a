"""What a table says of itself in its cells, or in the lines below it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from windapp.base.units import Kind
from windapp.formats.table import vocabulary as v
from windapp.formats.table.names import parse_name
from windapp.formats.table.preamble import Preamble, sole_speed_unit
from windapp.formats.table.remarks import Remarks, quoted
from windapp.formats.table.skipped import SkippedLines
from windapp.formats.table.words import find_speed_unit, is_unit, unit_of

_FOOTNOTES = 20
_AFTER_NUMBER = re.compile(r"^\d[\d., \u00a0]*+([^\d\n]*[^\W\d])$", re.MULTILINE)


def unit_in_cells(name: str, cells: Sequence[str], told: Remarks) -> str | None:
    """As in "12 km/h"."""
    units = [text for text in _AFTER_NUMBER.findall("\n".join(cells)) if is_unit(text)]
    if len(speeds := {unit_of(Kind.SPEED, text) for text in units} - {None}) > 1:
        told.doubt(
            f"The cells of {quoted(name)} are in {len(speeds)} different units, but all were read as "
            f"{units[0]}. Convert them to one unit, or split the file where the unit changes."
        )
    return units[0] if units and 2 * len(units) > sum(cell[:1].isdigit() for cell in cells) else None


def with_statements(preamble: Preamble, remarks: Sequence[str], skipped: SkippedLines) -> Preamble:
    """`remarks` are the texts of the first row, where columns may name the quantity and the unit."""
    notes = [line.text for line in skipped.listed()[-_FOOTNOTES:] if not line.text[:1].isdigit()]
    # "Highest wind: 95 km/h" says nothing of the table's unit.
    about_speed = [
        note
        for note in notes
        if parse_name(note).words & (v.WIND | v.SPEED)
        and (found := find_speed_unit(note))
        and not note[: found[1].start()].rstrip(" ,;\t")[-1:].isdigit()
    ]
    unit = sole_speed_unit(filter(is_unit, remarks)) or preamble.speed_unit or sole_speed_unit(about_speed)
    names_speed = any(name.kind is Kind.SPEED and name.words & v.SPEED for name in map(parse_name, remarks))
    return replace(preamble, speed_unit=unit, about_wind=preamble.about_wind or names_speed)
