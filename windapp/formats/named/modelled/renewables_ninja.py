"""Renewables.ninja wind downloads. The speed is at hub height, and only in those with raw data."""

from dataclasses import replace

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import OTHER, column, read_by_facts
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts

_NAME = "Renewables.ninja"


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, r"time\W", _NAME)
    if "wind_speed" not in file.head[line]:
        raise WindappError(
            f"{file.name} holds a turbine's output, but no wind speed. "
            "Download it again from Renewables.ninja with “Include raw data” ticked."
        )
    text = "\n".join(file.head[:line])

    def stated(key: str) -> str:
        return headers.search(rf'\b{key}"*:[ "]*(-?[\d.]+)', text)

    facts = Facts(
        _NAME,
        header_line=line,
        time={"stamp": "time"},
        utc_offset_h=0,
        stamps="start",
        columns={
            "wind_speed": column(Kind.SPEED, "m/s", headers.height(stated("height"))),
            "electricity": OTHER,
        },
        only=True,
        station=(),
    )
    reading = read_by_facts(file, options, facts)
    zone = headers.standard_offset(headers.search(r"local_time in ([\w/-]+)", text), reading.times)
    return replace(reading, site=headers.site("", stated("lat"), stated("lon"), None, zone))


FORMAT = Format(lambda file: headers.starts_with(file, r"#\W*Renewables\.ninja"), _read)
