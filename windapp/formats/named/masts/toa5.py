"""Campbell Scientific TOA5: four header lines, the last of which says how each column was processed."""

import re
from dataclasses import replace

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, read_by_facts
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts
from windapp.formats.table.names import parse_name
from windapp.formats.table.words import unit_of

_SPEEDS = (Kind.SPEED, Kind.SPEED_STD, Kind.GUST, Kind.SPEED_MIN)
_OF_SPEED = {"std": Kind.SPEED_STD, "max": Kind.GUST, "min": Kind.SPEED_MIN}
# The outputs of the WindVector instruction. U, the length of the mean vector, is less than the mean speed.
_VECTOR = {
    "S": ColumnFacts(Kind.SPEED),
    "U": OTHER,
    "D1": ColumnFacts(Kind.DIRECTION, "°"),
    "DU": ColumnFacts(Kind.DIRECTION, "°"),
    "SD1": ColumnFacts(Kind.DIRECTION_STD, "°"),
    "SDU": ColumnFacts(Kind.DIRECTION_STD, "°"),
}


def _column(name: str, unit: str, processing: str, names: list[str]) -> ColumnFacts | None:
    if output := headers.search(r"_(S|U|D1|DU|SD1|SDU)_WVT$", name):
        return _VECTOR[output.upper()]
    if processing == "wvc" and (match := re.fullmatch(r"(.*)\(([1-4])\)", name)):
        outputs = ("S", "U", "DU", "SDU") if f"{match[1]}(4)" in names else ("S", "D1", "SD1")
        return _VECTOR[outputs[int(match[2]) - 1]]
    if processing in ("tot", "tmx", "tmn", "smm", "hst") or name.upper() == "RECORD":
        return OTHER
    if processing not in _OF_SPEED:
        return None
    kind = parse_name(name).kind
    if kind in _SPEEDS or (kind is None and unit_of(Kind.SPEED, unit)):
        return ColumnFacts(_OF_SPEED[processing])
    if kind in (Kind.DIRECTION, Kind.DIRECTION_STD) and processing == "std":
        return ColumnFacts(Kind.DIRECTION_STD)
    return OTHER


def _read(file: InputFile, options: ReadOptions) -> Reading:
    logger, names, units, processing = (headers.cells(headers.line_at(file, line)) for line in range(4))
    columns = {
        name: known
        for name, unit, how in zip(names, units, processing, strict=False)
        if (known := _column(name, unit, how.lower(), names))
    }
    # A station that was given no name goes by its logger's serial number or model.
    station = re.sub(r"^(\d+|CR\d+\w*)$", "", "".join(logger[1:2]))
    facts = Facts(
        "Campbell TOA5",
        header_line=1,
        unit_line=2,
        data_line=4,
        stamps="end",
        columns=columns,
        missing=(7999, -7999, 6999, -6999),
        station=(),
        site=headers.site(station),
    )
    return replace(read_by_facts(file, options, facts), station=station or None)


FORMAT = Format(lambda file: headers.starts_with(file, r"TOA5\b"), _read)
