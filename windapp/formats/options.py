"""The user's corrections to what a reader would guess. None means: guess."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from windapp.base.units import Kind

DateOrder = Literal["dmy", "mdy", "ymd"]
# "stamp" is a date with or without a time; "clock" is a time of day such as 13:30, 1330 or 1:30 PM.
TimePart = Literal["stamp", "clock", "year", "month", "day", "day_of_year", "hour", "minute", "second"]
ClassMark = Literal["lower", "centre", "upper"]


class ColumnChoice(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    name: str
    kind: Kind | None = None
    unit: str | None = None  # a key of the kind's units
    height_m: float | None = None
    time_part: TimePart | None = None  # for a column that is part of the stamp, and so has no kind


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
    class_mark: ClassMark | None = None  # what the one number that names a speed class is
    columns: tuple[ColumnChoice, ...] = ()
    recalled: bool = False  # these were made for another file of the same layout, which a note then says
