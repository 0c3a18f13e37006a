"""ZX (ZephIR) lidar CSV."""

import re

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, column, read_by_facts, statistic
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

_NAME = "ZX lidar"
_WEATHER = {
    "Met Air Temp.": column(Kind.TEMPERATURE, "°C"),
    "Met Pressure": column(Kind.PRESSURE, "hPa"),
    "Met Humidity": column(Kind.HUMIDITY, "%"),
    "Met Wind Speed": OTHER,  # the small station on the unit, not a height of the profile
    "Met Wind Direction": OTHER,
}


def _column(name: str) -> ColumnFacts | None:
    if match := re.fullmatch(r"Horizontal Wind Speed ?(Min|Max|Std|)[^(]*\((.*)\) at ([\d.,]+)m", name):
        mean = f"Horizontal Wind Speed ({match[2]}) at {match[3]}m"
        return statistic(Kind.SPEED, match[1], match[2], headers.height(match[3]), mean)
    if match := re.fullmatch(r"Wind Direction \(deg\) at ([\d.,]+)m", name):
        return column(Kind.DIRECTION, "°", headers.height(match[1]))
    if name.startswith(("Vertical Wind Speed", "Packets in Average")):
        return OTHER
    return _WEATHER.get(name.partition(" (")[0])


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, ".{0,40}Time and Date", _NAME)
    first_row = dict(zip(*(headers.cells(headers.line_at(file, line + n)) for n in (0, 1)), strict=False))
    north, _, east = first_row.get("GPS", "").partition(" ")
    facts = Facts(
        _NAME,
        header_line=line,
        time={"stamp": "Time and Date"},
        date_order="dmy",
        utc_offset_h=headers.utc_offset(headers.search(r"Time sync:([^,;\t]*)", file.first_line)),
        stamps="end" if "indicate the end" in file.first_line else "start",
        columns=_column,
        only=True,
        missing=(9998, 9999),
        station=(),
        site=headers.site("", north, east),
    )
    return read_by_facts(file, options, facts)


FORMAT = Format(lambda file: headers.starts_with(file, "CSV Converter"), _read)
