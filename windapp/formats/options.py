"""The user's corrections to what a reader would guess. None means: guess."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from windapp.base.units import Kind

DateOrder = Literal["dmy", "mdy", "ymd"]


class ColumnChoice(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    name: str
    kind: Kind | None = None
    unit: str | None = None  # a key of the kind's units
    height_m: float | None = None


class ReadOptions(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    channel: str | None = None  # the column to take as the main mean speed, whatever it looks like
    unit: str | None = None  # of all speed columns
    height_m: float | None = None  # of the main channel
    date_order: DateOrder | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: Literal[".", ","] | None = None
    header_row: int | None = None  # counted from 1; 0 for no header
    sheet: str | None = None
    station: str | None = None  # of several stations or grid points in one file
    file_utc_offset_h: float | None = None  # the clock that the stamps are written in
    site_utc_offset_h: float | None = None  # the site's standard time
    stamps: Literal["start", "end"] | None = None  # which end of its interval a stamp marks
    columns: tuple[ColumnChoice, ...] = ()
