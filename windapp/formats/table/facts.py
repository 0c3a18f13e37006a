"""What a named format knows about its table. Whatever it leaves as None is guessed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from windapp.base.units import Kind
from windapp.formats.options import DateOrder, TimePart
from windapp.formats.record import Site

PLAIN_TABLE = "table"


@dataclass(frozen=True)
class ColumnFacts:
    kind: Kind | None = None
    unit: str | None = None  # a key of `kind.units`
    unit_in_file: str | None = None  # as the file words it; gives `unit` where that is None
    height_m: float | None = None
    boom_deg: float | None = None
    parent: str | None = None  # the channel name of the mean of the same sensor
    missing: tuple[float, ...] = ()  # as written, besides the usual codes such as -999 and 9999
    name: str | None = None  # of the channel, where the column's own will not do


@dataclass(frozen=True)
class Facts:
    """Lines are counted from 0, as in `InputFile.head`. Column names are stripped of quotes and spaces."""

    format: str = PLAIN_TABLE
    separator: str | None = None  # " " for any run of blanks
    decimal: Literal[".", ","] | None = None
    header_line: int | None = None  # a leading "#" is dropped
    unit_line: int | None = None
    data_line: int | None = None  # the first row; by default the line after the header and unit lines
    names: tuple[str, ...] | None = None  # in place of a header line; further fields are left out
    end: str | None = None  # a regular expression for the start of the first line after the table

    time: Mapping[TimePart, str] | None = None  # part -> column; empty for a table without stamps
    date_order: DateOrder | None = None
    usual_date_order: DateOrder | None = None  # taken, with a note, only where the dates do not tell
    utc_offset_h: float | None = None  # of the stamps
    stamps: Literal["start", "end"] | None = None

    columns: Mapping[str, ColumnFacts] | Callable[[str], ColumnFacts | None] = field(default_factory=dict)
    only: bool = False  # leave out, unparsed, the columns that `columns` gives nothing for
    missing: tuple[float, ...] = ()  # in all columns
    speed_unit: str | None = None  # of speed columns that state none
    texts: tuple[str, ...] = ()  # columns wanted as text in `Reading.texts`; absent ones are passed over
    needs_speed: bool = True  # False where the format makes its speeds itself, from `texts`

    station: tuple[str, ...] | None = None  # the columns that tell stations apart; empty for none
    site: Site = field(default_factory=Site)

    def of_column(self, name: str) -> ColumnFacts | None:
        return self.columns(name) if callable(self.columns) else self.columns.get(name)
