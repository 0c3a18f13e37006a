"""The US National Data Buoy Center's meteorological and continuous-wind files, old and new."""

from pathlib import PurePosixPath

import numpy as np

from windapp.base.notes import warning
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import column, noted, read_by_facts, with_humidity
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts, TimePart

_COLUMNS = {
    **dict.fromkeys(("WSPD", "SPD"), column(Kind.SPEED, "m/s", None, 99)),
    **dict.fromkeys(("WDIR", "WD", "DIR"), column(Kind.DIRECTION, "°", None, 999)),
    **dict.fromkeys(("GST", "GSP"), column(Kind.GUST, "m/s", None, 99)),
    **dict.fromkeys(("PRES", "BAR"), column(Kind.SEA_LEVEL_PRESSURE, "hPa", None, 9999)),
    **dict.fromkeys(("ATMP", "DEWP"), column(Kind.TEMPERATURE, "°C", None, 999, 99)),
}
_LONGEST_MEAN = np.timedelta64(10, "m")


def _read(file: InputFile, options: ReadOptions) -> Reading:
    names = file.first_line.lstrip("# ").replace(",", " ").split()
    time: dict[TimePart, str] = {"year": names[0], "month": "MM", "day": "DD", "hour": "hh"}
    facts = Facts(
        "NDBC",
        header_line=0,
        data_line=2 if headers.line_at(file, 1).startswith("#") else 1,
        time=time | {"minute": "mm"} if "mm" in names else time,
        utc_offset_h=0,
        columns=_COLUMNS,
        only=True,
        station=(),
    )
    reading = with_humidity(read_by_facts(file, options, facts), "ATMP", "DEWP")
    if options.height_m is None:
        reading = noted(
            reading,
            warning("A buoy's anemometer is often near 4 m. The station's page at NDBC gives its height."),
        )
    # Hourly rows are means of a few minutes, not of the hour.
    times = reading.times
    continuous = times is not None and len(times) > 1 and np.median(np.abs(np.diff(times))) <= _LONGEST_MEAN
    station = headers.search(r"^(\d{5}|[a-z]{4}\d)(?:[hc]\d{4}|\.txt)", PurePosixPath(file.name).name).upper()
    return marked(reading, spot=not continuous, stamps="end" if continuous else None, station=station or None)


FORMAT = Format(
    lambda file: headers.starts_with(
        file, r"#? ?(?-i:YY(YY)?\W+MM\W+DD\W+hh\W+(mm\W+)?(WDIR|WD|DIR)\W+W?SPD)"
    ),
    _read,
)
