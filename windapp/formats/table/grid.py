"""Tables whose columns are the hours of a day, the days of a month or the months of a year."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from windapp.base.arrays import Bools, Ints
from windapp.formats.options import TimePart
from windapp.formats.table import vocabulary as v
from windapp.formats.table.preamble import Preamble, read_preamble
from windapp.formats.table.remarks import Remarks
from windapp.formats.table.rows.body import Body, Numbers
from windapp.formats.table.rows.cells import Cell, classify
from windapp.formats.table.rows.layout import Layout
from windapp.formats.table.rows.splitting import BLANKS
from windapp.formats.table.skipped import SkippedLines, is_total
from windapp.formats.table.time.columns import TimeColumns
from windapp.formats.table.words import fold, month_of, words_in

_LEAST_COLUMNS = 7
_LEAST_CLOCKS = 3
_LEAST_PLAIN_NUMBERS = 24


class Grid(NamedTuple):
    across: TimePart  # what changes from column to column
    labels: dict[int, str]  # column -> its hour, day, month or date, as a cell would have it


def find_grid(layout: Layout) -> Grid | None:
    names = {index: name for index, name in enumerate(layout.names) if layout.named[index]}
    months = {index: name for index, name in names.items() if month_of(name)}
    if len(months) >= _LEAST_COLUMNS:
        return Grid("month", months)
    dates = {index: name for index, name in names.items() if classify(name) is Cell.DATE}
    if len(dates) >= _LEAST_COLUMNS:
        return Grid("stamp", dates)
    clocks = {index: name for index, name in names.items() if classify(name) is Cell.CLOCK}
    if len(clocks) >= _LEAST_CLOCKS:
        return Grid("clock", clocks)
    if grid := _numbered(names, {"", "he", *v.TIME_PARTS["hour"], *v.TIME_PARTS["day"]}):
        return grid
    # V01 to V24 are hours, unless the rows have times of their own.
    timed = any(
        re.search(r":(?!00\b)|(?<![\d:])(?!00)\d\d?:", " ".join(cells)) for cells in layout.sample[:4]
    )
    grid = None if timed else _numbered(names, v.SPEED | v.MAYBE_SPEED)
    return grid if grid and len(grid.labels) == 24 else None


def _numbered(names: Mapping[int, str], prefixes: Collection[str]) -> Grid | None:
    numbered, words = {}, set()
    for index, name in names.items():
        match = re.fullmatch(r"([a-z]*)[ _.]?([0-9]{1,2}|[0-2][0-9]00|[1-9]00) ?(z?)", fold(name))
        if match and match[1] in prefixes:
            numbered[index] = match[2]
            words.add(match[1])
    numbers = [int(text) for text in numbered.values()]
    steps = {after - before for before, after in pairwise(numbers)}
    if len(numbers) < _LEAST_COLUMNS or len(steps) != 1 or (steps & {1, 3, 100, 300}) != steps:
        return None
    if words & v.TIME_PARTS["day"]:
        return Grid("day", numbered)
    if words == {""} and len(numbers) * min(steps) < _LEAST_PLAIN_NUMBERS:
        return None
    return Grid("day" if 24 < numbers[-1] <= 31 else "hour", numbered)


def row_parts(grid: Grid, layout: Layout, found: TimeColumns) -> TimeColumns:
    """The time columns beside the grid. An unnamed first column is the part that the grid lacks."""
    found = {part: index for part, index in found.items() if index not in grid.labels}
    if 0 in grid.labels or 0 in found.values() or layout.classes[0] not in (Cell.NUMBER, Cell.CLOCK):
        return found
    lacking: TimePart = "hour" if grid.across in ("day", "stamp") else "day"
    if not found or set(words_in(layout.names[0])) & v.TIME_PARTS[lacking]:
        return {lacking: 0, **found}
    return found


def find_extra_rows(
    grid: Grid, body: Body, filled: Bools, layout: Layout, lines: SkippedLines
) -> tuple[Bools, Bools]:
    """The rows that hold totals, and those that repeat the header."""
    totals, headers = np.zeros((2, len(filled)), bool)
    first = min(grid.labels)
    for row, line in enumerate(body.lines.tolist()):
        cells = lines.cells(line)
        headers[row] = cells[first : first + _LEAST_COLUMNS] == layout.names[first : first + _LEAST_COLUMNS]
        totals[row] = filled[row] and is_total(cells[:first])
    return totals, headers


def periods_of_blocks(
    row_lines: Ints, keep: Bools, headers: Bools, first: Preamble, lines: SkippedLines
) -> dict[TimePart, pa.ChunkedArray]:
    """Grids under one another each take their year and month from their own title."""
    titles = [first]
    for header in np.flatnonzero(headers):
        above = row_lines[:header][keep[:header]]
        start = above[-1] + 1 if len(above) else row_lines[0]
        text = [" ".join(lines.cells(line)) for line in range(start, row_lines[header])]
        titles.append(read_preamble([line for line in text if not is_total([line])], BLANKS))
    years, months = [title.year or first.year for title in titles], [title.month for title in titles]
    block = pa.array(np.cumsum(headers))
    found: dict[TimePart, list[int | None]] = {"year": years, "month": months}
    return {
        part: pa.chunked_array([pa.array([str(value) for value in values]).take(block)])
        for part, values in found.items()
        if all(values)
    }


def melt(
    grid: Grid, numbers: Mapping[int, Numbers], parts: Mapping[TimePart, pa.ChunkedArray], rows: Ints
) -> tuple[Numbers, dict[TimePart, pa.ChunkedArray]]:
    """One cell after another, in the order of time as far as the grid's shape tells it."""
    count, width = len(rows), len(grid.labels)
    places = np.arange(count * width).reshape(count, width)
    if grid.across in ("day", "stamp", "month") and not parts.keys() & {"year", "month", "stamp"}:
        places = np.arange(count * width).reshape(width, count).T
    melted = Numbers(np.empty(count * width))
    row_of, column_of = np.empty(count * width, np.int64), np.empty(count * width, np.int64)
    for position, index in enumerate(grid.labels):
        melted.values[places[:, position]] = numbers[index].values[rows]
        row_of[places[:, position]], column_of[places[:, position]] = rows, position
        for word, where in numbers[index].words.items():
            melted.words.setdefault(word, []).append(places[np.isin(rows, np.concatenate(where)), position])
    columns = {part: column.take(pa.array(row_of)) for part, column in parts.items()}
    columns[grid.across] = pa.chunked_array([pa.array(list(grid.labels.values())).take(pa.array(column_of))])
    return melted, columns


def describe(grid: Grid, beside: Sequence[TimePart], dated: bool, told: Remarks) -> None:
    across = {"clock": "time of day", "stamp": "date"}.get(grid.across, grid.across)
    told.tell(f"The table has a column for each {across}. Its cells were read as one series of speeds.")
    if grid.across == "month" and "day" not in beside:
        told.warn(
            "The cells look like monthly means, which understate the spread of the wind and its energy."
        )
    elif not dated:
        told.warn("The table names no month and year. Put them in a title above it to get a time series.")
