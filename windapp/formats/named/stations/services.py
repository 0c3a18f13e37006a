"""Weather services whose plain tables hide their units or their times behind names of their own."""

import re
from collections.abc import Mapping

from windapp.base.notes import warning
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import column, located, noted, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions, TimePart
from windapp.formats.reading import InputFile, Reading
from windapp.formats.record import Site
from windapp.formats.table.facts import ColumnFacts, Facts
from windapp.formats.table.rows.layout import unique

_GSOD = {
    "WDSP": column(Kind.SPEED, "knots", None, 999.9),
    "GUST": column(Kind.GUST, "knots", None, 999.9),
    "TEMP": column(Kind.TEMPERATURE, "°F", None, 9999.9),
    "SLP": column(Kind.SEA_LEVEL_PRESSURE, "hPa", None, 9999.9),
}
_GSOD_PLACE = ("NAME", "LATITUDE", "LONGITUDE", "ELEVATION")
_METEOSWISS = {
    "fkl010[zhd]0": column(Kind.SPEED, "m/s"),
    "fu3010[zhd]0": column(Kind.SPEED, "km/h"),
    "fkl010[zhd]1": column(Kind.GUST, "m/s"),
    "dkl010[zhd]0": column(Kind.DIRECTION, "°"),
    "tre200[shd]0": column(Kind.TEMPERATURE, "°C", 2),
    "ure200[shd]0": column(Kind.HUMIDITY, "%", 2),
    "presta[shd]0": column(Kind.PRESSURE, "hPa"),
}
_RP5_HEADER = r'[^;\t]*[;\t]"?T\W+P[o0]\W+P\W.*\WDD\W+Ff\W+ff10'  # the first name is in any language
_RP5 = {
    "Ff": column(Kind.SPEED, "m/s"),
    "ff10": column(Kind.GUST, "m/s"),
    "DD": column(Kind.DIRECTION, "°"),
    "T": column(Kind.TEMPERATURE, "°C", 2),
    "U": column(Kind.HUMIDITY, "%", 2),
    **dict.fromkeys(("Po", "P0"), column(Kind.PRESSURE, "mmHg")),
}
_BOM_PARTS: tuple[TimePart, ...] = ("year", "month", "day", "hour", "minute")


def _has(file: InputFile, *patterns: str) -> bool:
    names = headers.cells(file.first_line)
    return all(headers.first_of(names, pattern) for pattern in patterns)


def _read_gsod(file: InputFile, options: ReadOptions) -> Reading:
    facts = Facts("NOAA GSOD", header_line=0, columns=_GSOD, only=True, texts=_GSOD_PLACE)
    return located(read_by_facts(file, options, facts), _GSOD_PLACE)


def _read_meteoswiss(file: InputFile, options: ReadOptions) -> Reading:
    names = headers.cells(file.first_line)
    columns = {name: facts for code, facts in _METEOSWISS.items() if (name := headers.first_of(names, code))}
    facts = Facts(
        "MeteoSwiss",
        header_line=0,
        usual_date_order="dmy",
        utc_offset_h=0,
        stamps="start" if headers.first_of(columns, ".*d0") else "end",
        columns=columns,
        only=True,
        site=Site(utc_offset_h=1.0),
    )
    return read_by_facts(file, options, facts)


def _read_rp5(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, _RP5_HEADER, "rp5")
    stamp = headers.cells(file.head[line])[0]
    facts = Facts(
        "rp5",
        header_line=line,
        time={"stamp": stamp},
        usual_date_order="dmy",
        columns=_RP5,
        only=True,
        site=Site(headers.search("Local time in (.*)", stamp)),
    )
    return marked(read_by_facts(file, options, facts), spot=True, local=True)


def _read_bom(file: InputFile, options: ReadOptions) -> Reading:
    """The time is given up to three times over, each in five columns. One of them is standard time."""
    names = unique(headers.cells(file.first_line))
    ends = [index for index, name in enumerate(names) if index > 3 and name.startswith("MI format")]
    end = next((index for index in ends if "standard" in names[index].lower()), max(ends, default=4))
    times = {name for index in ends for name in names[index - 4 : index + 1]}
    facts = Facts(
        "Bureau of Meteorology",
        header_line=0,
        time=dict(zip(_BOM_PARTS, names[end - 4 : end + 1], strict=False)),
        utc_offset_h=0 if re.search("UTC|Universal", names[end]) else None,
        columns={name: ColumnFacts() for name in names[2:] if name not in times},
        only=True,
        station=(names[1],),
    )
    return marked(read_by_facts(file, options, facts), spot=True, local=facts.utc_offset_h is None)


def _read_visual_crossing(file: InputFile, options: ReadOptions) -> Reading:
    def read(unit: str) -> Reading:
        columns: Mapping[str, ColumnFacts] = {
            "windspeed": ColumnFacts(Kind.GUST if daily else Kind.SPEED, unit),
            "windspeedmean": ColumnFacts(Kind.SPEED, unit),
            "windgust": ColumnFacts(Kind.GUST, unit),
            **dict.fromkeys(("winddir", "temp", "humidity", "sealevelpressure"), ColumnFacts()),
        }
        return read_by_facts(
            file, options, Facts("Visual Crossing", header_line=0, columns=columns, only=True)
        )

    daily = _has(file, "tempmax")  # a day's "windspeed" is its highest
    reading = read("km/h")
    if any(channel.unit == "°F" for channel in reading.channels):
        reading = read("mph")
    text = (
        f"Visual Crossing files do not state their units. The speeds were read in {reading.guessed.unit}, "
        "going by the temperatures. Downloads in UK units have mph."
    )
    return reading if options.unit else noted(reading, warning(text, assumes="unit"))


FORMATS = (
    Format(lambda file: _has(file, "WDSP", "MXSPD", "DATE"), _read_gsod),
    Format(lambda file: _has(file, "(fkl|fu3)010[zhd]0"), _read_meteoswiss),
    Format(lambda file: headers.starts_with(file, _RP5_HEADER, 10), _read_rp5),
    Format(
        lambda file: _has(file, "Station Number", ".* YYYY", "MM", "DD", "HH24", "MI format.*"), _read_bom
    ),
    Format(lambda file: _has(file, "datetime", "feelslike", "windspeed", "winddir"), _read_visual_crossing),
)
