"""Davis WeatherLink text: two header lines, to be joined column by column, and no units."""

import re
from dataclasses import replace

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.notes import warning
from windapp.base.units import SPEED_UNITS, Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import column, noted, read_by_facts
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

_HEADER = r"Date\s+Time\s.*\bSpeed\s+Dir\b"
_COLUMNS = {
    "Wind Speed": ColumnFacts(Kind.SPEED),
    "Wind Dir": column(Kind.DIRECTION, "°"),
    "Hi Speed": ColumnFacts(Kind.GUST, parent="Wind Speed"),
    "Temp Out": ColumnFacts(Kind.TEMPERATURE),
    "Out Hum": column(Kind.HUMIDITY, "%"),
    "Bar": ColumnFacts(Kind.SEA_LEVEL_PRESSURE),
}


def _names(upper: str, lower: str) -> tuple[str, ...]:
    if "\t" in lower:
        bottoms = lower.split("\t")
        tops = upper.split("\t") + [""] * len(bottoms)
    else:
        words = list(re.finditer(r"\S+", lower[:2000]))
        bottoms, tops = [word[0] for word in words], [""] * len(words)
        for top in re.finditer(r"\S+", upper[:2000]):
            tops[int(np.argmin([abs(word.end() - top.end()) for word in words]))] = top[0]
    names = [f"{top.strip()} {bottom.strip()}".strip() for top, bottom in zip(tops, bottoms, strict=False)]
    return tuple(
        name if name and name not in names[:place] else f"column {place + 1}"
        for place, name in enumerate(names)
    )


def _unit(speeds: Floats) -> str | None:
    """The station measures whole miles an hour, whichever unit it prints to one decimal."""
    levels = np.unique(speeds[speeds > 0])
    fitting = []
    for unit in SPEED_UNITS.values():
        step = unit.from_si(SPEED_UNITS["mph"].factor)
        if np.all(np.abs(levels - np.round(levels / step) * step) <= 0.051):
            fitting.append((step, unit.id))
    return max(fitting)[1] if fitting and len(levels) >= 3 else None


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, rf"\s*{_HEADER}", "Davis WeatherLink")
    facts = Facts(
        "Davis WeatherLink",
        separator="\t" if "\t" in file.head[line] else " ",
        names=_names(file.head[line - 1], file.head[line]),
        data_line=line + (2 if headers.line_at(file, line + 1).startswith("---") else 1),
        time={"stamp": "Date", "clock": "Time"},
        stamps="end",
        columns=_COLUMNS,
        only=True,
        station=(),
    )
    if options.unit is None:
        as_written = read_by_facts(file, options, replace(facts, speed_unit="m/s")).channels
        speeds = [channel.values for channel in as_written if channel.kind in (Kind.SPEED, Kind.GUST)]
        if unit := _unit(np.concatenate([[], *speeds])):
            text = f"The file does not state its units. The steps between its speeds are those of {unit}."
            return noted(
                read_by_facts(file, options, replace(facts, speed_unit=unit)), warning(text, assumes="unit")
            )
    return read_by_facts(file, options, facts)


FORMAT = Format(
    lambda file: bool(headers.find_line(file, _HEADER, 4)) and "Wind" in "".join(file.head[:3]), _read
)
