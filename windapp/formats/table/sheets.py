"""Choosing among a workbook's sheets, and joining those that continue one another."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from windapp.base.errors import WindappError
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.names import parse_name
from windapp.formats.table.remarks import IMPORT_OPTIONS, Remarks, quoted
from windapp.formats.table.skipped import MOST_LISTED
from windapp.formats.table.workbook import Workbook


def read_workbook(
    file: InputFile, wanted: str | None, read_sheet: Callable[[InputFile, str], Reading]
) -> Reading:
    book = Workbook(file)
    if wanted is not None and wanted not in book.sheets:
        raise WindappError(
            f"{file.name} has no sheet {quoted(wanted)}. It has {quoted(*book.sheets)}.", IMPORT_OPTIONS
        )
    readings: dict[str, Reading] = {}
    failures: list[tuple[int, WindappError]] = []
    for sheet in book.visible if wanted is None else [wanted]:
        text = book.as_text(sheet)
        try:
            readings[sheet] = read_sheet(text, sheet)
        except WindappError as error:
            failures.append((len(text.data), error))
    if not readings:
        raise (
            max(failures, key=lambda failure: failure[0])[1]
            if failures
            else WindappError(f"{file.name} is empty.")
        )
    best = max(readings, key=lambda sheet: _merit(readings[sheet]))
    alike = [sheet for sheet in readings if _shape(readings[sheet]) == _shape(readings[best])]
    told = Remarks()
    if len(alike) > 1 and _follow_one_another([readings[sheet] for sheet in alike]):
        used, reading = alike, _stacked([readings[sheet] for sheet in alike])
        told.tell(f"The sheets {quoted(*alike)} continue one another, and were joined.")
    else:
        used, reading = alike[:1], readings[alike[0]]
    if others := [sheet for sheet in readings if sheet not in used]:
        rivals = any(2 * _merit(readings[sheet])[1] > _merit(reading)[1] for sheet in others)
        (told.doubt if rivals else told.warn)(
            f"The sheet {quoted(used[0])} was read, and not {quoted(*others)}."
        )
    return replace(
        reading,
        notes=(*told.notes, *reading.notes),
        doubts=(*told.doubts, *reading.doubts),
        guessed=reading.guessed.model_copy(update={"sheet": used[0] if len(used) == 1 else None}),
    )


def _merit(reading: Reading) -> tuple[bool, int]:
    """Data that are named and dated come first, then the longer."""
    if reading.table is not None:
        return False, reading.table.weights.size
    named = any(parse_name(channel.name).kind is channel.kind for channel in reading.channels)
    rows = len(reading.channels[0].values)
    return named and reading.times is not None and rows > 31, rows


def _shape(reading: Reading) -> object:
    channels = [(channel.name, channel.kind, channel.height_m) for channel in reading.channels]
    return channels, reading.times is None, reading.station, reading.site, reading.utc_offset_h


def _follow_one_another(readings: list[Reading]) -> bool:
    spans = sorted((r.times.min(), r.times.max()) for r in readings if r.times is not None)
    return len(spans) == len(readings) and all(
        before[1] <= after[0] and before != after for before, after in pairwise(spans)
    )


def _stacked(readings: list[Reading]) -> Reading:
    first = readings[0]
    return replace(
        first,
        channels=tuple(
            replace(same[0], values=np.concatenate([channel.values for channel in same]))
            for same in zip(*(reading.channels for reading in readings), strict=True)
        ),
        times=np.concatenate([reading.times for reading in readings if reading.times is not None]),
        skipped_count=sum(reading.skipped_count for reading in readings),
        skipped=tuple(line for reading in readings for line in reading.skipped)[:MOST_LISTED],
        notes=tuple({note.text: note for reading in readings for note in reading.notes}.values()),
        doubts=tuple(dict.fromkeys(doubt for reading in readings for doubt in reading.doubts)),
    )
