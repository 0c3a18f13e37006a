"""Kintech Atlas .wnd: a line of settings with a JSON list of channels, two lines of names, then the rows."""

import json
import re
from dataclasses import replace
from typing import Any

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import quantity_of, read_by_facts, rewritten, statistic
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts

_NAME = "Kintech Atlas"
_SIGNATURE = "Kintech Engineering Atlas"
_MAGNITUDES = {1: Kind.SPEED, 2: Kind.DIRECTION, 4: Kind.PRESSURE}


def _sensors(file: InputFile, line: int) -> dict[str, dict[str, Any]]:
    text = file.head[line]
    try:
        listed, _ = json.JSONDecoder().raw_decode(text, text.index("[{"))
        return {str(sensor["ColumnPrefix"]): sensor for sensor in listed}
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise WindappError(f"{file.name}, line {line + 1}: the list of channels is damaged.") from error


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, _SIGNATURE, _NAME)
    sensors = _sensors(file, line)
    _, _, zone, _, thousands, decimal, separator, title, logger, *_ = file.head[line].split("#") + [""] * 9
    separator = separator if len(separator) == 1 else " "
    generic, names = (headers.line_at(file, line + n).strip().split(separator) for n in (1, 2))
    name_of, columns = dict(zip(generic, names, strict=False)), {}
    for label, name in name_of.items():
        prefix, _, word = label.partition("-")
        if sensor := sensors.get(prefix):
            unit, magnitude = str(sensor.get("Units") or ""), headers.number(sensor.get("Magnitude"))
            quantity = _MAGNITUDES.get(int(magnitude or 0)) or quantity_of(unit, name)
            if quantity in (Kind.SPEED, Kind.DIRECTION) and magnitude not in (1, 2):
                quantity = Kind.OTHER
            height_m, boom_deg = (
                headers.height(sensor.get("Height")),
                headers.number(sensor.get("Orientation")),
            )
            columns[name] = statistic(quantity, word, unit, height_m, name_of.get(prefix, name), boom_deg)
    *above, rows = file.text.split("\n", line + 3)
    rows = rows.replace(separator, "\t")
    rows = re.sub(r"(?m)^([\d/.-]{8,10})[,\t](?=\d\d?:)", r"\1 ", rows)
    if thousands == "," != decimal:
        rows = rows.replace(",", "")
    elif thousands == "." != decimal:
        rows = re.sub(r"\.(?=\d{3}\b)", "", rows)
    facts = Facts(
        _NAME,
        separator="\t",
        decimal="," if decimal == "," else ".",
        names=tuple(names),
        data_line=line + 3,
        time={"stamp": names[0]},
        utc_offset_h=headers.utc_offset(zone),
        columns=columns,
        only=True,
        station=(),
        site=headers.site(title),
    )
    reading = read_by_facts(rewritten(file, "\n" * len(above) + rows), options, facts)
    return replace(reading, station=title or logger or None)


FORMAT = Format(lambda file: headers.starts_with(file, _SIGNATURE, 3), _read)
