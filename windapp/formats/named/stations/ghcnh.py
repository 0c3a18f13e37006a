"""NOAA's Global Historical Climatology Network, hourly (GHCNh)."""

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import among, column, located, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.named.stations.isd import ERRONEOUS
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts, TimePart

_COLUMNS = {
    "wind_speed": column(Kind.SPEED, "m/s", None, 999.9),
    "wind_direction": column(Kind.DIRECTION, "°", None, 0, 999),
    "wind_gust": column(Kind.GUST, "m/s", None, 999.9, parent="wind_speed"),
    "temperature": column(Kind.TEMPERATURE, "°C"),
    "relative_humidity": column(Kind.HUMIDITY, "%"),
    "station_level_pressure": column(Kind.PRESSURE, "hPa"),
    "sea_level_pressure": column(Kind.SEA_LEVEL_PRESSURE, "hPa"),
}
_PARTS: dict[TimePart, str] = {
    "year": "Year",
    "month": "Month",
    "day": "Day",
    "hour": "Hour",
    "minute": "Minute",
}
_QUALITY = "wind_speed_Quality_Code"


def _read(file: InputFile, options: ReadOptions) -> Reading:
    names = headers.cells(file.first_line)
    place = [
        headers.first_of(names, name) for name in ("(station_)?name", "latitude", "longitude", "elevation")
    ]
    station = headers.first_of(names, "station(_id)?")
    facts = Facts(
        "NOAA GHCNh",
        header_line=0,
        time={"stamp": "DATE"} if "DATE" in names else _PARTS,
        utc_offset_h=0,
        columns=_COLUMNS,
        only=True,
        texts=(_QUALITY, *filter(None, place)),
        station=(station,) if station else (),
    )
    reading = located(read_by_facts(file, options, facts), place)
    rejected = {"wind_speed": among(reading.texts[_QUALITY], ERRONEOUS)} if _QUALITY in reading.texts else {}
    return marked(reading, spot=True, rejected=rejected)


FORMAT = Format(
    lambda file: "wind_speed_Measurement_Code" in file.first_line or _QUALITY in file.first_line, _read
)
