"""ERA5 and MERRA-2 as CSV: no fixed layout, but the wind is in pairs such as u100 and v100."""

import re

import numpy as np

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import read_by_facts, with_humidity
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

WEATHER = {
    "t2m": ColumnFacts(Kind.TEMPERATURE, height_m=2),
    "t10m": ColumnFacts(Kind.TEMPERATURE, height_m=10),
    "d2m": ColumnFacts(Kind.TEMPERATURE, height_m=2),
    "sp": ColumnFacts(Kind.PRESSURE),
    "ps": ColumnFacts(Kind.PRESSURE),
    "msl": ColumnFacts(Kind.SEA_LEVEL_PRESSURE),
    "slp": ColumnFacts(Kind.SEA_LEVEL_PRESSURE),
    "i10fg": ColumnFacts(Kind.GUST, "m/s", height_m=10),
    "fg10": ColumnFacts(Kind.GUST, "m/s", height_m=10),
}


def on_half_hours(reading: Reading) -> bool:
    """Hourly means are stamped at their middle by MERRA-2 and some other models."""
    return reading.times is not None and bool(np.all(reading.times.view(np.int64) % 3600 == 1800))


def _matches(file: InputFile) -> bool:
    names = [name.lower() for name in headers.cells(file.first_line)]
    has_pair = any(re.fullmatch("u(2|10|50|100)m?", name) and f"v{name[1:]}" in names for name in names)
    return has_pair and headers.first_of(names, "(valid_)?time|timestamp|date_?time") is not None


def _read(file: InputFile, options: ReadOptions) -> Reading:
    names = headers.cells(file.first_line)
    # Forecast products give the start of the run as "time".
    valid_time = headers.first_of(names, "valid_time")
    facts = Facts(
        "Reanalysis CSV",
        header_line=0,
        time={"stamp": valid_time} if valid_time else None,
        utc_offset_h=0,
        stamps="start",
        columns=lambda name: WEATHER.get(name.lower()),
        speed_unit="m/s",
    )
    reading = with_humidity(read_by_facts(file, options, facts), "t2m", "d2m")
    return marked(reading, centred=on_half_hours(reading))


FORMAT = Format(_matches, _read)
