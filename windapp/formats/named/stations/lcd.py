"""NOAA's Local Climatological Data (LCD). The station's id tells the version, and so the units."""

import re

from windapp.base.notes import warning
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import column, located, noted, numbers, read_by_facts, with_arrays
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts

# The kind, and the unit in versions 1 and 2.
_COLUMNS = {
    "HourlyWindSpeed": (Kind.SPEED, "mph", "m/s"),
    "HourlyWindDirection": (Kind.DIRECTION, "°", "°"),
    "HourlyWindGustSpeed": (Kind.GUST, "mph", "m/s"),
    "HourlyDryBulbTemp(erature|F)": (Kind.TEMPERATURE, "°F", "°C"),
    "HourlyRelativeHumidity": (Kind.HUMIDITY, "%", "%"),
    "HourlyStationPressure": (Kind.PRESSURE, "inHg", "hPa"),
    "HourlySeaLevelPressure": (Kind.SEA_LEVEL_PRESSURE, "inHg", "hPa"),
}


def _read(file: InputFile, options: ReadOptions) -> Reading:
    names = headers.cells(file.first_line)
    found = {name: facts for pattern, facts in _COLUMNS.items() if (name := headers.first_of(names, pattern))}
    place = [
        headers.first_of(names, name) for name in ("(station_)?name", "latitude", "longitude", "elevation")
    ]
    facts = Facts(
        "NOAA LCD",
        header_line=0,
        time={"stamp": "DATE"},
        usual_date_order="mdy",
        only=True,
        texts=(*found, *filter(None, place)),  # as text, since a suspect value ends in "s"
        needs_speed=False,
        station=("STATION",) if "STATION" in names else (),
    )
    reading = located(
        read_by_facts(file, options.model_copy(update={"channel": None, "columns": ()}), facts), place
    )
    arrays = {name: numbers(reading.texts[name]) for name in found if name in reading.texts}
    speeds = next(iter(arrays.values()))
    # Version 2 can be ordered in either system; whole numbers throughout are miles an hour.
    has_fractions = bool((speeds % 1 > 0).any())
    metric = has_fractions or (
        len(speeds) < 24 and bool(re.fullmatch(r"[A-Z]{2}\w{9}", reading.station or ""))
    )
    columns = {
        name: column(kind, units[metric], None, *((0, 999) if kind is Kind.DIRECTION else ()))
        for name, (kind, *units) in found.items()
    }
    reading = with_arrays(reading, arrays, options, Facts(columns=columns))
    if options.unit is None:
        unit = "m/s, as version 2 has them" if metric else "mph, as version 1 has them"
        reading = noted(
            reading,
            warning(f"LCD files do not state their units. The speeds were read in {unit}.", assumes="unit"),
        )
    return marked(reading, spot=True, local=True)


def _matches(file: InputFile) -> bool:
    names = headers.cells(file.first_line)
    return "DATE" in names and headers.first_of(names, "HourlyWindSpeed") is not None


FORMAT = Format(_matches, _read)
