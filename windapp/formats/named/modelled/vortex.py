"""Vortex time series: modelled data at one height."""

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, column, read_by_facts
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts

_NAME = "Vortex"


def _read(file: InputFile, options: ReadOptions) -> Reading:
    def stated(key: str) -> str:
        return headers.search(rf"{key}[^=\s]*(?: [^=\s]*\))?=\s*([-+\d.]+)", file.first_line)

    height_m = headers.height(stated("Hub-Height"))
    columns = {
        "M(m/s)": column(Kind.SPEED, "m/s", height_m),
        "SD(m/s)": column(Kind.SPEED_STD, "m/s", height_m, parent="M(m/s)"),
        "VMAX(m/s)": column(Kind.GUST, "m/s", height_m, parent="M(m/s)"),
        "D(deg)": column(Kind.DIRECTION, "°", height_m),
        "DSD(deg)": column(Kind.DIRECTION_STD, "°", height_m, parent="D(deg)"),
        "T(C)": column(Kind.TEMPERATURE, "°C", height_m),
        "PRE(hPa)": column(Kind.PRESSURE, "hPa", height_m),
        "RH(%)": column(Kind.HUMIDITY, "%", height_m),
    }
    facts = Facts(
        _NAME,
        header_line=headers.table_line(file, "YYYYMMDD", _NAME),
        time={"stamp": "YYYYMMDD", "clock": "HHMM"},
        utc_offset_h=headers.utc_offset(stated("Timezone")),
        columns=lambda name: columns.get(name, OTHER),
        station=(),
        site=headers.site("", stated("Lat"), stated("Lon"), stated("ASL-Height")),
    )
    return read_by_facts(file, options, facts)


FORMAT = Format(lambda file: headers.starts_with(file, "Lat=.*Hub-Height="), _read)
