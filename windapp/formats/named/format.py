"""How a format is declared, and what its reader may say beyond a plain reading."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from windapp.base.arrays import Bools, Ints
from windapp.formats.options import ColumnChoice, ReadOptions
from windapp.formats.reading import InputFile, Reading


@dataclass(frozen=True)
class Format:
    matches: Callable[[InputFile], object]  # true for a file of this format
    read: Callable[[InputFile, ReadOptions], Reading]


@dataclass(frozen=True, eq=False)
class Marked(Reading):
    spot: bool = False  # rows are short observations at their stamps, as at airports, not interval means
    centred: bool = False  # stamps mark the middle of their interval
    local: bool = False  # the format is known to use the site's standard time, whatever its offset
    undated: bool = False  # `times` order the rows, but their month and year are unknown
    rejected: Mapping[str, Bools] = field(default_factory=dict)  # by channel: values that the file disowns
    rank: Ints | None = None  # of rows with one stamp, the lowest is kept


def marked(reading: Reading, **changes: Any) -> Marked:
    if isinstance(reading, Marked):
        return replace(reading, **changes)
    return Marked(**{item.name: getattr(reading, item.name) for item in fields(reading)} | changes)


@dataclass(frozen=True)
class Description:
    """What a file without measurements says about those opened with it."""

    apply: Callable[[Reading], Reading]  # gives back the same object where it does not describe it
    alone: str  # the message where it is opened without them
    columns: tuple[ColumnChoice, ...] = ()  # needed before reading, where names alone tell nothing
