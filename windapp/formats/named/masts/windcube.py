"""WindCube lidar statistics (.sta), versions 1 and 2."""

import re
from dataclasses import replace

import numpy as np

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, column, read_by_facts, statistic
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

_NAME = "WindCube"
_WEATHER = {
    "Ext Temp": column(Kind.TEMPERATURE, "°C"),
    "Pressure": column(Kind.PRESSURE, "hPa"),
    "Rel Humidity": column(Kind.HUMIDITY, "%"),
}
_VERSION_1 = {"Vhm": "avg", "dVh": "sd", "VhMax": "max", "VhMin": "min"}


def _column(name: str, altitudes: list[float | None]) -> ColumnFacts | None:
    if match := re.fullmatch(r"([\d.]+)m Wind Speed(?: (Dispersion|min|max))? \((.*)\)", name):
        word = "sd" if match[2] == "Dispersion" else match[2] or "avg"
        mean = f"{match[1]}m Wind Speed ({match[3]})"
        return statistic(Kind.SPEED, word, match[3], headers.height(match[1]), mean)
    if match := re.match(r"([\d.]+)m Wind Direction", name):
        return column(Kind.DIRECTION, "°", headers.height(match[1]))
    if match := re.fullmatch(r"(Vhm|dVh|VhMax|VhMin|Azim) ?(?:\(.*\))? ?(\d\d?)", name):
        height_m = dict(enumerate(altitudes, 1)).get(int(match[2]))
        if match[1] == "Azim":
            return column(Kind.DIRECTION, "°", height_m)
        return statistic(Kind.SPEED, _VERSION_1[match[1]], "m/s", height_m, f"Vhm{match[2]}")
    if re.search(r"Avail|m Z-wind \(", name):
        return OTHER
    return _WEATHER.get(name.partition(" (")[0])


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, r"(Timestamp[^\t=]*|Date)[\t,;]", _NAME)
    above = headers.values_by_key(file.head[:line])
    gates = above.get("altitudes(m)") or above.get("altitudes (m)", "")
    altitudes = [headers.height(gate) for gate in re.findall(r"[\d.]+", gates)]
    position = above.get("gps location") or above.get("gps localisation", "")
    north = headers.search(r"(-?\d[^NS]{0,20}[NS])", position)
    east = headers.search(r"[NS]\D*?(-?\d[^EW]{0,20}[EW])", position)
    if not north:
        north, east = (
            headers.search(r"Lat:\s*([-\d.]+)", position),
            headers.search(r"Long:\s*([-\d.]+)", position),
        )
    facts = Facts(
        _NAME,
        header_line=line,
        date_order="dmy" if file.head[line].startswith("Date") else None,
        utc_offset_h=headers.utc_offset(above.get("timezone")),
        stamps="start" if "beginning" in file.head[line][:50] else "end",
        columns=lambda name: _column(name, altitudes),
        only=True,
        station=(),
        site=headers.site(above.get("location") or above.get("localisation"), north, east),
    )
    reading = read_by_facts(file, options, facts)
    # With no weather sensor fitted, the columns are filled with zeros.
    weather = (Kind.TEMPERATURE, Kind.PRESSURE, Kind.HUMIDITY)
    fitted = (
        channel
        for channel in reading.channels
        if channel.kind not in weather
        or np.any(np.abs(channel.kind.units[channel.unit].from_si(channel.values)) > 1e-9)
    )
    return replace(reading, channels=tuple(fitted))


FORMAT = Format(lambda file: headers.starts_with(file, r"Header(Size|Length)=\d"), _read)
