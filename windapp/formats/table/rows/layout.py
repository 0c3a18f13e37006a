"""A table's shape: its separator, its column names, where its rows lie, and a sample of them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.limits import MOST_COLUMNS, too_wide
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile
from windapp.formats.table.facts import Facts
from windapp.formats.table.names import parse_name
from windapp.formats.table.remarks import IMPORT_OPTIONS, Remarks
from windapp.formats.table.rows.cells import Cell, Decimal, decimal_marks, usual_class
from windapp.formats.table.rows.header import Header, find_header, find_start, fits, header_cells, is_unit_row
from windapp.formats.table.rows.splitting import BLANKS, Row, split_line, split_rows, spread_lines

_FIRST_ROWS = 16
_SPREAD_ROWS = 24
_BYTES_FOR_A_SPREAD_ROW = 3000


@dataclass(frozen=True, eq=False)
class Layout:
    separator: str
    names: list[str]  # unique; "Column 3" where there is none
    named: list[bool]
    units: list[str]  # from a row of units; empty where there is none
    header_line: int | None
    data_line: int
    start: int  # the offsets of the rows in the file's text
    stop: int
    fields: int  # in the usual row
    sample: list[Sequence[str]]  # for each column, cells from the first rows and from all over the file
    sample_lines: list[str]
    decimal: Decimal
    decimals: list[Decimal]
    preamble: list[str]

    @cached_property
    def classes(self) -> list[Cell]:
        return [usual_class(column) for column in self.sample]


def find_layout(file: InputFile, separator: str, options: ReadOptions, facts: Facts, told: Remarks) -> Layout:
    head, utf8 = file.head, file.decoded.utf8
    header, data_line, profile = _locate(file, separator, options, facts)
    start = _offset_of_line(utf8, file.decoded.start, data_line)
    stop = len(utf8)
    if facts.end and (end := re.compile(f"\n(?:{facts.end})".encode(), re.M).search(utf8, max(start - 1, 0))):
        stop = max(start, end.start() + 1)
    lines = spread_lines(utf8, start, stop, min(_SPREAD_ROWS, (stop - start) // _BYTES_FOR_A_SPREAD_ROW))
    first_lines = head[data_line : data_line + 8 * _FIRST_ROWS]
    if stop < len(utf8):
        first_lines = first_lines[: utf8.count(b"\n", start, stop)]
    rows = [row.cells for row in islice(split_rows(first_lines, separator), _FIRST_ROWS)]
    rows += [row.cells for row in split_rows(lines[1:], separator)]
    if profile:
        rows = [cells for cells in rows if fits(cells, profile)] or rows
    if not rows:
        raise WindappError(f"{file.name} has a header but no rows of data.")
    lengths = Counter(map(len, rows))
    fields = max(lengths, key=lambda length: (lengths[length], length))
    if max(fields, len(header.names)) > MOST_COLUMNS:
        raise too_wide(file.name)
    if facts.names is None and header.names:
        if separator == "\t" and profile:
            header = _closed_up(header, rows, fields, told)
        header = _aligned(header, rows, fields, told if profile else Remarks())
    width = len(header.names) if facts.names is not None else max(fields, len(header.names))
    if separator == BLANKS:
        rows = [cells for cells in rows if len(cells) == fields]
    sample: list[Sequence[str]] = [*islice(zip_longest(*rows, fillvalue=""), width)]
    sample += [[""] * len(rows)] * (width - len(sample))
    names = (header.names + [""] * width)[:width]
    chosen = options.decimal or facts.decimal
    decimal, decimals = (chosen, [chosen] * width) if chosen else decimal_marks(sample, separator)
    return Layout(
        separator=separator,
        names=unique([name or f"Column {index + 1}" for index, name in enumerate(names)]),
        named=[bool(name) for name in names],
        units=[unit.strip("()[] ") for unit in (header.units + [""] * width)[:width]],
        header_line=header.line,
        data_line=data_line,
        start=start,
        stop=stop,
        fields=fields,
        sample=sample,
        sample_lines=[*first_lines, *lines],
        decimal=decimal,
        decimals=decimals,
        preamble=head[: data_line if header.line is None else header.line],
    )


def unique(names: Sequence[str]) -> list[str]:
    taken: dict[str, None] = {}
    repeats: Counter[str] = Counter()
    for name in names:
        candidate = name
        while candidate in taken:
            repeats[name] += 1
            candidate = f"{name} #{repeats[name] + 1}"
        taken[candidate] = None
    return list(taken)


def _locate(
    file: InputFile, separator: str, options: ReadOptions, facts: Facts
) -> tuple[Header, int, list[Cell]]:
    """The header, the line of the first row, and what the columns hold if that had to be found out."""
    head = file.head
    line = facts.header_line
    if line is None and options.header_row and facts.names is None:
        line = options.header_row - 1
    if line is not None and not 0 <= line < len(head):
        raise WindappError(f"{file.name} has no line {line + 1} to take as its header.", IMPORT_OPTIONS)
    if facts.names is not None or facts.header_line is not None:
        return _stated(head, separator, facts)
    start = find_start(split_rows(head, separator, 0 if line is None else line + 1))
    if start is None:
        if sum(bool(text.strip()) for text in head) == 1 or len(head) - 1 == line:
            raise WindappError(f"{file.name} has a header but no rows of data.")
        raise WindappError(f"{file.name} holds no table of numbers.", IMPORT_OPTIONS)
    header = Header(None, [], []) if options.header_row == 0 else find_header(start, separator, head)
    if line is not None:
        row = next(split_rows(head, separator, line), Row(line, []))
        whole = find_start(split_rows(head, separator))
        header = find_header(whole, separator, head) if whole else header
        if header.line != line:
            units = next((above.cells for above in start.above if is_unit_row(above.cells)), [])
            header = Header(line, header_cells(row, separator, head, start.profile), units)
    # Damaged rows at the top are counted as skipped, like any others.
    damaged = [
        row.line
        for row in start.above
        if header.line is not None and row.line > header.line and row.cells[0][:1].isdigit()
    ]
    first = start.first.line
    return header, damaged[0] if damaged and not header.names[0][:1].isdigit() else first, start.profile


def _stated(head: list[str], separator: str, facts: Facts) -> tuple[Header, int, list[Cell]]:
    def cells(line: int | None) -> list[str]:
        if line is None or line >= len(head):
            return []
        return split_line(re.sub(r"^#(?![,;\t]) *", "", head[line]), separator)

    names = cells(facts.header_line) if facts.names is None else list(facts.names)
    last = max((line for line in (facts.header_line, facts.unit_line) if line is not None), default=-1)
    data_line = last + 1 if facts.data_line is None else facts.data_line
    return Header(facts.header_line, names, cells(facts.unit_line)), data_line, []


def _closed_up(header: Header, rows: list[list[str]], fields: int, told: Remarks) -> Header:
    """Tabs that were typed to line the text up put the names over other columns than their own."""
    filled = sorted({index for cells in rows for index, cell in enumerate(cells) if cell})
    named = [index for index, name in enumerate(header.names) if name]
    if fields == len(header.names) or len(named) != len(filled) or named == filled:
        return header
    speeds = {index for index in named if parse_name(header.names[index]).kind is Kind.SPEED}
    if filled[-1] < len(filled) and speeds <= set(filled):
        return header  # one column has no name, and another no values
    told.doubt("The names do not stand above the values. They were given to the columns in order.")
    names = dict(zip(filled, filter(None, header.names), strict=True))
    return Header(header.line, [names.get(index, "") for index in range(filled[-1] + 1)], [])


def _aligned(header: Header, rows: list[list[str]], fields: int, told: Remarks) -> Header:
    """Deal with rows that are longer than their header."""
    extra = [cells for cells in rows if any(cells[len(header.names) :])]
    if fields <= len(header.names) or 2 * len(extra) < len(rows):
        return header
    labels = [cells[0] for cells in rows[:3]]
    if fields == len(header.names) + 1 and labels in (["1", "2", "3"], ["0", "1", "2"]):
        return Header(header.line, ["Row", *header.names], ["", *header.units])  # as R writes a table
    told.doubt(
        f"The rows have {fields} fields but the header names {len(header.names)}. The names were given to "
        "the first ones; check the separator and the decimal mark."
    )
    return header


def _offset_of_line(utf8: bytes, start: int, line: int) -> int:
    for _ in range(line):
        start = utf8.find(b"\n", start) + 1 or len(utf8)
    return start
