"""NREL's WIND Toolkit CSV, and the .srw resource files of its System Advisor Model (SAM)."""

import calendar
import re
from dataclasses import replace

import numpy as np

from windapp.base.notes import Note, warning
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, noted, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.named.modelled.reanalysis import on_half_hours
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

_TOOLKIT = "WIND Toolkit"
_QUANTITIES = {
    "(wind )?speed": Kind.SPEED,
    "(wind )?dir(ection)?": Kind.DIRECTION,
    "(air )?temp(erature)?": Kind.TEMPERATURE,
    "(surface )?(air )?pres(sure)?": Kind.PRESSURE,
    "relative humidity": Kind.HUMIDITY,
}
_YEAR_HOURS = 8760
_NOMINAL_YEAR = 2001


def _kind(quantity: str) -> Kind | None:
    return next((kind for words, kind in _QUANTITIES.items() if re.fullmatch(words, quantity, re.I)), None)


def _toolkit_column(name: str) -> ColumnFacts:
    match = re.fullmatch(r"(.*?)(?: at ([\d.]+) ?m)? \((.*)\)", name)
    kind = _kind(match[1]) if match else None
    return (
        ColumnFacts(kind, unit_in_file=match[3], height_m=headers.height(match[2]))
        if match and kind
        else OTHER
    )


def _read_toolkit(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, r"Year\W+Month", _TOOLKIT)
    above = [cell for text in file.head[:line] for cell in headers.cells(text)]
    stated = {key.lower(): value for key, value in zip(above[-2::-1], above[::-1], strict=False)}
    facts = Facts(
        _TOOLKIT,
        header_line=line,
        utc_offset_h=headers.utc_offset(stated.get("data timezone")),
        stamps="start",
        columns=_toolkit_column,
        station=(),
        site=headers.site(
            "",
            stated.get("latitude"),
            stated.get("longitude"),
            None,
            headers.utc_offset(stated.get("site timezone")),
        ),
    )
    reading = read_by_facts(file, options, facts)
    return marked(reading, centred=on_half_hours(reading))


def _is_srw(file: InputFile) -> bool:
    quantities, units, heights = ([*filter(None, headers.cells(headers.line_at(file, n)))] for n in (2, 3, 4))
    return (
        len(quantities) == len(units) == len(heights)
        and Kind.SPEED in map(_kind, quantities)
        and all(map(_kind, quantities))
        and not any(re.fullmatch(r"[-\d.]+", unit) for unit in units)
        and (file.name.lower().endswith(".srw") or "atm" in units)
    )


def _read_srw(file: InputFile, options: ReadOptions) -> Reading:
    place, _, quantities, units, heights = (headers.cells(file.head[n]) for n in range(5))
    columns: dict[str, ColumnFacts] = {}
    for quantity, unit, height in zip(quantities, units, heights, strict=False):
        name = f"{quantity} {height} m"
        name += f" ({len(columns) + 1})" if name in columns else ""
        columns[name] = ColumnFacts(_kind(quantity), unit_in_file=unit, height_m=headers.height(height))
    _, city, _, _, year, latitude, longitude, elevation, *_ = place + [""] * 8
    facts = Facts(
        "SAM wind resource",
        names=tuple(columns),
        data_line=5,
        time={},
        stamps="start",
        columns=columns,
        station=(),
        site=headers.site("" if "?" in city else city, latitude, longitude, elevation),
    )
    stated_year = int(year) if re.fullmatch(r"(19|20)\d\d", year) else None
    return _dated(read_by_facts(file, options, facts), stated_year)


def _dated(reading: Reading, stated_year: int | None) -> Reading:
    rows, year = len(reading.channels[0].values), stated_year or _NOMINAL_YEAR
    per_hour, rest = divmod(rows, _YEAR_HOURS)
    has_leap_day = rows == _YEAR_HOURS + 24
    if reading.skipped_count or not (has_leap_day or (per_hour and not rest and 60 % per_hour == 0)):
        return noted(
            reading, warning(f"The file has no time stamps, and its {rows:,} rows are not a whole year.")
        )
    if has_leap_day and not calendar.isleap(year):
        year = _NOMINAL_YEAR - 1
    times = np.datetime64(f"{year}-01-01", "s") + np.arange(rows) * np.timedelta64(3600 // per_hour, "s")
    if calendar.isleap(year) and not has_leap_day:
        times[times >= np.datetime64(f"{year}-02-29")] += np.timedelta64(1, "D")
    which = str(year) if year == stated_year else f"a nominal year, {year}"
    return noted(
        replace(reading, times=times),
        Note(f"The file has no time stamps. Its rows run from 1 January of {which}."),
    )


WIND_TOOLKIT = Format(
    lambda file: headers.starts_with(file, r"SiteID\W") and headers.starts_with(file, r"Year\W", 6),
    _read_toolkit,
)
SAM = Format(_is_srw, _read_srw)
