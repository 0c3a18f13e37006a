"""Airport reports from the Iowa Environmental Mesonet's ASOS archive."""

import re

from windapp.base.notes import warning
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import column, located, noted, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts

_HEADER = r"station\W+(station_name\W+)?(lat\W+lon\W+)?valid\b.*\b(sknt|sped)\b"
_COLUMNS = {
    "sknt": column(Kind.SPEED, "knots"),
    "sped": column(Kind.SPEED, "mph"),
    "drct": column(Kind.DIRECTION, "°", None, 0),
    "gust": column(Kind.GUST, "knots"),
    "gust_sknt": column(Kind.GUST, "knots"),
    "gust_mph": column(Kind.GUST, "mph"),
    "tmpf": column(Kind.TEMPERATURE, "°F"),
    "tmpc": column(Kind.TEMPERATURE, "°C"),
    "relh": column(Kind.HUMIDITY, "%"),
    "alti": column(Kind.SEA_LEVEL_PRESSURE, "inHg"),
    "mslp": column(Kind.SEA_LEVEL_PRESSURE, "hPa"),
}
_PLACE = ("station_name", "lat", "lon", "elevation")


def _in_utc(rows: list[str]) -> bool:
    """Another zone can be asked for. The reports' own times, where they are included, tell."""
    pairs = (re.search(r"\d (\d\d):(\d\d)\b.*? \d\d(\d{4})Z", row[:1000]) for row in rows)
    agree = [pair[1] + pair[2] == pair[3] for pair in pairs if pair]
    return sum(agree) >= len(agree) / 2


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, _HEADER, "Iowa Mesonet")
    names = headers.cells(file.head[line])
    stamp = headers.first_of(names, "valid.*") or "valid"
    in_utc = stamp in ("valid", "valid(UTC)") and _in_utc(file.head[line + 1 : line + 50])
    facts = Facts(
        "Iowa Mesonet ASOS",
        header_line=line,
        time={"stamp": stamp},
        utc_offset_h=0 if in_utc else None,
        columns={name: facts for name, facts in _COLUMNS.items() if name != "sped" or "sknt" not in names},
        only=True,
        texts=_PLACE,
        station=(names[0],),
    )
    reading = located(read_by_facts(file, options, facts), _PLACE)
    if not in_utc:
        reading = noted(reading, warning("The times are on a local clock, which may include summer time."))
    return marked(reading, spot=True)


FORMAT = Format(lambda file: headers.starts_with(file, _HEADER, 12), _read)
