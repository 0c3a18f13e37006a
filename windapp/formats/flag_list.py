"""Lists of flags as CSV: sensor, start, stop, reason. The stop is not included."""

import csv
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from windapp.base.errors import WindappError
from windapp.base.files import explain, replacing
from windapp.base.notes import Note, warning
from windapp.base.spreadsheet import as_text, from_text
from windapp.formats.reading import InputFile

_MOST_BYTES = 20_000_000
# The first name of each column is ours; the others are Windographer's and everyday ones.
_HEADINGS = (
    ("sensor", "channel", "data column"),
    ("start", "start time", "from"),
    ("stop", "end", "end time", "stop time", "to"),
    ("reason", "flag name", "flag", "comment"),
    ("effect",),
)
_EFFECTS = {"": True, "exclude": True, "suspect": False}
_DATE = re.compile(r"(\d{4}|\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d?)(?:[ T]+(\d\d?)(:.*))?")
_HALF_DAY = re.compile(r"(.*?)\s*([AP])M", re.IGNORECASE)


class ListedFlag(NamedTuple):
    sensor: str
    start: datetime | None  # None for the start of the record; with a zone where the file gives one
    stop: datetime | None  # None for its end
    reason: str
    excludes: bool = True


class _Line(NamedTuple):
    number: int
    sensor: str
    start: str
    stop: str
    reason: str
    effect: str


def write_flag_list(path: Path, flags: Sequence[ListedFlag]) -> None:
    """A fifth column, the effect, is written only where some flag does not exclude."""
    width = 4 if all(flag.excludes for flag in flags) else 5
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    writer.writerow([names[0].title() for names in _HEADINGS[:width]])
    for sensor, start, stop, reason, excludes in flags:
        ends = ("" if end is None else end.isoformat(" ") for end in (start, stop))
        writer.writerow(
            [as_text(sensor), *ends, as_text(reason), "exclude" if excludes else "suspect"][:width]
        )
    with replacing(path) as file:
        file.write(text.getvalue().encode("utf-8-sig", "replace"))


def read_flag_list(path: Path) -> tuple[list[ListedFlag], list[Note]]:
    """The flags as the file words them. One bad line refuses the whole list, so that none is half applied."""
    lines = _lines(path)
    readings, errors = [], []
    for day_first in (True, False):
        flags: list[ListedFlag] = []
        try:
            flags.extend(_flag(line, day_first) for line in lines)
            readings.append(flags)
        except ValueError as error:
            errors.append((len(flags), str(error)))
    if not readings:
        index, cause = max(errors)
        raise WindappError(f"{path.name}, line {lines[index].number}: {cause}")
    if readings[0] == readings[-1]:
        return readings[0], []
    doubt = (
        f"The dates in {path.name} could be day first or month first, and were read day first. "
        "If that is wrong, undo, and write them as 2016-01-31."
    )
    return readings[0], [warning(doubt)]


def _lines(path: Path) -> list[_Line]:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise WindappError(f"{path} could not be read: {explain(error)}") from error
    if len(data) > _MOST_BYTES:
        raise WindappError(
            f"{path.name} is over {_MOST_BYTES // 10**6} MB, which is too large for a list of flags."
        )
    text = _decoded(path.name, data)
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    try:
        rows = [(reader.line_num, row) for row in reader if any(cell.strip() for cell in row)]
    except csv.Error as error:
        raise WindappError(f"{path.name}, line {reader.line_num}: this is not CSV ({error}).") from error
    heading = [cell.strip().lower() for cell in rows[0][1]] if rows else []
    columns = [next((heading.index(name) for name in names if name in heading), None) for names in _HEADINGS]
    if None not in columns[:3]:
        rows = rows[1:]
    elif len(heading) >= 3 and all(_DATE.fullmatch(cell.upper()) for cell in heading[1:3]):
        columns = [0, 1, 2, 3, None]
    else:
        raise WindappError(
            f"{path.name} is not a list of flags: its first line must name the columns Sensor, Start, Stop "
            "and Reason."
        )
    lines = []
    for number, row in rows:
        # An empty start or stop means the record's own, so a line that was cut short must not pass for one.
        if len(row) <= max(column or 0 for column in columns[:3]):
            raise WindappError(f"{path.name}, line {number}: it needs a sensor, a start and a stop.")
        lines.append(_Line(number, *("" if at is None or at >= len(row) else row[at] for at in columns)))
    return lines


def _decoded(name: str, data: bytes) -> str:
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8-sig")
    return InputFile(name, data).text


def _flag(line: _Line, day_first: bool) -> ListedFlag:
    start, stop = _moment(line.start, day_first), _moment(line.stop, day_first)
    if not line.sensor.strip():
        raise ValueError("the sensor is empty. Name a channel, or write All.")
    if start and stop and (start.tzinfo is None) != (stop.tzinfo is None):
        raise ValueError("only one of the start and the stop has a time zone.")
    if start and stop and stop <= start:
        raise ValueError("the stop must be later than the start, since it is not included.")
    effect = line.effect.strip().lower()
    if effect not in _EFFECTS:
        raise ValueError(f"the effect must be “exclude” or “suspect”, not “{line.effect[:40]}”.")
    return ListedFlag(from_text(line.sensor), start, stop, from_text(line.reason), _EFFECTS[effect])


def _moment(cell: str, day_first: bool) -> datetime | None:
    if not cell.strip():
        return None
    half_day = _HALF_DAY.fullmatch(cell.strip())
    if match := _DATE.fullmatch(half_day[1] if half_day else cell.strip()):
        year, month, day = match.group(1, 2, 3)
        if len(year) < 4:
            year, month, day = (day, month, year) if day_first else (day, year, month)
        hour = int(match[4] or 0)
        if half_day:
            hour = hour % 12 + (12 if half_day[2].upper() == "P" else 0)
        with suppress(ValueError):
            return datetime.fromisoformat(f"{year}-{month:0>2}-{day:0>2}T{hour:02}{match[5] or ':00'}")
    raise ValueError(f"“{cell[:40]}” is not a date and time such as 2016-01-31 15:30.")
