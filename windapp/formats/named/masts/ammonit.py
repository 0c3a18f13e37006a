"""Ammonit Meteo-40 and Meteo-42 CSV. Units and heights are in a block of sections after the table."""

import re

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import read_by_facts, statistic
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

_QUANTITIES = {
    "wind_speed": (Kind.SPEED, "m/s"),
    "wind_direction": (Kind.DIRECTION, "°"),
    "temperature": (Kind.TEMPERATURE, None),
    "air_pressure": (Kind.PRESSURE, None),
    "humidity": (Kind.HUMIDITY, "%"),
}


def _sections(file: InputFile) -> dict[str, dict[str, str]]:
    text = file.decoded.utf8
    start = re.search(rb'\n"?\[', text)
    lines = text[start.start() :].decode("utf-8", "replace").splitlines() if start else []
    return {
        block[0].strip('[]",\t '): headers.values_by_key(block[1:]) for block in headers.blocks(lines, r"\[")
    }


def _column(name: str, sections: dict[str, dict[str, str]]) -> ColumnFacts | None:
    match = re.fullmatch(r"((.*);(\w+));(\w+)( \((.*)\))?", name)
    if match is None or match[4] == "Count":
        return None  # also the raw electrical channels
    quantity, usual_unit = _QUANTITIES.get(match[3], (Kind.OTHER, None))
    if quantity not in (Kind.SPEED, Kind.DIRECTION) and match[4] != "Avg":
        return None
    section = sections.get(match[1], {})
    height_m = headers.height(section.get("sensor_height")) or headers.height(
        headers.search(r"(\d+(?:\.\d+)?) ?m\b", match[2])
    )
    unit = section.get("unit") or match[6] or usual_unit
    return statistic(quantity, match[4], unit, height_m, f"{match[1]};Avg{match[5] or ''}")


def _read(file: InputFile, options: ReadOptions) -> Reading:
    sections = _sections(file)
    system = sections.get("System", {})
    separator = re.search(r"[,;\t]", file.first_line)
    facts = Facts(
        "Ammonit",
        separator=separator[0] if separator else None,
        header_line=0,
        end=r'"?\[',
        utc_offset_h=headers.utc_offset(system.get("timezone")),
        stamps="start",
        columns=lambda name: _column(name, sections),
        only=True,
        station=(),
        site=headers.site(
            system.get("name"), system.get("latitude"), system.get("longitude"), system.get("altitude")
        ),
    )
    return read_by_facts(file, options, facts)


FORMAT = Format(
    lambda file: headers.starts_with(file, "date/?time") and ";wind_speed;" in file.first_line, _read
)
