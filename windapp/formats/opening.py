"""From paths to a record."""

from collections.abc import Sequence
from pathlib import Path

from windapp.base.errors import WindappError
from windapp.formats.example_store import read_example
from windapp.formats.examples import PREFIX
from windapp.formats.options import ReadOptions
from windapp.formats.record import Record

_GUESS = ReadOptions()


def read_record(paths: Sequence[str | Path], options: ReadOptions = _GUESS) -> Record:
    if len(paths) == 1 and str(paths[0]).startswith(PREFIX):
        return read_example(str(paths[0]).removeprefix(PREFIX))
    raise WindappError(f"{paths[0]} is not a bundled example.")
