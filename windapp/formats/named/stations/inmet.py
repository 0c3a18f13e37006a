"""Brazil's INMET automatic stations. Accents are often damaged, so names are matched around them."""

import re

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import NOMINAL_HEIGHT, column, noted, read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts

_HEADER = r'Data[^;,\t]{0,20}[;,\t]"?Hora.*(VENTO, VELOCIDADE HORARIA|Vel\. Vento)'
_COLUMNS = {
    r"VENTO, VELOCIDADE|Vel\. Vento": column(Kind.SPEED, "m/s", 10),
    r"VENTO, DIRE|Dir\. Vento": column(Kind.DIRECTION, "°", 10),
    r"VENTO, RAJADA|Raj\. Vento": column(Kind.GUST, "m/s", 10),
    r"TEMPERATURA DO AR|Temp\. Ins": column(Kind.TEMPERATURE, "°C"),
    r"UMIDADE RELATIVA DO AR|Umi\. Ins": column(Kind.HUMIDITY, "%"),
    r"PRESS.*NIVEL DA ESTA|Press.*o Ins": column(Kind.PRESSURE, "hPa"),
}
_WESTERN_STATES = {"AC": -5, "AM": -4, "MS": -4, "MT": -4, "RO": -4, "RR": -4}


def _column(name: str) -> ColumnFacts | None:
    return next((facts for start, facts in _COLUMNS.items() if re.match(start, name, re.IGNORECASE)), None)


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, _HEADER, "INMET")
    above = headers.values_by_key(file.head[:line])
    separator = next(letter for letter in file.head[line] if letter in ";,\t")  # the names hold commas too
    date, clock, *_ = [*headers.cells(file.head[line], separator), ""]
    title = above.get(headers.first_of(above, "esta.{1,6}o|nome") or "")
    zone = _WESTERN_STATES.get(above["uf"], -3) if "uf" in above else None
    facts = Facts(
        "INMET",
        separator=separator,
        header_line=line,
        time={"stamp": date, "clock": clock},
        usual_date_order="dmy",
        utc_offset_h=0,
        stamps="end",
        columns=_column,
        only=True,
        missing=(-9999,),
        needs_speed=False,  # one year of a station can lack its wind
        station=(),
        site=headers.site(title, above.get("latitude"), above.get("longitude"), above.get("altitude"), zone),
    )
    station = above.get(headers.first_of(above, "codigo.*") or "")

    return marked(noted(read_by_facts(file, options, facts), NOMINAL_HEIGHT), station=station or None)


FORMAT = Format(lambda file: headers.starts_with(file, _HEADER, 15), _read)
