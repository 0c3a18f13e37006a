"""Environment and Climate Change Canada's hourly climate data, in English or French."""

import re

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import NOMINAL_HEIGHT, column, located, noted, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

_HEADER = r".*Date/(Time|Heure).*\(10s deg\)"
_COLUMNS = {
    r"(Wind Spd|Vit\. du vent) \(km/h\)": column(Kind.SPEED, "km/h", 10),
    r".*\(10s deg\)": column(Kind.DIRECTION, "10°", 10, 0),
    r"Temp \(.*C\)": column(Kind.TEMPERATURE, "°C"),
    r"(Rel Hum|Hum\. rel\.?) \(%\)": column(Kind.HUMIDITY, "%"),
    r"(Stn Press|Pression .* station) \(kPa\)": column(Kind.PRESSURE, "kPa"),
}
_PLACE = ("Station Name|Nom de la Station", "Latitude.*", "Longitude.*", "Elevation|Altitude")


def _column(name: str) -> ColumnFacts | None:
    return next((facts for pattern, facts in _COLUMNS.items() if re.fullmatch(pattern, name)), None)


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, _HEADER, "Environment Canada")
    names, above = headers.cells(file.head[line]), headers.values_by_key(file.head[:line])
    stamp = headers.first_of(names, r"Date/\w+ \((LST|HNL)\)", "Date/.*") or ""
    station = headers.first_of(names, "Climate ID|ID climatologique")
    place = [headers.first_of(names, pattern) for pattern in _PLACE]
    title, *position = (above.get(headers.first_of(above, pattern) or "") for pattern in _PLACE)
    facts = Facts(
        "Environment Canada",
        header_line=line,
        time={"stamp": stamp},
        utc_offset_h=0 if "UTC" in stamp else None,
        columns=_column,
        only=True,
        texts=tuple(filter(None, place)),
        needs_speed=False,  # a download has a file for every month, measured or not
        station=(station,) if station else (),
        site=headers.site(title, position[0], position[1], position[2]),
    )
    reading = noted(read_by_facts(file, options, facts), NOMINAL_HEIGHT)
    reading = located(reading, place) if place[1] else reading
    return marked(
        reading,
        spot=True,
        local="UTC" not in stamp,
        station=reading.station or above.get("climate identifier"),
    )


FORMAT = Format(
    lambda file: (
        any("(10s deg)" in line for line in file.head[:30]) and headers.starts_with(file, _HEADER, 30)
    ),
    _read,
)
