"""What the titles above a table say: the site, a unit, a height, a month."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from windapp.base.units import Kind
from windapp.formats.record import Site
from windapp.formats.table import vocabulary as v
from windapp.formats.table.names import parse_name
from windapp.formats.table.rows.cells import Cell, classify
from windapp.formats.table.rows.splitting import BLANKS, split_line
from windapp.formats.table.time.dates import parse_date, year_and_month
from windapp.formats.table.words import find_speed_unit, fold, height_of, month_of, words_in, zone_hours

_MOST_LINES = 100
_LONGEST_LINE = 400
_NUMBER = r"[-+]?\d{1,6}(?:[.,]\d+)?"
_LENGTH = rf"({_NUMBER} ?(?:m|ft|feet|met(?:er|re|ro)s?))(?![a-z/\d]|[ .]s-1)"
_WHOLE_DATE = re.compile(
    r"(?<!\d)(?:(?:19|20)\d\d[-_/.]?[01]\d[-_/.]?[0-3]\d|\d\d?[-_/.]\d\d?[-_/.](?:19|20)\d\d)(?!\d)"
)
_MONTH_OF_YEAR = re.compile(r"(?=((?<!\d)(?:\d{4}-?\d\d|\d\d-\d{4})|\b[^\W\d]+[- ]\d{4})(?!\d))")
_MISSING = r"missing|no ?data|null value|fill value|manquant|faltante|ausente|fehlwert|fehlend"


@dataclass(frozen=True)
class Preamble:
    site: Site = field(default_factory=Site)
    speed_unit: str | None = None  # as worded
    unit_in_label: str | None = None  # in the name of the file or the sheet
    height_m: float | None = None
    utc_offset_h: float | None = None
    missing: tuple[float, ...] = ()
    year: int | None = None
    month: int | None = None
    day: str | None = None  # the one whole date in the titles or the file's name, as written
    month_in_name: tuple[int, int] | None = None  # the year and the month in the file's name
    about_wind: bool = False
    subject: Kind | None = None  # what the titles say is measured, where that is not the mean speed


def read_preamble(lines: Sequence[str], separator: str, labels: Sequence[str] = ()) -> Preamble:
    """`labels` are the names of the file and the sheet, which say less, and less surely."""
    titles = list(_titles([line[:_LONGEST_LINE] for line in lines[:_MOST_LINES] if line.strip()], separator))
    text = fold("\n".join(titles))
    missing = re.search(rf"(?:{_MISSING})[^\d\n-]{{0,60}}(-\d+(?:\.\d+)?|9{{2,}}(?:\.\d+)?)", text)
    dated = "\n".join([*filter(_may_name_period, text.split("\n")), *map(fold, labels[1:])])
    years = set(re.findall(r"(?<![\d.,])(?:19[3-9]|20[0-4])\d(?![\d]|[.,]\d| ?m\b)", dated))
    months = {month_of(word) for word in words_in(dated)} - {None}
    return Preamble(
        site=Site(
            _site_name(titles),
            _coordinate(text, v.LATITUDE, 90),
            _coordinate(text, v.LONGITUDE, 360),
            _length_after(text, v.ELEVATION),
        ),
        speed_unit=sole_speed_unit(titles),
        unit_in_label=sole_speed_unit(re.sub(r"(?i)kts?|nds", "", label) for label in labels),
        height_m=_height(text),
        utc_offset_h=next((hours for line in titles if (hours := _zone(line)) is not None), None),
        missing=(float(missing[1]),) if missing else (),
        year=int(years.pop()) if len(years) == 1 else None,
        month=months.pop() if len(months) == 1 else None,
        day=_sole_date(dated) or _sole_date(" ".join(labels[:1])),
        month_in_name=_month_in_name(" ".join(labels[:1])),
        about_wind=any(parse_name(title).words & (v.WIND | v.SPEED) for title in (*titles, *labels)),
        subject=_subject([*titles, *labels[1:]]),
    )


def _sole_date(text: str) -> str | None:
    dates = {date.replace("_", "-") for date in _WHOLE_DATE.findall(text) if parse_date(date)}
    return dates.pop() if len(dates) == 1 else None


def _month_in_name(name: str) -> tuple[int, int] | None:
    if _WHOLE_DATE.search(name):
        return None  # as likely the day on which it was saved
    written = _MONTH_OF_YEAR.findall(name.replace("_", "-"))
    found = {month for text in written if (month := year_and_month(text))}
    return found.pop() if len(found) == 1 else None


def _subject(titles: Sequence[str]) -> Kind | None:
    names = [parse_name(title) for title in titles]
    if any(name.kind is Kind.SPEED and name.sure for name in names):
        return None
    # A longer title may be that of an office, such as "Direction de la Météorologie".
    names = [name for name in names if len(name.words) <= 3 or name.words & v.WIND]
    return next((name.kind for name in names if name.sure and name.kind not in (None, Kind.OTHER)), None)


def _titles(lines: list[str], separator: str) -> Iterable[str]:
    """Lines as plain text. A row of keys above a row of values gives a line for each pair."""
    rows = [[line] if separator == BLANKS else split_line(line, separator) for line in lines]
    index = 0
    while index < len(rows):
        keys, values = rows[index], rows[index + 1] if index + 1 < len(rows) else []
        numbers = [[classify(cell) for cell in row].count(Cell.NUMBER) for row in (keys, values)]
        if numbers[0] == 0 and numbers[1] >= 2 and len(keys) == len(values) and keys[1:2] != keys[2:3]:
            yield from (f"{key}: {value}" for key, value in zip(keys, values, strict=True))
            index += 1
        else:
            yield "  ".join(filter(None, keys))
        index += 1


def sole_speed_unit(lines: Iterable[str]) -> str | None:
    """As worded, if the lines name one and no other."""
    units = {found[0]: found[1][0] for line in lines for found in _speed_units(line[:_LONGEST_LINE])}
    return next(iter(units.values())) if len(units) == 1 else None


def _speed_units(line: str) -> Iterable[tuple[str, re.Match[str]]]:
    while found := find_speed_unit(line):
        if found[1][0].lower() not in ("ms", "kn"):  # more often initials, or Mississippi
            yield found
        line = line[found[1].end() :]


def _may_name_period(line: str) -> bool:
    return not re.search(r"export|creat|generat|print|download|elev|alti|\bid\b", line)


def _zone(line: str) -> float | None:
    about_stamps = re.search(r"zone|fuseau|zona|fuso|\btimes?\b|stamps|heure|hora|zeit", fold(line))
    return zone_hours(line) if about_stamps and _may_name_period(fold(line)) else None


def _site_name(titles: list[str]) -> str:
    key = r"(?:site|station|location|estaci[oó]n|esta[cç][aã]o|standort)(?: name)?"
    for title in titles:
        if match := re.match(rf"(?i)\W*{key} ?(?:[:=] *|  +)(\w\S.{{0,58}}?)(?:  |$)", title):
            return match[1].strip()
    return ""


def _coordinate(text: str, keys: frozenset[str], limit: float) -> float | None:
    minutes = r"(?: ?° ?(\d\d?(?:[.,]\d+)?) ?['′](?: ?(\d\d?(?:[.,]\d+)?) ?(?:\"|''|′′))?)?"
    aside = r"(?: ?[(\[](?:[^()\[\]\n]*(?:deg|north|east)[^()\[\]\n]*|°)[)\]])?"
    pattern = (
        rf"\b(?:{'|'.join(keys)})\b{aside}[ :=.]*([nsew])? ?({_NUMBER})(?!\d){minutes} ?°? ?([nsewo]\b)?"
    )
    match = re.search(pattern, text)
    if match is None:
        return None
    degrees, minute, second = (float((match[group] or "0").replace(",", ".")) for group in (2, 3, 4))
    size = abs(degrees) + minute / 60 + second / 3600
    negative = match[2].startswith("-") or (match[1] or match[5]) in ("s", "w", "o")
    return None if size > limit else -size if negative else size - 360 * (size > 180)


def _length_after(text: str, keys: frozenset[str]) -> float | None:
    match = re.search(rf"\b(?:{'|'.join(keys)})\b *(?:[(\[](m|ft)[)\]])?[ :=.]*({_NUMBER}) ?(ft|feet)?", text)
    length = height_of(f"{match[2]} {match[1] or match[3] or ''}") if match else None
    return -length if match and length and match[2].startswith("-") else length


def _height(text: str) -> float | None:
    heights: set[float | None] = set()
    for line in text.split("\n"):
        if re.search(r"sea|asl|\bmer\b|\bmar\b|nn\b|station h|elev|altit", line):
            continue
        if parse_name(line).words & (v.WIND | v.SPEED | v.HEIGHT):
            lengths = [height_of(length) for length in re.findall(_LENGTH, line)]
            heights.update(lengths or [_length_after(line, v.HEIGHT)])
    plausible = [height for height in heights if height and 1 <= height <= 300]
    return plausible[0] if len(plausible) == 1 else None
