"""NRG SymphoniePRO and LOGR text: sections of keys and values, a sensor history, then the table."""

import re
from dataclasses import replace

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, quantity_of, read_by_facts, statistic
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts
from windapp.formats.table.words import compass_degrees, height_of

# Ch2_Anem_85.00m_S_Avg_m/s, or only Ch403_Avg_m/s.
_NAME = re.compile(
    r"(?P<sensor>Ch(?P<number>\d+)(?:_(?P<type>[^_]*)_(?P<height>[^_]*)_(?P<boom>[^_]*))??)"
    r"_(?P<statistic>Avg|SD|Min|Max|Gust_?Dir|Gust|Sum|Total|Samples?)_(?P<unit>.*)",
    re.IGNORECASE,
)


def _column(name: str, names: list[str], sensors: dict[float | None, dict[str, str]]) -> ColumnFacts | None:
    match = _NAME.fullmatch(name)
    if match is None:
        return None
    sensor = sensors.get(headers.number(match["number"]), {})
    unit, description, word = (
        match["unit"].replace("_", " "),
        sensor.get("description", ""),
        match["statistic"],
    )
    quantity = quantity_of(unit, description)
    is_vane = "vane mounting angle" in sensor or re.search("vane|dir", f"{match['type']} {description}", re.I)
    if quantity is Kind.DIRECTION and not is_vane:
        return OTHER
    if word == "Max" and f"{match['sensor']}_Gust_{match['unit']}" in names:
        return OTHER  # of single samples, where Gust is of three seconds
    height_m = (
        (height_of(match["height"] or "") or None)
        or headers.height(sensor.get("height"))
        or headers.height(headers.search(r"\s(\d+(?:\.\d+)?) ?(?-i:m)$", description))
    )
    boom_deg = headers.number(sensor.get("bearing"))
    if boom_deg is None and match["boom"]:
        boom_deg = compass_degrees(match["boom"])
    mean = f"{match['sensor']}_Avg_{match['unit']}"
    word = "avg" if word.lower().startswith("sample") and mean not in names else word
    return statistic(quantity, word, unit, height_m, mean, boom_deg)


def _read(file: InputFile, options: ReadOptions) -> Reading:
    is_logr = "data logger" in file.first_line.lower()
    name = "NRG LOGR" if is_logr else "NRG SymphoniePRO"
    line = headers.table_line(file, r"Timestamp\W+Ch\d", name)
    above, names = headers.values_by_key(file.head[:line]), headers.cells(file.head[line])
    histories = map(headers.values_by_key, headers.blocks(file.head[:line], "Channel:"))
    sensors = {headers.number(sensor.get("channel")): sensor for sensor in histories}
    zone = headers.utc_offset(above.get("time zone"))
    in_utc = re.match(r"[^\t,;]*Z", headers.line_at(file, line + 1))
    title = above.get("site description") or above.get("site")
    facts = Facts(
        name,
        header_line=line,
        utc_offset_h=0 if in_utc else zone,
        stamps="start",
        columns=lambda column: _column(column, names, sensors),
        missing=(-1000,),
        station=(),
        site=headers.site(title, above.get("latitude"), above.get("longitude"), above.get("elevation"), zone),
    )
    return replace(
        read_by_facts(file, options, facts), station=above.get("site number") or above.get("site") or None
    )


FORMAT = Format(
    lambda file: headers.starts_with(file, "NRG (Systems (SymphoniePRO|Data Logger)|Export Service)"), _read
)
