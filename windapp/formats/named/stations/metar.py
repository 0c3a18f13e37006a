"""METAR and SPECI reports as text: bare, or after a date as Ogimet and NOAA write it."""

import re
from collections.abc import Iterator
from datetime import datetime

import numpy as np

from windapp.base.progress import checkpoint
from windapp.base.units import SPEED_UNITS, Kind
from windapp.formats.named.columns import column, humidity_pct, of_one_station
from windapp.formats.named.format import Format, marked
from windapp.formats.named.stations.report_dates import ReportCalendar, full_stamp
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.record import SkippedLine
from windapp.formats.table.facts import Facts

_REPORT = re.compile(
    r"\s{0,20}(?:(?:[A-Z0-9]{4},)?"
    r"(?P<stamp>\d{12}|\d{4}[-/,]\d\d[-/,]\d\d[ T,]\d\d[:,]\d\d)(?::00)?Z?[\s,;]{1,9})?"
    r'"?(?P<type>(?:(?:METAR|SPECI|TAF|COR|AMD) +){0,3})(?P<station>[A-Z][A-Z0-9]{3}) +'
    r"(?:(?P<day>\d\d)(?P<hour>\d\d)(?P<minute>\d\d)Z|(?=NIL))(?P<body>.*)"
)
_FORECAST = re.compile(r" (?:TEMPO|BECMG|RMK|NOSIG|PROB\d\d|FM\d{4}|INTER)|=")
_VALIDITY = re.compile(r" +(?:\d{4}/\d{4}|\d{6}) ")  # of a TAF
_WIND = re.compile(r" (\d{3}|VRB|///)P?(\d{2,3})(?:GP?(\d{2,3}))?(KTS?|MPS|KMH)\b")
_TEMPERATURES = re.compile(r" (M?\d\d)/(M?\d\d)?(?=[ /]|$)")
_PRESSURE = re.compile(r" ([QA])(\d{4})\b")
_UNITS = {"KT": "knots", "KTS": "knots", "MPS": "m/s", "KMH": "km/h"}
_INHG_HPA = 33.86389


def _reports(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its number, and with any indented lines that carry it on."""
    first, report = 0, ""
    for number, line in enumerate(text.split("\n"), 1):
        if (
            report
            and line[:1].isspace()
            and len(report) < 2000
            and "=" not in report
            and not _REPORT.match(line)
        ):
            report += " " + line.strip()
            continue
        if report:
            yield first, report
        first, report = number, line.rstrip()
    if report:
        yield first, report


def _values(body: str) -> tuple[str, list[float]]:
    """The wind's unit; and speed, gust, direction, temperature, dew point and pressure."""
    body = _FORECAST.split(body, maxsplit=1)[0]
    wind, air, pressure = _WIND.search(body), _TEMPERATURES.search(body), _PRESSURE.search(body)
    words = [*(wind.group(2, 3, 1) if wind else [None] * 3), *(air.groups() if air else [None] * 2)]
    values = [float(word.replace("M", "-")) if word and word[-1].isdigit() else np.nan for word in words]
    hpa = int(pressure[2]) * (1 if pressure[1] == "Q" else _INHG_HPA / 100) if pressure else np.nan
    return _UNITS[wind[4]] if wind else "", [*values, hpa]


def _stamp(match: re.Match[str], calendar: ReportCalendar) -> datetime | None:
    if match["stamp"]:
        return full_stamp(re.sub(r"\D", "", match["stamp"]))
    return calendar.stamp(*map(int, match.group("day", "hour", "minute"))) if match["day"] else None


def _read(file: InputFile, options: ReadOptions) -> Reading:
    calendar = ReportCalendar(file.name)
    ids, stamps, units, rows, ranks, skipped = [], [], [], [], [], []
    for count, (number, line) in enumerate(_reports(file.text)):
        if count % 2000 == 0:
            checkpoint()
        match = _REPORT.match(line)
        if match is None and not _WIND.search(line):
            calendar.see(line[:200])
            if line.lstrip().startswith(("#", "<")) or re.fullmatch(r"[\d/: -]*", line):
                continue
        if match and ("TAF" in match["type"] or _VALIDITY.match(match["body"])):
            continue
        stamp = _stamp(match, calendar) if match else None
        if match is None or stamp is None:
            skipped.append(SkippedLine(file.name, number, line[:200], "not a report with a valid time"))
            continue
        unit, values = _values(" " + match["body"])
        corrected = "COR" in match["type"] or re.match(r" +(COR|CC[A-Z])\b", match["body"])
        ids.append(match["station"])
        stamps.append(stamp)
        units.append(unit)
        rows.append(values)
        ranks.append(0 if corrected else 2 if "SPECI" in match["type"] else 1)
    usual = max(("knots", "m/s", "km/h"), key=units.count)
    factors = np.array([SPEED_UNITS[unit or usual].factor for unit in units]) / SPEED_UNITS[usual].factor
    speed, gust, direction, temperature, dew_point, pressure = np.array(rows).reshape(-1, 6).T
    channels = {
        "Wind speed": (speed * factors, column(Kind.SPEED, usual)),
        "Wind direction": (direction, column(Kind.DIRECTION, "°", None, 0)),
        "Gust": (gust * factors, column(Kind.GUST, usual, parent="Wind speed")),
        "Temperature": (temperature, column(Kind.TEMPERATURE, "°C")),
        "Relative humidity": (humidity_pct(temperature, dew_point), column(Kind.HUMIDITY, "%")),
        "QNH": (pressure, column(Kind.SEA_LEVEL_PRESSURE, "hPa")),
    }
    facts = Facts("METAR", utc_offset_h=0, columns={name: facts for name, (_, facts) in channels.items()})
    arrays = {name: values for name, (values, _) in channels.items()}
    reading, own = of_one_station(
        file.name, ids, arrays, np.array(stamps, "datetime64[s]"), skipped, options, facts
    )
    return marked(calendar.finish(reading), rank=np.array(ranks)[own])


FORMAT = Format(
    lambda file: any(_REPORT.match(line) and _WIND.search(line) for line in file.head[:120]), _read
)
