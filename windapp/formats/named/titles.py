"""Lines that someone typed, or a spreadsheet put, above the beginning of a named format."""

from collections.abc import Iterator
from dataclasses import replace

from windapp.formats.named import headers
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.words import find_speed_unit

_MOST_LINES = 6
_MOST_CELLS = 2


def possible_titles(file: InputFile) -> Iterator[tuple[int, InputFile]]:
    """Each number of lines that may be titles, with the top of the file below them."""
    head = file.head
    for count, line in enumerate(head[: min(_MOST_LINES, len(head) - 1)], 1):
        names_columns = len(line.split()) == len(head[count].split()) > _MOST_CELLS
        # Whoever states a unit may have converted the speeds, which the format would convert again.
        if sum(map(bool, headers.cells(line))) > _MOST_CELLS or names_columns or find_speed_unit(line):
            return
        if any(headers.cells(head[count])):
            yield count, InputFile(file.name, "\n".join([*head[count:], ""]).encode())


def below(file: InputFile, titles: int) -> InputFile:
    return InputFile(file.name, file.decoded.utf8.split(b"\n", titles)[-1], "utf-8")


def renumbered(reading: Reading, titles: int, encoding: str) -> Reading:
    """A reading of what is below the titles, told in terms of the whole file."""
    row = reading.guessed.header_row
    return replace(
        reading,
        skipped=tuple(replace(one, line=one.line + titles) for one in reading.skipped),
        guessed=reading.guessed.model_copy(update={"header_row": row and row + titles, "encoding": encoding}),
    )
