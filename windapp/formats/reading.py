"""What goes into the reader of one file, and what comes out of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from windapp.base.arrays import Times
from windapp.base.notes import Note
from windapp.formats.options import ReadOptions
from windapp.formats.record import Channel, FrequencyTable, Site, SkippedLine
from windapp.formats.table.decoding import Decoded, decode, first_lines

Texts = NDArray[np.object_]  # of str

_HEAD_LINES = 2000
_HEAD_BYTES = 400_000


@dataclass(frozen=True, eq=False)
class InputFile:
    """One file's bytes. Its text is decoded on first use, and is empty for a file that is not text."""

    name: str
    data: bytes
    encoding: str | None = None  # the user's choice

    @cached_property
    def decoded(self) -> Decoded:
        return decode(self.name, self.data, self.encoding)

    @cached_property
    def head(self) -> list[str]:
        """The first lines, without their line ends."""
        return first_lines(self.decoded.utf8, _HEAD_LINES, _HEAD_BYTES, self.decoded.start)

    @property
    def first_line(self) -> str:
        return self.head[0] if self.head else ""

    @property
    def text(self) -> str:
        """All of it, with lines that end in LF."""
        return self.decoded.utf8[self.decoded.start :].decode("utf-8", "replace").replace("\r\n", "\n")


@dataclass(frozen=True, eq=False)
class Reading:
    """One file's rows as written: of one station, on the file's own clock, unsorted and with repeats."""

    source: str
    format: str
    channels: tuple[Channel, ...] = ()  # in SI, missing codes removed; `valid_as_read` is not filled in
    times: Times | None = None  # never NaT: a row without a readable stamp is skipped
    table: FrequencyTable | None = None
    utc_offset_h: float | None = None  # of `times`; None where unknown
    stamps: Literal["start", "end"] | None = None  # None where unknown
    site: Site = field(default_factory=Site)
    station: str | None = None  # whose rows these are
    stations: tuple[str, ...] = ()  # the choice, where the file holds several
    texts: Mapping[str, Texts] = field(default_factory=dict)  # the columns asked for as text, row by row
    skipped_count: int = 0
    skipped: tuple[SkippedLine, ...] = ()  # the first of them
    notes: tuple[Note, ...] = ()
    doubts: tuple[str, ...] = ()
    guessed: ReadOptions = field(default_factory=ReadOptions)
    # Which of "date_order" and "unit" nothing in this file settles, so that another file of the record may.
    assumed: frozenset[str] = frozenset()
