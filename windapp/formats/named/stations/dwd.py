"""Deutscher Wetterdienst station files (produkt_*.txt): ten-minute, hourly and daily."""

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import column, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.record import Site
from windapp.formats.table.facts import Facts

NAME = "DWD"

_COLUMNS = {
    **dict.fromkeys(("F", "FF", "FF_10", "FM"), column(Kind.SPEED, "m/s")),
    **dict.fromkeys(("D", "DD", "DD_10"), column(Kind.DIRECTION, "°", None, 0, 990)),
    **dict.fromkeys(("FX", "FX_10", "FX_911"), column(Kind.GUST, "m/s")),
    **dict.fromkeys(("TT_TU", "TT_10", "TMK"), column(Kind.TEMPERATURE, "°C", 2)),
    **dict.fromkeys(("RF_TU", "RF_10", "UPM"), column(Kind.HUMIDITY, "%", 2)),
    **dict.fromkeys(("P0", "PP_10", "PM"), column(Kind.PRESSURE, "hPa")),
}


def _read(file: InputFile, options: ReadOptions) -> Reading:
    names = headers.cells(file.first_line)
    daily = len(headers.search(r"^\W*\d+\W+(\d+)", headers.line_at(file, 1))) == len("YYYYMMDD")
    synoptic = "FF" in names
    facts = Facts(
        NAME,
        header_line=0,
        time={"stamp": names[1]},
        utc_offset_h=0,
        stamps="start" if daily or synoptic else "end",
        columns=_COLUMNS,
        only=True,
        missing=(-999,),
        needs_speed=False,  # temperature and pressure come in files of their own
        station=(names[0],),
        site=Site(utc_offset_h=1.0),
    )
    return marked(read_by_facts(file, options, facts), spot=synoptic)


FORMAT = Format(lambda file: headers.starts_with(file, r'STATIONS_ID[" ]*[;,\t][" ]*MESS_DATUM'), _read)
