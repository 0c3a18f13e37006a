"""Windographer's text export. The column names are the user's own, so they are guessed."""

from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import read_by_facts
from windapp.formats.named.format import Format, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import Facts
from windapp.formats.table.words import height_of, unit_of

_NAME = "Windographer"


def _matches(file: InputFile) -> bool:
    by_name = headers.starts_with(file, "Created .* by Windographer", 3)
    return by_name or (
        headers.starts_with(file, "Calm threshold", 15) and headers.starts_with(file, "Date/Time", 40)
    )


def _read(file: InputFile, options: ReadOptions) -> Reading:
    line = headers.table_line(file, "Date", _NAME)
    above = headers.values_by_key(file.head[:line])
    marks = headers.search(r"stamps indicate the (\w+)", "\n".join(file.head[:line])).lower()
    title = file.first_line.strip('",;\t ')
    elevation = above.get("elevation", "")
    facts = Facts(
        _NAME,
        header_line=line,
        utc_offset_h=headers.utc_offset(above.get("time zone")),
        stamps="end" if marks == "end" else "start" if marks else None,
        speed_unit=unit_of(Kind.SPEED, above.get("calm threshold", "").lstrip("0123456789., ")),
        station=(),
        site=headers.site(
            "" if _NAME in title or "=" in title else title,
            above.get("latitude"),
            above.get("longitude"),
            height_of(elevation) if "f" in elevation else elevation,
        ),
    )
    return marked(read_by_facts(file, options, facts), centred=marks == "middle")


FORMAT = Format(_matches, _read)
