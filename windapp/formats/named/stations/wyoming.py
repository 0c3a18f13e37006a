"""The University of Wyoming's surface listing: fixed-width pages, saved as HTML or pasted together."""

import re
from typing import NamedTuple

import numpy as np

from windapp.base.errors import WindappError
from windapp.base.progress import checkpoint
from windapp.base.units import Kind, Unit
from windapp.formats.named import headers
from windapp.formats.named.columns import column, of_one_station
from windapp.formats.named.format import Format
from windapp.formats.named.stations.report_dates import ReportCalendar
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.record import SkippedLine
from windapp.formats.table.facts import Facts
from windapp.formats.table.words import unit_of

_HEADER = r"(<[^>]*>)*\s*STN +TIME .*\bSPD\b"
_KINDS = {
    "SPD": Kind.SPEED,
    "DIR": Kind.DIRECTION,
    "GUS": Kind.GUST,
    "TMP": Kind.TEMPERATURE,
    "RH": Kind.HUMIDITY,
    "ALTM": Kind.SEA_LEVEL_PRESSURE,
    "PMSL": Kind.SEA_LEVEL_PRESSURE,
}
_TAG = re.compile(r"<[^<>\n]*>")


class _Field(NamedTuple):
    span: slice
    unit: Unit


def _layout(source: str, number: int, names: str, units: str, rule: str) -> dict[str, _Field]:
    """Pages differ in their columns and units, so each header is read anew."""
    fields = {}
    for run in re.finditer("=+", rule):
        span = slice(*run.span())
        name, written = names[span].strip(), units[span].strip()
        if kind := _KINDS.get(name):
            if unit := unit_of(kind, written):
                fields[name] = _Field(span, kind.units[unit])
            elif name == "SPD":
                raise WindappError(
                    f"{source}, line {number - 1}: the unit of SPD, “{written}”, is not known."
                )
    return fields


def _read(file: InputFile, options: ReadOptions) -> Reading:
    calendar, lines = ReportCalendar(file.name), _TAG.sub("", file.text).split("\n")
    fields: dict[str, _Field] = {}
    units: dict[str, Unit] = {}
    ids, stamps, rows, skipped = [], [], [], []
    for number, line in enumerate(lines, 1):
        if number % 2000 == 0:
            checkpoint()
        row = re.match(r" {0,9}(\w{3,6}) +(\d\d)/(\d\d)(\d\d)\b", line)
        if line.lstrip().startswith("===") and number > 2 and "SPD" in lines[number - 3]:
            fields = _layout(file.name, number, lines[number - 3], lines[number - 2], line)
            units = {name: field.unit for name, field in fields.items()} | units
        elif row is None:
            calendar.see(line[:200])
        elif fields and (stamp := calendar.stamp(*map(int, row.groups()[1:]))):
            values = {name: headers.number(line[field.span]) for name, field in fields.items()}
            rows.append(
                {
                    name: value
                    if fields[name].unit == units[name]
                    else units[name].from_si(fields[name].unit.to_si(value))
                    for name, value in values.items()
                    if value is not None
                }
            )
            ids.append(row[1])
            stamps.append(stamp)
        else:
            skipped.append(SkippedLine(file.name, number, line[:200], "no header above it, or no valid time"))
    arrays = {name: np.array([row.get(name, np.nan) for row in rows]) for name in units}
    columns = {
        name: column(_KINDS[name], unit.id, None, *((0,) if name == "DIR" else ()))
        for name, unit in units.items()
    }
    facts = Facts("Wyoming surface listing", utc_offset_h=0, columns=columns)
    reading, _ = of_one_station(
        file.name, ids, arrays, np.array(stamps, "datetime64[s]"), skipped, options, facts
    )
    return calendar.finish(reading)


FORMAT = Format(lambda file: headers.starts_with(file, _HEADER, 120), _read)
