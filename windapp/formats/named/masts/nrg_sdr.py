"""Text from NRG's Symphonie Data Retriever (SDR), and from the older one for Wind Explorer loggers."""

import re
from dataclasses import replace

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import quantity_of, read_by_facts, statistic
from windapp.formats.named.format import Format
from windapp.formats.options import DateOrder, ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts
from windapp.formats.table.words import unit_of

_FOOT_M = 0.3048
_SDR, _EXPLORER = "NRG SDR", "NRG Wind Explorer"


def _height(text: str, in_feet: bool) -> float | None:
    """Heights are free text. A bare number is in the system of the speeds."""
    value = headers.height(text)
    if re.search(r"\d\s*m", text, re.IGNORECASE):
        in_feet = False
    elif re.search(r"\d\s*(f|')", text, re.IGNORECASE):
        in_feet = True
    return round(value * _FOOT_M, 2) if value and in_feet else value


def _date_order(file: InputFile, line: int) -> DateOrder | None:
    """The logger names each file by site, year, month, day and a counter."""
    named = re.search(r"(?<!\d)\d{4}\d{4}(\d\d)(\d\d)\d{3}(?!\d)", file.name)
    written = re.match(r'"?(\d\d?)\D(\d\d?)\D\d\d', headers.line_at(file, line + 1))
    if not named or not written:
        return None
    month_day, first_two = [*map(int, named.groups())], [*map(int, written.groups())]
    if month_day[0] == month_day[1]:
        return None
    return "mdy" if first_two == month_day else "dmy" if first_two == month_day[::-1] else None


def _read_with(
    file: InputFile,
    options: ReadOptions,
    name: str,
    line: int,
    columns: dict[str, ColumnFacts],
    in_feet: bool,
) -> Reading:
    above = headers.values_by_key(file.head[:line])
    zone = headers.utc_offset(above.get("time offset (hrs)"))
    elevation = _height(above.get("site elevation", ""), in_feet)
    number = above.get("site #") or above.get("site number")
    title = above.get("site desc") or above.get("site description")
    facts = Facts(
        name,
        header_line=line,
        time={"stamp": headers.cells(file.head[line])[0]},
        date_order=_date_order(file, line),
        usual_date_order="mdy",
        utc_offset_h=zone,
        stamps="start",
        columns=columns,
        only=name == _SDR,
        station=(),
        site=headers.site(title, above.get("latitude"), above.get("longitude"), elevation, zone),
    )
    return replace(read_by_facts(file, options, facts), station=number or None)


def _read_sdr(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, "Date & Time", _SDR)
    sensors = [headers.values_by_key(block) for block in headers.blocks(file.head[:line], "Channel #")]
    in_feet = any(unit_of(Kind.SPEED, sensor.get("units", "")) == "mph" for sensor in sensors)
    columns = {}
    for sensor in sensors:
        if sensor.get("type") == "0":
            continue
        prefix, unit = f"CH{sensor.get('channel #')}", sensor.get("units", "")
        quantity = quantity_of(unit, sensor.get("description", ""))
        if sensor.get("type") == "3":
            quantity, unit = Kind.DIRECTION, "deg"
        height_m = _height(sensor.get("height", ""), in_feet)
        for word in ("Avg", "SD", "Max", "Min") if quantity is Kind.SPEED else ("Avg", "SD"):
            columns[prefix + word] = statistic(quantity, word, unit, height_m, f"{prefix}Avg")
    return _read_with(file, options, _SDR, line, columns, in_feet)


def _read_explorer(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, r"Time Stamp\W+\w", _EXPLORER)
    sensors = [headers.values_by_key(block) for block in headers.blocks(file.head[:line], r"\[Channel")]
    system = headers.values_by_key(file.head[:line]).get("units", "")
    unit = {"english": "mph", "metric": "m/s"}.get(system.lower()) or unit_of(Kind.SPEED, system)
    heights = [_height(sensor.get("height", ""), unit == "mph") for sensor in sensors] or [None]
    names = headers.cells(file.head[line])
    speed = headers.first_of(names, r"av.*speed.*", r"(wind )?speed.*") or ""
    deviation = headers.first_of(names, r"(?!.*dir).*(deviation|\bsd\b).*") or ""
    direction = headers.first_of(names, r"(?!.*(deviation|\bsd\b)).*direction.*") or ""
    columns = {
        speed: statistic(Kind.SPEED, "avg", unit, heights[0], speed),
        deviation: statistic(Kind.SPEED, "sd", unit, heights[0], speed),
        direction: statistic(Kind.DIRECTION, "avg", "deg", heights[:2][-1], direction),
    }
    columns.pop("", None)
    return _read_with(file, options, _EXPLORER, line, columns, unit == "mph")


SDR = Format(lambda file: headers.starts_with(file, r"SDR\W+\d"), _read_sdr)
WIND_EXPLORER = Format(lambda file: headers.starts_with(file, "DR Version", 10), _read_explorer)
