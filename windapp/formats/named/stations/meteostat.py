"""Meteostat's hourly and daily exports and bulk files. Speeds are in km/h, which the files do not say."""

import re
from pathlib import PurePosixPath

from windapp.base.notes import warning
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import column, noted, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts
from windapp.formats.wording import counted

_SHARED = ("prcp", "snow", "wdir", "wspd", "wpgt", "pres", "tsun")
_HOURLY = ("date", "hour", "temp", "dwpt", "rhum", *_SHARED, "coco")
_DAILY = ("date", "tavg", "tmin", "tmax", *_SHARED)
_COLUMNS = {
    "wspd": column(Kind.SPEED, "km/h"),
    "wdir": column(Kind.DIRECTION, "°"),
    "wpgt": column(Kind.GUST, "km/h", parent="wspd"),
    "temp": ColumnFacts(Kind.TEMPERATURE),
    "tavg": ColumnFacts(Kind.TEMPERATURE),
    "rhum": column(Kind.HUMIDITY, "%"),
    "pres": ColumnFacts(Kind.SEA_LEVEL_PRESSURE),
}


def _station(file: InputFile) -> str:
    return headers.search(r"^((?=.*[0-9A-Z])(?-i:[0-9A-Z]{5}))\.csv$", PurePosixPath(file.name).name)


def _bulk_names(file: InputFile) -> tuple[str, ...] | None:
    """The older bulk files have no header, and are named after their station."""
    if not re.match(r"\d{4}-\d\d-\d\d,", file.first_line):
        return None
    row = file.first_line.split(",")
    if (
        len(row) == len(_HOURLY)
        and row[1].isdigit()
        and (_station(file) or 900 < (headers.number(row[10]) or 0) < 1100)
    ):
        return _HOURLY
    return _DAILY if len(row) == len(_DAILY) and _station(file) else None


def _matches(file: InputFile) -> bool:
    names = set(headers.cells(file.first_line))
    own = names & {"wpgt", "coco", "tsun", "dwpt", "wspd_source"} or {"tavg", "prcp"} <= names
    return bool(("wspd" in names and own) or _bulk_names(file))


def _read(file: InputFile, options: ReadOptions) -> Reading:
    bulk = _bulk_names(file)
    names = bulk or headers.cells(file.first_line)
    facts = Facts(
        "Meteostat",
        header_line=None if bulk else 0,
        names=bulk,
        data_line=0 if bulk else None,
        utc_offset_h=0 if "hour" in names else None,
        columns=_COLUMNS,
        only=True,
        texts=("wspd_source",),
    )
    reading = read_by_facts(file, options, facts)
    if options.unit is None:
        text = "Meteostat files do not state their units. The speeds were read in km/h, its usual unit."
        reading = noted(reading, warning(text, assumes="unit"))
    if modelled := sum(
        bool(re.search("forecast|mosmix|model", text)) for text in reading.texts.get("wspd_source", ())
    ):
        reading = noted(
            reading, warning(f"Meteostat filled in {counted(modelled, 'speed')} from weather models.")
        )
    return marked(reading, spot=True, station=reading.station or _station(file) or None)


FORMAT = Format(_matches, _read)
