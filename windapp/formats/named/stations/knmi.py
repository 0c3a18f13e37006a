"""KNMI's hourly (uurgeg) and daily (etmgeg) station files. The header is the last line of the preamble."""

import re
from dataclasses import replace

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import column, read_by_facts
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts

_HEADER = r'#? *STN[" ]*[,;\t][" ]*YYYYMMDD'
_PREAMBLE_LINES = 200
_COLUMNS = {
    **dict.fromkeys(("FH", "FF", "FG"), column(Kind.SPEED, "0.1 m/s")),
    **dict.fromkeys(("DD", "DDVEC"), column(Kind.DIRECTION, "°", None, 0, 990)),
    "FX": column(Kind.GUST, "0.1 m/s", parent="FH"),
    "FXX": column(Kind.GUST, "0.1 m/s", parent="FG"),
    **dict.fromkeys(("T", "TG"), column(Kind.TEMPERATURE, "0.1 °C", 1.5)),
    **dict.fromkeys(("U", "UG"), column(Kind.HUMIDITY, "%", 1.5)),
    **dict.fromkeys(("P", "PG"), column(Kind.SEA_LEVEL_PRESSURE, "0.1 hPa")),
}


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, _HEADER, "KNMI")
    hour = headers.first_of(headers.cells(file.head[line]), "HH?")
    facts = Facts(
        "KNMI",
        header_line=line,
        time={"stamp": "YYYYMMDD", "hour": hour} if hour else {"stamp": "YYYYMMDD"},
        utc_offset_h=0,
        stamps="end" if hour else "start",
        columns=_COLUMNS,
        only=True,
        station=("STN",),
    )
    reading = read_by_facts(file, options, facts)
    listing = rf"(?m)^#? *{re.escape(reading.station or '')}:? +(-?[\d.]+) +([\d.]+) +(-?[\d.]+) +(.*)"
    place = re.search(listing, "\n".join(file.head[:line]))
    east, north, elevation, name = place.groups() if place else ("",) * 4
    return replace(reading, site=headers.site(name, north, east, elevation, 1))


FORMAT = Format(lambda file: headers.starts_with(file, _HEADER, _PREAMBLE_LINES), _read)
