"""Onset HOBOware exports. Each name carries its unit and serial numbers, and the time column its zone."""

import re

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import read_by_facts
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts, TimePart
from windapp.formats.table.words import height_of

_HEADER = r'(#"?[,;\t]"?)?Date(\W+Time)?\W+GMT ?[-+]\d'
_KINDS = {
    "Wind Speed": Kind.SPEED,
    "Gust Speed": Kind.GUST,
    "Wind Direction": Kind.DIRECTION,
    "Temp": Kind.TEMPERATURE,
    "Temperature": Kind.TEMPERATURE,
    "RH": Kind.HUMIDITY,
    "Pressure": Kind.PRESSURE,
}


def _column(name: str) -> ColumnFacts | None:
    match = re.match(r"([^,(]+), ([^(]*)", name)
    kind = _KINDS.get(match[1]) if match else None
    if match is None or kind is None:
        return None
    height_m = height_of(headers.search(r"LBL:.*?(\d+(?:\.\d+)? ?(?:m|ft))\b", name))
    # The degree sign is often written as ø.
    return ColumnFacts(kind, "°" if kind is Kind.DIRECTION else None, match[2].strip(), height_m)


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, _HEADER, "HOBO")
    separator = headers.separator_of(file.head[line])
    names = [name if name != "#" else "row" for name in headers.cells(file.head[line], separator)]
    zoned = headers.first_of(names, ".*GMT.*") or ""
    time: dict[TimePart, str] = {"stamp": "Date", "clock": zoned} if "Date" in names else {"stamp": zoned}
    facts = Facts(
        "HOBO",
        separator=separator,
        names=tuple(names),
        data_line=line + 1,
        time=time,
        usual_date_order="mdy",
        utc_offset_h=headers.utc_offset(zoned.partition("GMT")[2]),
        stamps="end",
        columns=_column,
        only=True,
        station=(),
        site=headers.site(headers.search(r'Plot Title:\s*([^",;\t]*)', file.first_line)),
    )
    return read_by_facts(file, options, facts)


FORMAT = Format(
    lambda file: headers.starts_with(file, _HEADER, 3) and re.search("Wind Speed, ", "".join(file.head[:3])),
    _read,
)
