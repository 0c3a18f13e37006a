"""Where a table's rows begin, and what its columns are called."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from windapp.base.units import Kind
from windapp.formats.table import vocabulary as v
from windapp.formats.table.names import is_time_name, parse_name
from windapp.formats.table.rows.cells import Cell, classify, usual_class
from windapp.formats.table.rows.splitting import BLANKS, Row
from windapp.formats.table.words import is_unit

_SURE_RUN = 30
_MOST_HEADER_ROWS = 5
_VALUES = (Cell.NUMBER, Cell.DATE, Cell.CLOCK)
_STATISTICS = v.MEAN | v.HIGHEST | v.LOWEST | v.DEVIATION
_QUALIFIERS = _STATISTICS | v.GUST | {"m", "ft"}


class Header(NamedTuple):
    line: int | None
    names: list[str]
    units: list[str]


class Start(NamedTuple):
    above: list[Row]
    first: Row
    profile: list[Cell]  # what each column usually holds


def find_start(rows: Iterable[Row]) -> Start | None:
    """The first row that looks like the longest run of values. None if there are no values."""
    seen: list[Row] = []
    runs: list[list[Row]] = [[]]
    for row in rows:
        seen.append(row)
        if _holds_values(row.cells):
            runs[-1].append(row)
            if len(runs[-1]) >= _SURE_RUN and _holds_values(row.cells, strictly=True):
                break
        elif runs[-1]:
            runs.append([])
    run = max(runs, key=lambda run: sum(classify(c) in _VALUES for row in run for c in row.cells))
    if not run:
        return None
    later = [row.cells for row in run[len(run) // 2 :][-_SURE_RUN:]]
    profile = [usual_class(column) for column in zip_longest(*later, fillvalue="")]
    fitting = (index for index, row in enumerate(seen) if fits(row.cells, profile))
    first = next(
        (index for index in fitting if not _is_title(seen[index + 1 :], profile)), seen.index(run[0])
    )
    return Start(seen[:first], seen[first], profile)


def _holds_values(cells: Sequence[str], strictly: bool = False) -> bool:
    classes = list(map(classify, cells))
    numbers, words = classes.count(Cell.NUMBER), classes.count(Cell.WORD)
    if Cell.DATE in classes and numbers:
        return True
    values = numbers + classes.count(Cell.DATE) + classes.count(Cell.CLOCK)
    return values > words if strictly else values > 0 and (2 * values >= words or values > 3)


def fits(cells: Sequence[str], profile: Sequence[Cell]) -> bool:
    """Whether a row is like the table's usual one."""
    pairs = [
        (usual, classify(cell))
        for usual, cell in zip_longest(profile, cells[: len(profile)], fillvalue="")
        if usual in _VALUES
    ]
    if not pairs or _counts_up(cells):
        return False
    dates = [found for usual, found in pairs if usual is Cell.DATE]
    if dates:
        return dates[0] is Cell.DATE
    agree = sum(usual is found or found is Cell.TOKEN for usual, found in pairs)
    clash = sum(found not in (usual, Cell.EMPTY, Cell.TOKEN) for usual, found in pairs)
    if not any(found in _VALUES for _, found in pairs) and any(map(is_unit, cells)):
        return False
    if not any(found in _VALUES for _, found in pairs) and len(pairs) > 1:
        return False
    return pairs[0][1] is not Cell.WORD and agree > 2 * clash and 3 * agree >= min(len(pairs), 9)


def _counts_up(cells: Sequence[str]) -> bool:
    """Hours or days across the top of a grid."""
    numbers = [int(cell) for cell in cells[1:] if cell.isdecimal() and len(cell) < 3]
    return len(numbers) >= 12 and all(after == before + 1 for before, after in pairwise(numbers))


def _is_title(following: Sequence[Row], profile: Sequence[Cell]) -> bool:
    """Whether a row of values is followed by a header before any more of its kind."""
    for row in following:
        if fits(row.cells, profile):
            return False
        words = [cell for cell in row.cells if classify(cell) is Cell.WORD]
        enough = 2 * len(words) > sum(usual is not Cell.EMPTY for usual in profile)
        if enough and any(parse_name(word).kind or is_time_name(word) for word in words):
            return True
    return False


def find_header(start: Start, separator: str, lines: Sequence[str]) -> Header:
    used = [index for index, usual in enumerate(start.profile) if usual is not Cell.EMPTY]
    rows = [
        Row(row.line, header_cells(row, separator, lines, start.profile))
        for row in start.above
        if re.search(r"[^\W_]|[°%]", "".join(row.cells))
    ][-_MOST_HEADER_ROWS:]

    def covers(row: Row) -> bool:
        named = sum(index < len(row.cells) and bool(row.cells[index]) for index in used)
        wordy = separator == BLANKS and len(row.cells) > 2 * len(start.profile) + 1
        return not wordy and (2 * named > len(used) or (named >= 1 and _names_speed(row.cells[1:])))

    if separator == BLANKS:
        rows = [_units_in_place(row, lines, start) for row in rows]
    units = next((row.cells for row in reversed(rows) if is_unit_row(row.cells)), [])
    candidates = [row for row in rows if not is_unit_row(row.cells)]
    lowest = next((row for row in reversed(candidates) if covers(row)), None)
    if lowest is None:
        return Header(None, [], units)
    if not any(row.line > lowest.line and row.cells is units for row in rows):
        units = []
    header = Header(lowest.line, lowest.cells, units)
    names = lowest.cells
    for lower in candidates[candidates.index(lowest) + 1 :]:
        damaged = len(lower.cells[0]) > 6 and lower.cells[0][0].isdigit()
        if not damaged and all(parse_name(cell).words <= _QUALIFIERS for cell in lower.cells):
            names = _joined(names, lower.cells)
            header = header._replace(names=names)
    if sum(classify(name) in _VALUES for name in names) > 6:
        return header  # of a grid
    for upper in reversed([row for row in candidates if row.line < lowest.line]):
        if _is_complete(header.names) or sum(map(bool, upper.cells)) < min(2, len(used) - 1):
            break
        if separator == BLANKS and len(upper.cells) != len(names):
            break
        names = _joined(upper.cells, names)
        if _names_speed(names):
            return Header(upper.line, names, units or _units_between(rows, upper.line))
    return header


def _units_in_place(row: Row, lines: Sequence[str], start: Start) -> Row:
    """In aligned text, a column without a unit leaves only a blank. Each unit goes to the column below it."""
    if len(row.cells) >= len(start.profile) or not is_unit_row(row.cells):
        return row
    below = [sum(word.span()) for word in re.finditer(r"\S+", lines[start.first.line])]
    units = list(re.finditer(r"\S+", lines[row.line]))
    placed = {min(below, key=lambda centre: abs(centre - sum(unit.span()))): unit[0] for unit in units}
    if len(placed) < len(units) or "  " not in lines[row.line]:
        return row
    return Row(row.line, [placed.get(centre, "") for centre in below])


def _units_between(rows: Sequence[Row], line: int) -> list[str]:
    return next((row.cells for row in rows if row.line > line and is_unit_row(row.cells)), [])


def header_cells(row: Row, separator: str, lines: Sequence[str], profile: Sequence[Cell]) -> list[str]:
    cells = list(row.cells)
    if cells and cells[0].startswith("#") and (cells[0] != "#" or separator == BLANKS):
        cells[0] = cells[0].lstrip("# ")
        cells = cells[1:] if separator == BLANKS and not cells[0] else cells
    if separator != BLANKS or len(cells) == len(profile):
        return [" ".join(cell.split()) for cell in cells]
    # Blanks also stand inside names, and between the date and the time of one stamp.
    line = lines[row.line].strip().lstrip("# ")
    clocks = [index + 1 for index, pair in enumerate(pairwise(profile)) if pair == (Cell.DATE, Cell.CLOCK)]
    for attempt in (
        cells,
        re.split(r"\s{2,}|\t", line),
        re.split(r"\s+(?![\s(\[])", line),
        re.split(r"(?i)(?<!wind)(?<!gust)(?<!air)\s+(?![\s(\[])", line),
    ):
        if len(attempt) == len(profile):
            return attempt
        if clocks and len(attempt) == len(profile) - 1:
            return [*attempt[: clocks[0]], "", *attempt[clocks[0] :]]
    return cells


def is_unit_row(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell.strip("-")]
    units = [cell for cell in filled if is_unit(cell) or re.fullmatch(r"[(\[].*[)\]]", cell)]
    named = [cell for cell in filled if cell not in units and parse_name(cell).words & (v.SPEED | v.WIND)]
    telling = [cell for cell in units if len(cell) > 1 or cell in "°%"]
    return bool(telling) and not named and 4 * len(units) >= len(filled) and not _names_direction(filled)


def _names_direction(cells: Sequence[str]) -> bool:
    return any(parse_name(cell).words & v.DIRECTION - {"dd"} for cell in cells)


def _names_speed(names: Sequence[str]) -> bool:
    return any(parse_name(name).kind is Kind.SPEED for name in names)


def _is_complete(names: Sequence[str]) -> bool:
    """False where the names need the row above them: no speed among them, or the same one twice."""
    speeds = [name for name in names if parse_name(name).kind is Kind.SPEED]
    return bool(speeds) and len(set(speeds)) == len(speeds)


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A merged cell leaves its text in the first of the columns that it spans."""
    names, group = [], ""
    for above, name in zip_longest(upper, lower, fillvalue=""):
        parsed = parse_name(name)
        spanned = name and (lower.count(name) > 1 or parsed.kind is None or parsed.words <= _STATISTICS)
        group = above or (group if spanned else "")
        names.append(name if is_time_name(name) else f"{group} {name}".strip())
    return names
