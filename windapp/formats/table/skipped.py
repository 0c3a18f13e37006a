"""The lines of a table that gave no row."""

from functools import cached_property

import numpy as np

from windapp.base.arrays import Ints
from windapp.formats.reading import InputFile
from windapp.formats.record import SkippedLine
from windapp.formats.table.names import is_time_name, parse_name
from windapp.formats.table.rows.cells import Cell, classify
from windapp.formats.table.rows.layout import Layout
from windapp.formats.table.rows.splitting import split_line
from windapp.formats.table.words import TOTALS, words_in

MOST_LISTED = 200

_MOST_EXAMINED = 20_000
_LONGEST_TEXT = 300
_PIECE_BYTES = 1 << 22


class SkippedLines:
    def __init__(self, file: InputFile, layout: Layout) -> None:
        self._file, self._layout = file, layout
        self.count = 0
        self.headers: list[int] = []  # the lines that repeat the header
        self.other_table: int | None = None  # the line at which a table of other columns begins
        self._reasons: dict[int, str] = {}

    @cached_property
    def _starts(self) -> Ints:
        text, start, stop = (
            np.frombuffer(self._file.decoded.utf8, np.uint8),
            self._layout.start,
            self._layout.stop,
        )
        ends = [
            offset + 1 + np.flatnonzero(text[offset : min(offset + _PIECE_BYTES, stop)] == 10)
            for offset in range(start, stop, _PIECE_BYTES)
        ]
        return np.concatenate([[start], *ends, [stop]])

    def text(self, line: int) -> str:
        start, stop = self._starts[line - self._layout.data_line :][:2]
        return self._file.decoded.utf8[start:stop].decode("utf-8", "replace").rstrip("\r\n")

    def cells(self, line: int) -> list[str]:
        return split_line(self.text(line), self._layout.separator)

    def add(self, lines: Ints | list[int], reason: str) -> None:
        """Blank lines are passed over in silence."""
        for line in map(int, lines[:_MOST_EXAMINED]):
            cells = self.cells(line)
            if any(cells):
                self.count += 1
                self._reasons[line] = self._closer_reason(line, cells) or reason
        self.count += max(0, len(lines) - _MOST_EXAMINED)

    def leave_out(self, lines: Ints, reason: str) -> None:
        self.count += len(lines)
        self._reasons.update(dict.fromkeys(lines[:MOST_LISTED].tolist(), reason))

    def listed(self) -> tuple[SkippedLine, ...]:
        return tuple(
            SkippedLine(self._file.name, line + 1, self.text(line)[:_LONGEST_TEXT], self._reasons[line])
            for line in sorted(self._reasons)[:MOST_LISTED]
        )

    def _closer_reason(self, line: int, cells: list[str]) -> str | None:
        names = [cell.lstrip("\ufeff# ") for cell in cells if cell]
        own = [name for name, named in zip(self._layout.names, self._layout.named, strict=True) if named]
        if own and [name.casefold() for name in names] == [name.split(" #")[0].casefold() for name in own]:
            self.headers.append(line)
            return "it repeats the header"
        wordy = len(names) > 1 and all(classify(name) in (Cell.WORD, Cell.TOKEN) for name in names)
        if wordy and any(map(is_time_name, names)) and any(parse_name(name).kind for name in names):
            if not set(names) <= set(" ".join(own).split()) - set(own) | {names[0]}:
                self.other_table = min(line, self.other_table or line)
            return "it heads another table"
        return "it holds a total" if is_total(cells) else None


def is_total(cells: list[str]) -> bool:
    return any(TOTALS.intersection(words_in(cell)) for cell in cells if classify(cell) is Cell.WORD)
