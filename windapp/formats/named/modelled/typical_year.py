"""EnergyPlus weather (EPW) and TMY3. Hours run from 1 to 24, and end their interval."""

from dataclasses import replace

import numpy as np

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import NOMINAL_HEIGHT, column, noted, read_by_facts
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts

_EPW_FIELDS = {
    1: "year", 2: "month", 3: "day", 4: "hour", 5: "minute", 7: "Dry bulb temperature",
    9: "Relative humidity", 10: "Station pressure", 21: "Wind direction", 22: "Wind speed",
}  # fmt: skip
_EPW_COLUMNS = {
    "Wind speed": column(Kind.SPEED, "m/s", 10, 999),
    "Wind direction": column(Kind.DIRECTION, "°", 10, 999),
    "Dry bulb temperature": column(Kind.TEMPERATURE, "°C", None, 99.9),
    "Relative humidity": column(Kind.HUMIDITY, "%", None, 999),
    "Station pressure": column(Kind.PRESSURE, "Pa", None, 999999),
}
_TMY3_COLUMNS = {
    "Wspd (m/s)": column(Kind.SPEED, "m/s", 10),
    "Wdir (degrees)": column(Kind.DIRECTION, "°", 10, 0),
    "Dry-bulb (C)": column(Kind.TEMPERATURE, "°C"),
    "RHum (%)": column(Kind.HUMIDITY, "%"),
    "Pressure (mbar)": column(Kind.PRESSURE, "hPa"),
}
_CONVERTED_CODES_FROM_MS = 99  # converters turn 999.9 mph or knots into a speed


def _read_epw(file: InputFile, options: ReadOptions) -> Reading:
    _, city, _, _, _, _, latitude, longitude, zone, elevation, *_ = headers.cells(file.first_line) + [""] * 10
    periods = headers.table_line(file, "DATA PERIODS", "EnergyPlus weather")
    per_hour = headers.number("".join(headers.cells(file.head[periods])[2:3])) or 1
    offset = headers.utc_offset(zone)
    facts = Facts(
        "EPW",
        names=tuple(_EPW_FIELDS.get(number, f"field {number}") for number in range(1, 23)),
        data_line=periods + 1,
        time={"year": "year", "month": "month", "day": "day", "hour": "hour"},
        utc_offset_h=offset,
        stamps="end",
        columns=_EPW_COLUMNS,
        only=True,
        texts=("minute",) if per_hour > 1 else (),
        station=(),
        site=headers.site(city, latitude, longitude, elevation, offset),
    )
    reading = read_by_facts(file, options, facts)
    times = reading.times
    if times is not None and "minute" in reading.texts:
        minutes = [min(abs(headers.number(text) or 60), 60) - 60 for text in reading.texts["minute"]]
        times = times + np.array(minutes).astype("timedelta64[m]")
    channels = tuple(
        replace(channel, values=np.where(channel.values < _CONVERTED_CODES_FROM_MS, channel.values, np.nan))
        if channel.name == "Wind speed"
        else channel
        for channel in reading.channels
    )
    return noted(replace(reading, times=times, channels=channels), NOMINAL_HEIGHT)


def _read_tmy3(file: InputFile, options: ReadOptions) -> Reading:
    _, name, _, zone, latitude, longitude, elevation, *_ = headers.cells(file.first_line) + [""] * 7
    offset = headers.utc_offset(zone)
    facts = Facts(
        "TMY3",
        header_line=1,
        time={"stamp": "Date (MM/DD/YYYY)", "clock": "Time (HH:MM)"},
        usual_date_order="mdy",
        utc_offset_h=offset,
        stamps="end",
        columns=_TMY3_COLUMNS,
        only=True,
        missing=(-9900,),
        station=(),
        site=headers.site(name, latitude, longitude, elevation, offset),
    )
    return noted(read_by_facts(file, options, facts), NOMINAL_HEIGHT)


EPW = Format(
    lambda file: (
        headers.starts_with(file, r"LOCATION\W") and headers.starts_with(file, "DESIGN COND|DATA PERIODS", 10)
    ),
    _read_epw,
)
TMY3 = Format(
    lambda file: headers.find_line(file, r"Date \(MM/DD/YYYY\)\W+Time \(HH:MM\)\W+ETR", 2) == 1, _read_tmy3
)
