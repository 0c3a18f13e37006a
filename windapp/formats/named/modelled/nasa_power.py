"""NASA POWER point data, hourly or daily, with or without the header block."""

import re

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, column, noted, read_by_facts
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts, TimePart

_TABLE = r"(LAT\W+LON\W+)?YEAR\W+(MO\W+DY|DOY)\b"
_TIME: dict[TimePart, str] = {"year": "YEAR", "month": "MO", "day": "DY", "day_of_year": "DOY", "hour": "HR"}
_QUANTITIES = {
    "WS": (Kind.SPEED, "m/s"),
    "WD": (Kind.DIRECTION, "°"),
    "T": (Kind.TEMPERATURE, "°C"),
    "RH": (Kind.HUMIDITY, "%"),
}
_OTHERS = {"WSC": column(Kind.SPEED, "m/s"), "PS": column(Kind.PRESSURE, "kPa")}


def _column(name: str) -> ColumnFacts | None:
    if match := re.fullmatch(r"(WS|WD|T|RH)(\d{1,3})M", name):
        return column(*_QUANTITIES[match[1]], float(match[2]))
    return None if re.fullmatch(r"[UV]\d+M|LAT|LON", name) else _OTHERS.get(name, OTHER)


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.find_line(file, _TABLE)
    if line is None:
        raise WindappError(
            f"{file.name} is from NASA POWER, but has no hourly or daily table. Download hourly data."
        )
    text, names = "\n".join(file.head[:line]), headers.cells(file.head[line])
    site = headers.site(
        "",
        headers.search(r"Latitude\s+(-?[\d.]+)", text),
        headers.search(r"Longitude\s+(-?[\d.]+)", text),
        headers.search(r"Elevation from.*=\s*(-?[\d.]+)", text),
    )
    clock = headers.search(r"\bin (UTC|LST)\b", text).upper()
    solar = round(site.longitude / 15) if clock == "LST" and site.longitude is not None else None
    facts = Facts(
        "NASA POWER",
        header_line=line,
        time={part: name for part, name in _TIME.items() if name in names},
        utc_offset_h=0 if clock == "UTC" else solar,
        stamps="start",
        columns=_column,
        missing=(-999, -99),
        speed_unit="m/s",
        site=site,
    )
    reading = read_by_facts(file, options, facts)
    if clock == "LST" and "HR" in names:
        return noted(reading, Note("The times are local solar time, which can differ from the civil zone."))
    return reading


def _matches(file: InputFile) -> bool:
    bare = headers.starts_with(file, _TABLE) and re.search(r"\bWS\d+M\b", file.first_line)
    return bool(bare) or headers.starts_with(file, "-BEGIN HEADER-|NASA/POWER", 2)


FORMAT = Format(_matches, _read)
