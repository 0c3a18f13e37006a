"""A table's rows as columns. Arrow parses them piece by piece; a damaged piece is mended in Python."""

import math
import os
import re
from collections import deque
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import pyarrow as pa
from pyarrow import csv

from windapp.base.arrays import Floats, Ints
from windapp.base.progress import checkpoint
from windapp.formats.limits import MOST_BYTES, PastLimit
from windapp.formats.reading import InputFile
from windapp.formats.table.rows.cells import to_number
from windapp.formats.table.rows.layout import Layout
from windapp.formats.table.rows.splitting import BLANKS, split_rows
from windapp.formats.table.words import is_missing

_PIECE_BYTES = 1 << 20
_MOST_WORKERS = 4
_LONGEST_LINE_BYTES = 1 << 16
_MENDED_SEPARATOR = "\x1f"
_NULLS = ["", "NA", "NaN", "NAN", "nan", "N/A", "#N/A", "null", "NULL", "M", "---", "-"]
_CODED = pa.dictionary(pa.int32(), pa.string())


Piece = tuple[int, int, int]  # start and stop offsets, and the count of lines


@dataclass
class Numbers:
    values: Floats
    words: dict[str, list[Ints]] = field(default_factory=dict)  # the rows of each text that is no number


@dataclass
class Body:
    lines: Ints  # of each row, counted from 0
    numbers: dict[int, Numbers]
    texts: dict[int, pa.ChunkedArray]
    rejected: dict[int, str]  # line -> reason
    short_rows: int = 0


def read_body(file: InputFile, layout: Layout, numeric: Collection[int], textual: Collection[int]) -> Body:
    utf8 = file.decoded.utf8
    pieces = list(_pieces(utf8, layout.start, layout.stop))
    most_rows = sum(count for _, _, count in pieces)
    if most_rows * (len(numeric) + len(textual) + 1) * 8 > 2 * MOST_BYTES:
        raise PastLimit(f"{file.name} has too many rows and columns to hold in memory.")
    body = Body(np.empty(most_rows, np.int64), {i: Numbers(np.empty(most_rows)) for i in numeric}, {}, {})
    texts: dict[int, list[pa.Array]] = {index: [] for index in textual}
    line, row = layout.data_line, 0
    view = memoryview(utf8)
    parsed = _ahead(lambda at: _parse_sound(view[at[0] : at[1]], at[2], layout, numeric, textual), pieces)
    for (start, stop, count), table in zip(pieces, parsed, strict=True):
        checkpoint(f"Reading {file.name}" if len(pieces) > 1 else "", start / layout.stop)
        lines = np.arange(line, line + count)
        if table is None:
            mended, kept = _mend(utf8[start:stop], line, layout, body, last=stop == pieces[-1][1])
            lines = np.array(kept, np.int64)
            if kept:
                table = _parse(mended, _MENDED_SEPARATOR, len(layout.names), layout, numeric, textual)
        if table is not None:
            body.lines[row : row + len(lines)] = lines
            for index in textual:
                texts[index] += table.column(str(index)).chunks
            for index, numbers in body.numbers.items():
                _store(table.column(str(index)), layout.decimals[index], numbers, row)
        line, row = line + count, row + len(lines)
    body.lines = body.lines[:row]
    for numbers in body.numbers.values():
        numbers.values = numbers.values[:row]
    body.texts = {index: pa.chunked_array(chunks, pa.string()) for index, chunks in texts.items()}
    return body


def distinct(column: pa.ChunkedArray | pa.Array) -> tuple[list[str], Ints]:
    """A column's different texts, stripped, and which of them each row holds."""
    if not pa.types.is_dictionary(column.type):
        column = column.dictionary_encode()
    if isinstance(column, pa.ChunkedArray):
        if not len(column):
            return [], np.empty(0, np.int64)
        column = column.chunk(0) if column.num_chunks == 1 else pa.concat_arrays(column.chunks)
    texts = [text.strip() for text in column.dictionary.to_pylist()]
    return texts, as_numpy(column.indices, np.int32).astype(np.int64)


def as_numpy(array: pa.Array, dtype: type) -> np.ndarray:
    """Arrow's own conversion loads pandas, which takes longer than reading a large file."""
    return np.frombuffer(array.buffers()[1], dtype, len(array) + array.offset)[array.offset :]


def _pieces(utf8: bytes, start: int, stop: int) -> Iterator[Piece]:
    tail = max(start, stop - _PIECE_BYTES)
    stop = tail + len(utf8[tail:stop].rstrip(b"\r\n"))
    while start < stop:
        end = utf8.find(b"\n", start + _PIECE_BYTES, stop) + 1 or stop
        yield (
            start,
            end,
            int(np.count_nonzero(np.frombuffer(utf8, np.uint8, end - start - 1, start) == 10)) + 1,
        )
        start = end


def _ahead(parse: Callable[[Piece], pa.Table | None], pieces: list[Piece]) -> Iterator[pa.Table | None]:
    """In order, parsed on several cores, and never more than a few pieces ahead of their use."""
    if len(pieces) < 2:
        yield from map(parse, pieces)
        return
    workers = min(_MOST_WORKERS, os.cpu_count() or 1)
    with ThreadPoolExecutor(workers, "windapp-parse") as pool:
        waiting: deque[Future[pa.Table | None]] = deque()
        for piece in pieces:
            waiting.append(pool.submit(parse, piece))
            if len(waiting) > workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def _parse_sound(
    piece: bytes | memoryview, lines: int, layout: Layout, numeric: Collection[int], textual: Collection[int]
) -> pa.Table | None:
    """None unless every line is one row of the usual length."""
    if layout.separator == BLANKS:
        piece = _single_spaced(bytes(piece))
    # Arrow knows a quote only as a field's first sign.
    padded_quotes = layout.separator != BLANKS and f'{layout.separator} "'.encode() in bytes(piece[:2000])
    if max([*numeric, *textual], default=0) >= layout.fields or padded_quotes:
        return None
    try:
        table = _parse(piece, layout.separator, layout.fields, layout, numeric, textual)
    except pa.ArrowInvalid:
        return None
    last_line = bytes(piece[-_LONGEST_LINE_BYTES:]).rpartition(b"\n")[2]
    return table if table.num_rows == lines and last_line.count(b'"') % 2 == 0 else None


def _parse(
    piece: bytes | memoryview,
    separator: str,
    fields: int,
    layout: Layout,
    numeric: Collection[int],
    textual: Collection[int],
) -> pa.Table:
    def attempt(as_float: Collection[int]) -> pa.Table:
        types = {str(index): pa.float64() if index in as_float else _CODED for index in numeric}
        types |= {str(index): pa.string() for index in textual}
        return csv.read_csv(
            pa.py_buffer(piece),
            csv.ReadOptions(
                use_threads=False, block_size=len(piece) + 1, column_names=list(map(str, range(fields)))
            ),
            csv.ParseOptions(
                delimiter=separator,
                quote_char=separator != _MENDED_SEPARATOR and '"',
                ignore_empty_lines=False,
            ),
            csv.ConvertOptions(
                column_types=types,
                include_columns=list(types),
                null_values=_NULLS,
                decimal_point=layout.decimal,
            ),
        )

    piece = piece if piece[-1:] == b"\n" else bytes(piece) + b"\n"
    try:
        return attempt({index for index in numeric if layout.decimals[index] == layout.decimal})
    except pa.ArrowInvalid:
        return attempt(())


def _store(column: pa.ChunkedArray, decimal: str, numbers: Numbers, row: int) -> None:
    if column.type == pa.float64():
        for chunk in filter(len, column.chunks):
            target = numbers.values[row : row + len(chunk)]
            target[:] = as_numpy(chunk, np.float64)
            if chunk.null_count:
                valid = np.unpackbits(np.frombuffer(chunk.buffers()[0], np.uint8), bitorder="little")
                target[valid[chunk.offset : chunk.offset + len(chunk)] == 0] = np.nan
            row += len(chunk)
        return
    texts, codes = distinct(column)
    parsed = to_numbers(texts, decimal)
    numbers.values[row : row + len(codes)] = parsed[codes]
    words = [code for code in np.flatnonzero(np.isnan(parsed)).tolist() if not is_missing(texts[code])]
    if words:
        order = np.argsort(codes, kind="stable")
        bounds = np.searchsorted(codes[order], np.arange(len(texts) + 1))
        for code in words:
            numbers.words.setdefault(texts[code], []).append(row + order[bounds[code] : bounds[code + 1]])


def to_numbers(texts: list[str], decimal: str) -> Floats:
    return np.array([_number(text, decimal) for text in texts], np.float64)


@lru_cache(maxsize=1 << 15)
def _number(text: str, decimal: str) -> float:
    if (decimal == "." or "." not in text) and "_" not in text:
        try:
            return float(text.replace(decimal, "."))
        except ValueError:
            pass
    return to_number(text, decimal) if text else math.nan


def _single_spaced(piece: bytes) -> bytes:
    text = np.frombuffer(b"\n" + piece.replace(b"\t", b" ") + b"\n", np.uint8)
    text = text[1:][(text[1:] != 32) | ((text[:-1] != 32) & (text[:-1] != 10))]
    return text[:-1][(text[:-1] != 32) | ((text[1:] != 10) & (text[1:] != 13))].tobytes()


def _mend(piece: bytes, first_line: int, layout: Layout, body: Body, last: bool) -> tuple[bytes, list[int]]:
    """Rows of equal length and their lines. Rows that cannot be trusted go to `body.rejected`."""
    lines = piece.decode("utf-8", "replace").replace("\r", "").replace(_MENDED_SEPARATOR, "").split("\n")
    width = len(layout.names)
    spans = _column_spans(layout) if layout.separator == BLANKS else []
    rows, kept = [], []
    for index, cells, _ in split_rows(lines, layout.separator):
        count, reason = len(cells), ""
        if count < layout.fields:
            if last and index == len(lines) - 1 and not body.short_rows:
                reason = "the line is cut short"
            elif layout.separator != BLANKS:
                body.short_rows += count > 1
            elif not (cells := _by_position(lines[index], spans)):
                reason = f"it has {count} fields where the others have {layout.fields}"
        elif _is_overlong(cells, max(width, layout.fields), layout):
            reason = f"it has {count} fields where the others have {layout.fields}"
        if reason:
            body.rejected[first_line + index] = reason
        else:
            rows.append(_MENDED_SEPARATOR.join(cells[:width]) + _MENDED_SEPARATOR * (width - len(cells)))
            kept.append(first_line + index)
    return "\n".join([*rows, ""]).encode(), kept


def _is_overlong(cells: list[str], width: int, layout: Layout) -> bool:
    """A remark at the end of a row, or beyond an empty cell, has moved nothing; a number may have."""
    beyond = cells[width:]
    if not beyond or not beyond[0]:
        return False
    return layout.separator == BLANKS or not any(math.isnan(to_number(cell, ".")) for cell in beyond[:1])


def _column_spans(layout: Layout) -> list[tuple[int, int]]:
    """Where the columns of aligned text stand; none if it is not aligned."""
    full = [line for line in layout.sample_lines if len(line.split()) == layout.fields and "\t" not in line]
    inked = bytearray(b" " * max(map(len, full), default=0))
    for line in full:
        for word in re.finditer(r"\S+", line):
            inked[word.start() : word.end()] = b"x" * len(word[0])
    spans = [match.span() for match in re.finditer(rb"x+", inked)]
    return spans if len(spans) == layout.fields and any("  " in line for line in full) else []


def _by_position(line: str, spans: list[tuple[int, int]]) -> list[str]:
    cells = [""] * len(spans)
    for word in re.finditer(r"\S+", line):
        under = [
            index for index, (start, end) in enumerate(spans) if word.start() < end and word.end() > start
        ]
        if len(under) != 1 or cells[under[0]]:
            return []
        cells[under[0]] = word[0]
    return cells
