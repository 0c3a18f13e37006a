"""Open-Meteo CSV: a table of sites, then one table for each step that was asked for."""

import re
from dataclasses import replace

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, read_by_facts
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

_TABLE = r"(location_id\W+)?time\W"
_KINDS = {
    "windspeed": Kind.SPEED,
    "winddirection": Kind.DIRECTION,
    "windgusts": Kind.GUST,
    "temperature": Kind.TEMPERATURE,
    "relativehumidity": Kind.HUMIDITY,
    "surfacepressure": Kind.PRESSURE,
    "pressuremsl": Kind.SEA_LEVEL_PRESSURE,
}
_UNITS = {"mp/h": "mph", "kn": "knots"}


def _column(name: str) -> ColumnFacts:
    match = re.fullmatch(r"([a-z_]+?)(?:_(\d{1,3})m(_\w+)?)? \((.*)\)", name)
    kind = _KINDS.get(match[1].replace("_", "")) if match else None
    if (
        match is None
        or kind is None
        or (kind is not Kind.GUST and re.match("_(max|min|spread)", match[3] or ""))
    ):
        return OTHER
    return ColumnFacts(kind, _UNITS.get(match[4]), match[4], headers.height(match[2]))


def _read(file: InputFile, options: ReadOptions) -> Reading:
    tables = [number for number, text in enumerate(file.head) if re.match(_TABLE, text)]
    windy = [
        n for n in tables if any(_column(name).kind is Kind.SPEED for name in headers.cells(file.head[n]))
    ]
    if not windy:
        raise WindappError(
            f"{file.name} is from Open-Meteo, but has no mean wind speed. Download hourly wind speeds."
        )
    # The present conditions, where they were asked for, come first as a table of one row.
    line = next((n for n in windy if headers.line_at(file, n + 2).strip(",; ")), windy[0])
    keys = headers.cells(file.first_line)
    sites = [dict(zip(keys, headers.cells(text), strict=False)) for text in file.head[1 : tables[0]]] or [{}]
    several = "location_id" in keys
    facts = Facts(
        "Open-Meteo",
        header_line=line,
        end=_TABLE,
        time={"stamp": "time"},
        stamps="start",
        columns=_column,
        station=("location_id",) if several else (),
    )
    reading = read_by_facts(file, options, facts)
    stated = next(
        (site for site in sites if several and site.get("location_id") == reading.station), sites[0]
    )
    seconds = headers.number(stated.get("utc_offset_seconds"))
    in_unix_time = re.match(r"(\d+[,;])?\d{9,10}\b", headers.line_at(file, line + 1))
    zone = headers.standard_offset(stated.get("timezone", ""), reading.times)
    return replace(
        reading,
        utc_offset_h=0 if in_unix_time else None if seconds is None else headers.utc_offset(seconds / 3600),
        site=headers.site("", stated.get("latitude"), stated.get("longitude"), stated.get("elevation"), zone),
    )


FORMAT = Format(
    lambda file: headers.starts_with(file, r"(location_id\W+)?latitude\W+longitude\W+elevation\W+utc_offset"),
    _read,
)
