"""Météo-France: the hourly and daily climate files of a department or a station, and SYNOP."""

from dataclasses import replace

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import NOMINAL_HEIGHT, column, located, noted, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts

_CLIMATE = {
    **dict.fromkeys(("FF", "FFM"), column(Kind.SPEED, "m/s", 10)),
    **dict.fromkeys(("FF2", "FF2M"), column(Kind.SPEED, "m/s", 2)),
    "DD": column(Kind.DIRECTION, "°", 10, 0, 990),
    "FXI": column(Kind.GUST, "m/s", 10),
    **dict.fromkeys(("T", "TM"), column(Kind.TEMPERATURE, "°C")),
    "U": column(Kind.HUMIDITY, "%"),
    "PSTAT": column(Kind.PRESSURE, "hPa"),
    "PMER": column(Kind.SEA_LEVEL_PRESSURE, "hPa"),
}
_SYNOP = {
    "ff": column(Kind.SPEED, "m/s", 10),
    "dd": column(Kind.DIRECTION, "°", 10, 0, 990),
    "raf10": column(Kind.GUST, "m/s", 10, parent="ff"),
    "t": column(Kind.TEMPERATURE, "K"),
    "u": column(Kind.HUMIDITY, "%"),
    "pres": column(Kind.PRESSURE, "Pa"),
    "pmer": column(Kind.SEA_LEVEL_PRESSURE, "Pa"),
}
_PLACE = ("NOM_USUEL", "LAT", "LON", "ALTI")
_SYNOP_PLACE = ("name", "lat", "lon", None)


def _read_climate(file: InputFile, options: ReadOptions) -> Reading:
    names = headers.cells(file.first_line)
    facts = Facts(
        "Météo-France",
        header_line=0,
        time={"stamp": headers.first_of(names, "AAAAMM.*|DATE") or "DATE"},
        columns=_CLIMATE,
        only=True,
        texts=_PLACE,
        station=(names[0],),
    )
    reading = read_by_facts(file, options, facts)
    # Overseas departments, numbered from 97, are on local time.
    overseas = (reading.station or "").zfill(8).startswith(("97", "98"))
    reading = located(replace(reading, utc_offset_h=None if overseas else 0), _PLACE, None if overseas else 1)
    return marked(noted(reading, NOMINAL_HEIGHT), spot=True)


def _read_synop(file: InputFile, options: ReadOptions) -> Reading:
    names = headers.cells(file.first_line)
    facts = Facts(
        "Météo-France SYNOP",
        header_line=0,
        time={"stamp": headers.first_of(names, "date", "validity_time") or "date"},
        utc_offset_h=0,
        columns=_SYNOP,
        only=True,
        texts=tuple(filter(None, _SYNOP_PLACE)),
        station=(headers.first_of(names, "numer_sta|geo_id_wmo") or "",),
    )
    reading = read_by_facts(file, options, facts)
    mainland = (reading.station or "").zfill(5).startswith("07")
    return marked(noted(located(reading, _SYNOP_PLACE, 1 if mainland else None), NOMINAL_HEIGHT), spot=True)


def _is_synop(file: InputFile) -> bool:
    names = set(headers.cells(file.first_line))
    return "ff" in names and bool(names & {"numer_sta", "geo_id_wmo"})


CLIMATE = Format(
    lambda file: headers.starts_with(file, r"(NUM_POSTE\W.*AAAAMM|POSTE\W+DATE\W.*\bFF)"), _read_climate
)
SYNOP = Format(_is_synop, _read_synop)
