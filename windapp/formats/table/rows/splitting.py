"""Cutting lines into cells, and finding the separator that does it."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from windapp.formats.table.rows.cells import Cell, classify

BLANKS = " "  # as a separator: any run of spaces and tabs

_DELIMITERS = "\t;|,"
_RANGE = re.compile(r"\d+([.,]\d+)? ?([-–]|to|[aà]|bis) ?\d+([.,]\d+)?")
# What programs put around values, and what stands for it in a plain table.
_WRAPPINGS = (
    (r"<br ?/?>", ""),
    (r'(^|[,;\t])="', r'\1"'),
    (r"(^|[,;\t])'([^'\"\n]*)'(?=[,;\t\r]|$)", r'\1"\2"'),
    (r"(?<=\d\d)(?:\[[A-Z]\w+/[\w/-]+\]| \([A-Z][\w ]+ Time\))", ""),  # a zone's name after its offset
)
_EMPTY_ROWS = re.compile(rb"(?:[ \t,;|\r]*+\n){1,20}")
_MOST_LINES_IN_A_CELL = 8
_LONGEST_SAMPLED_LINE = 100_000
_BLANKS_HANDICAP = 0.8  # they also cut dates and remarks apart, which would pass for a gain


class Row(NamedTuple):
    line: int  # counted from 0
    cells: list[str]
    lines: int = 1  # a quoted cell may hold line breaks


def split_line(line: str, separator: str) -> list[str]:
    if '"' not in line:
        cells = line.split() if separator == BLANKS else line.split(separator)
    else:
        try:
            text = line.replace("\t", " ").strip() if separator == BLANKS else line
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = line.split(separator)
    return list(map(str.strip, cells))


def split_rows(lines: Sequence[str], separator: str, start: int = 0) -> Iterator[Row]:
    """Every row that has something in it."""
    index = start
    while index < len(lines):
        line, count = lines[index], 1
        if line.count('"') % 2:
            count = _lines_in_row(lines[index : index + _MOST_LINES_IN_A_CELL], separator)
            line = " ".join(lines[index : index + count]) if count > 1 else line.replace('"', "")
        cells = split_line(line, separator)
        if any(cells):
            yield Row(index, cells, count)
        index += count


def _lines_in_row(lines: Sequence[str], separator: str) -> int:
    """How many lines it takes to close an open quote properly; 1 if it is a stray one."""
    mark = re.escape(separator)
    cell = rf'(?:"(?:[^"]|"")*+"|[^"{mark}]*+)'
    for count in range(2, len(lines) + 1):
        joined = " ".join(lines[:count])
        if joined.count('"') % 2 == 0:
            return count if re.fullmatch(rf"{cell}(?:{mark}{cell})*+", joined) else 1
    return 1


def spread_lines(utf8: bytes, start: int, stop: int, count: int) -> list[str]:
    """Up to `count` whole lines, evenly spaced between two offsets."""
    lines = []
    position = start
    for index in range(count):
        if (target := start + (stop - start) * index // count) > position:
            position = utf8.find(b"\n", target - 1, stop) + 1 or stop
        # In a table with an empty row after each full one, every jump lands on an empty one.
        if empty := _EMPTY_ROWS.match(utf8, position, stop):
            position = empty.end()
        if position >= stop:
            break
        end = utf8.find(b"\n", position, stop) + 1 or stop
        lines.append(utf8[position : min(end, position + _LONGEST_SAMPLED_LINE)].decode("utf-8", "replace"))
        position = end
    return [line.rstrip("\r\n") for line in lines]


def guess_separator(sample: Sequence[str], head: Sequence[str]) -> str:
    """The one that leaves most of the text in cells that are values. A single column gets a tab."""
    lines = [line[:1000] for line in sample if re.search(r"\d", line)] or list(sample)
    if _is_column_with_decimal_commas(lines, head):
        return "\t"
    common = [mark for mark in _DELIMITERS if 3 * sum(mark in line for line in lines) >= len(lines)]
    if len(common) == 1 and _value_share(lines[::4], common[0]) > _BLANKS_HANDICAP + 0.1:
        return common[0]
    scores = {mark: _value_share(lines, mark) for mark in (*common, "\t")}
    if max(scores.values()) < _BLANKS_HANDICAP:
        scores[BLANKS] = _BLANKS_HANDICAP * _value_share(lines, BLANKS)
    elif not common and 2 * sum(len(line.split()) > 2 for line in lines) > len(lines):
        return BLANKS
    return max(scores, key=lambda mark: round(scores[mark], 2))


def _value_share(lines: Sequence[str], separator: str) -> float:
    in_values = total = 0
    for line in lines:
        for cell in split_line(line, separator):
            size = len(cell) - cell.count(" ")
            total += size
            in_values += size * (classify(cell) is not Cell.WORD or bool(_RANGE.fullmatch(cell)))
    return in_values / max(total, 1)


def _is_column_with_decimal_commas(lines: Sequence[str], head: Sequence[str]) -> bool:
    """Whether 5,3 is one number or two. A header tells; without one, two whole numbers are the rarer."""
    number = re.compile(r"\s*-?\d+(,\d+)?\s*")
    if 2 * sum(bool(number.fullmatch(line)) for line in lines) <= len(lines):
        return False
    above = [line for line in head[:50] if line.strip()]
    first = next((index for index, line in enumerate(above) if number.fullmatch(line)), 0)
    whole_numbers = any(line.strip().isdigit() for line in lines)
    return first == 0 or whole_numbers or not re.search(r",(?! ?\(?[mk][/nmp])", above[first - 1])


def unwrapped(utf8: bytes, start: int, sample: Sequence[str]) -> bytes | None:
    """The table without what is wrapped around its lines or its cells; None if nothing is."""
    if sample and sample[-1].startswith('"') and (inner := _inside_quotes(utf8[start:], sample)):
        return inner
    if not any(mark in line for line in sample for mark in "<='[("):
        return None
    inner = None
    for pattern, plain in _WRAPPINGS:
        if 2 * sum(bool(re.search(pattern, line)) for line in sample) > len(sample):
            inner = re.sub(pattern.encode(), plain.encode(), inner or utf8[start:], flags=re.MULTILINE)
    return inner


def _inside_quotes(utf8: bytes, sample: Sequence[str]) -> bytes | None:
    """The table inside, where a spreadsheet has saved each whole line as one quoted cell."""
    wrapped = r'^"((?:[^"\n]|"")*+)"[;,]*\r?$'
    inner = [match[1] for line in sample if (match := re.match(wrapped, line))]
    if 2 * sum(classify(text) is Cell.WORD and bool(re.search(r"\d.*[,;\t]", text)) for text in inner) <= len(
        sample
    ):
        return None
    return re.sub(wrapped.encode(), lambda match: match[1].replace(b'""', b'"'), utf8, flags=re.MULTILINE)
