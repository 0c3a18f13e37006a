"""NOAA's Integrated Surface Database: global-hourly CSV, raw fixed-width lines, and ISD-Lite."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.progress import checkpoint
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import (
    among,
    column,
    humidity_pct,
    located,
    numbers,
    of_one_station,
    read_by_facts,
    with_arrays,
    with_humidity,
)
from windapp.formats.named.format import Format, Marked, marked
from windapp.formats.named.stations.report_dates import full_stamp
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading, Texts
from windapp.formats.record import SkippedLine
from windapp.formats.table.facts import ColumnFacts, Facts

ERRONEOUS = {"3", "7"}  # quality codes

_GROUPS = ("WND", "TMP", "DEW", "SLP", "OC1", "MA1")
_PLACE = ("NAME", "LATITUDE", "LONGITUDE", "ELEVATION")
_RAW = re.compile(
    r"\d{4}(?P<id>\w{6}\d{5})(?P<stamp>\d{12}).(?P<north>[-+]\d{5})(?P<east>[-+]\d{6}).{5}(?P<up>[-+]\d{4}).{9}"
    r"(\d{3})(.)(.)(\d{4})(.)(?:.{17}(.{5}).(.{5}).(.{5}).)?"
)
_LITE = re.compile(r"\d{4}( +\d\d?){3}( +-?\d+){8} *")
_LITE_COLUMNS = {
    "Temperature": column(Kind.TEMPERATURE, "0.1 °C"),
    "Dew point": column(Kind.TEMPERATURE, "0.1 °C"),
    "Sea-level pressure": column(Kind.SEA_LEVEL_PRESSURE, "0.1 hPa"),
    "Wind direction": column(Kind.DIRECTION, "°", None, 0, 999),
    "Wind speed": column(Kind.SPEED, "0.1 m/s"),
}


def _columns(speed: str) -> dict[str, ColumnFacts]:
    return {
        speed: column(Kind.SPEED, "0.1 m/s", None, 9999),
        "Wind direction": column(Kind.DIRECTION, "°", None, 0, 999),
        "Gust": column(Kind.GUST, "0.1 m/s", None, 9999, parent=speed),
        "Temperature": column(Kind.TEMPERATURE, "0.1 °C", None, 9999),
        "Relative humidity": column(Kind.HUMIDITY, "%"),
        "Station pressure": column(Kind.PRESSURE, "hPa", None, 9999.9),
        "Sea-level pressure": column(Kind.SEA_LEVEL_PRESSURE, "hPa", None, 9999.9),
    }


def _part(place: int, group: str) -> float | None:
    return headers.number("".join(group.split(",")[place : place + 1]))


def _speed(group: str) -> float | None:
    """Some archives write a calm as type C with the code for a missing speed."""
    return 0 if ",C,9999" in group else _part(3, group)


def _arrays(groups: Mapping[str, Texts], speed: str) -> dict[str, Floats]:
    """From groups such as `190,1,N,0021,1`."""

    def part(group: str, place: int = 0) -> Floats:
        if group not in groups:
            return np.full(len(groups["WND"]), np.nan)
        return numbers(groups[group], partial(_part, place))

    return {
        speed: numbers(groups["WND"], _speed),
        "Wind direction": part("WND"),
        "Gust": part("OC1"),
        "Temperature": part("TMP"),
        "Relative humidity": humidity_pct(part("TMP") / 10, part("DEW") / 10),
        "Station pressure": part("MA1", 2) / 10,
        "Sea-level pressure": part("SLP") / 10,
    }


def _reports(reading: Reading, winds: Texts, speed: str) -> Marked:
    rejected = {
        speed: among([group[-1:] for group in winds], ERRONEOUS),
        "Wind direction": among([group[4:5] for group in winds], ERRONEOUS),
    }
    return marked(reading, spot=True, rejected=rejected)


def _is_csv(file: InputFile) -> bool:
    return {"DATE", "WND"} <= set(headers.cells(file.first_line))


def _read_csv(file: InputFile, options: ReadOptions) -> Reading:
    facts = Facts(
        "NOAA ISD CSV",
        header_line=0,
        time={"stamp": "DATE"},
        utc_offset_h=0,
        only=True,
        texts=_GROUPS + _PLACE,
        needs_speed=False,
        station=("STATION",) if "STATION" in headers.cells(file.first_line) else (),
    )
    reading = read_by_facts(file, options.model_copy(update={"channel": None, "columns": ()}), facts)
    reading = with_arrays(reading, _arrays(reading.texts, "WND"), options, Facts(columns=_columns("WND")))
    return _reports(located(reading, _PLACE), reading.texts["WND"], "WND")


def _read_raw(file: InputFile, options: ReadOptions) -> Reading:
    ids, stamps, rows, skipped, places = [], [], [], [], {}
    for number, line in enumerate(file.text.split("\n"), 1):
        if number % 5000 == 0:
            checkpoint()
        match = _RAW.match(line)
        stamp = full_stamp(match["stamp"]) if match else None
        if match is None or stamp is None:
            if line.strip():
                skipped.append(SkippedLine(file.name, number, line[:200], "not an ISD observation"))
            continue
        additional = line[105:].partition("REM")[0].partition("EQD")[0]
        gust, pressure = re.search(r"OC1(\d{4})", additional), re.search(r"MA1\d{5}\w(\d{5})", additional)
        wind, weather = match.groups("")[5:10], match.groups("")[10:]
        rows.append(
            (",".join(wind), *weather, gust[1] if gust else "", f",,{pressure[1]}" if pressure else "")
        )
        ids.append(match["id"])
        stamps.append(stamp)
        places[match["id"]] = int(match["north"]) / 1000, int(match["east"]) / 1000, int(match["up"])
    groups = dict(zip(_GROUPS, np.array(rows, object).reshape(-1, len(_GROUPS)).T, strict=True))
    facts = Facts("NOAA ISD", utc_offset_h=0, columns=_columns("Wind speed"))
    times = np.array(stamps, "datetime64[s]")
    reading, own = of_one_station(
        file.name, ids, _arrays(groups, "Wind speed"), times, skipped, options, facts
    )
    reading = replace(reading, site=headers.site("", *places[reading.station or ""]))
    return _reports(reading, groups["WND"][own], "Wind speed")


def _is_lite(file: InputFile) -> bool:
    lines = file.head[:200]
    fitting = [line for line in lines if _LITE.fullmatch(line)]
    # Any table of twelve whole numbers looks the same, but for these widths and this code.
    typical = any(len(line.rstrip()) == 61 or "-9999" in line for line in fitting)
    return typical and len(fitting) >= len(lines) / 2 and not re.search("[A-Za-z]{2}", file.first_line)


def _read_lite(file: InputFile, options: ReadOptions) -> Reading:
    facts = Facts(
        "NOAA ISD-Lite",
        separator=" ",
        names=("year", "month", "day", "hour", *_LITE_COLUMNS, "sky", "rain 1 h", "rain 6 h"),
        data_line=0,
        time={"year": "year", "month": "month", "day": "day", "hour": "hour"},
        utc_offset_h=0,
        columns=_LITE_COLUMNS,
        only=True,
        missing=(-9999,),
        station=(),
    )
    reading = with_humidity(read_by_facts(file, options, facts), "Temperature", "Dew point")
    station = headers.search(r"(\w{6}-\d{5})-\d{4}", file.name).replace("-", "")
    return marked(reading, spot=True, station=station or None)


CSV = Format(_is_csv, _read_csv)
RAW = Format(lambda file: any(map(_RAW.match, file.head[:3])), _read_raw)
LITE = Format(_is_lite, _read_lite)
