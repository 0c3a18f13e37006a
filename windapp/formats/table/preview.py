"""The top of a record's first file, cut into cells, for the user to look at."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import islice

from windapp.base.errors import WindappError
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile
from windapp.formats.table.facts import Facts
from windapp.formats.table.reader import separated
from windapp.formats.table.remarks import Remarks
from windapp.formats.table.rows.layout import find_layout
from windapp.formats.table.rows.splitting import Row, split_rows
from windapp.formats.table.workbook import Workbook, is_workbook
from windapp.formats.unpacking import members

_HEAD_BYTES = 400_000
_DATA_ROWS = 100
_MOST_FILES_TRIED = 20
_LEAST_DIGIT_SHARE = 0.25


@dataclass(frozen=True)
class Preview:
    name: str = ""
    rows: tuple[Row, ...] = ()
    sheets: tuple[str, ...] = ()  # empty for text
    columns: tuple[str, ...] = ()  # the names, where a table was found
    header_line: int | None = None
    data_line: int = 0
    layout: tuple[str, ...] = ()  # the same for files that are written alike; empty if there is no table


def preview_of(origins: Sequence[str], options: ReadOptions, sources: Collection[str] = ()) -> Preview:
    """Empty where there is nothing to show. `sources` are the names of the files known to hold data."""
    try:
        file = _first_file(origins, sources, options.encoding)
        if file is None:
            return Preview()
        sheets: tuple[str, ...] = ()
        if is_workbook(file.data):
            book = Workbook(file)
            sheets = tuple(book.sheets)
            texts = map(book.as_text, [options.sheet] if options.sheet in sheets else book.visible)
            file = next((text for text in texts if _holds_data(text)), InputFile(file.name, b""))
        file, separator = separated(file, options, Facts(), bool(sheets))
    except WindappError:
        return Preview()
    try:
        layout = find_layout(file, separator, options, Facts(), Remarks())
    except WindappError:
        return Preview(file.name, tuple(islice(split_rows(file.head, separator), _DATA_ROWS)), sheets)
    rows = tuple(split_rows(file.head[: layout.data_line + _DATA_ROWS], separator))
    unnamed = [] if any(layout.named) else [holds.name for holds in layout.classes]
    shape = (separator, *layout.names, *layout.units, *unnamed)
    return Preview(file.name, rows, sheets, tuple(layout.names), layout.header_line, layout.data_line, shape)


def _first_file(origins: Sequence[str], sources: Collection[str], encoding: str | None) -> InputFile | None:
    first = None
    readable = (member for member in members(origins) if not member.problem and not member.never_data)
    for member in islice(readable, _MOST_FILES_TRIED):
        data = member.read()
        if is_workbook(data):
            return InputFile(member.name, data)
        # Cut at a line end, not inside a letter.
        end = data.find(b"\n", _HEAD_BYTES, 2 * _HEAD_BYTES)
        file = InputFile(member.name, data[: end if end > 0 else 2 * _HEAD_BYTES], encoding)
        if member.name in sources or (not sources and _holds_data(file)):
            return file
        first = first or (file if file.head else None)
    return first


def _holds_data(file: InputFile) -> bool:
    text = "".join("".join(file.head[-20:]).split())
    return len(file.head) > 1 and sum(map(str.isdigit, text)) > _LEAST_DIGIT_SHARE * len(text)
