"""Files of one layout share a date order and a unit, which one short file alone may not show."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from windapp.base.arrays import Times
from windapp.base.errors import WindappError
from windapp.base.notes import Note, warning
from windapp.base.units import Kind
from windapp.formats.named.format import Marked
from windapp.formats.options import DateOrder, ReadOptions
from windapp.formats.reading import InputFile

Changes = dict[
    int, tuple[dict[str, Any], tuple[Note, ...]]
]  # by file: options to read it again with, and notes

_OTHER_ORDER: dict[str | None, DateOrder] = {"dmy": "mdy", "mdy": "dmy"}
_ORDER_WORDS = {"dmy": "day first", "mdy": "month first"}


class DateOrders:
    """Remembers the order that a file has shown, and tries it first on files that start the same way."""

    def __init__(self) -> None:
        self._shown: dict[str, DateOrder] = {}

    def read(
        self, file: InputFile, options: ReadOptions, read: Callable[[InputFile, ReadOptions], Marked]
    ) -> Marked:
        if self._shown and options.date_order is None and (order := self._shown.get(file.first_line)):
            with suppress(WindappError):
                reading = read(file, options.model_copy(update={"date_order": order}))
                if not reading.skipped_count:
                    return reading
        reading = read(file, options)
        if shown := _shown_order(reading):
            self._shown[file.first_line] = shown
        return reading


def corrections(readings: Mapping[int, Marked], options: ReadOptions) -> Changes:
    layouts: dict[object, dict[int, Marked]] = {}
    for number, reading in readings.items():
        speeds = (channel.name for channel in reading.channels if channel.kind is Kind.SPEED)
        layouts.setdefault((reading.format, reading.station, *speeds), {})[number] = reading
    changes: Changes = {}
    for alike in layouts.values():
        if len(alike) < 2:
            continue
        dates = _dates(alike) if options.date_order is None else {}
        units = _units(alike) if options.unit is None else {}
        for number in {*dates, *units}:
            (date, date_notes), (unit, unit_notes) = dates.get(number, ({}, ())), units.get(number, ({}, ()))
            changes[number] = (date | unit, date_notes + unit_notes)
    return changes


def _days(times: Times) -> Times:
    return np.unique(times.astype("datetime64[D]"))


def _shown_order(reading: Marked) -> DateOrder | None:
    """A day above 12 cannot be a month."""
    if reading.times is None or reading.guessed.date_order not in _OTHER_ORDER:
        return None
    days = _days(reading.times - np.timedelta64(reading.stamps == "end", "s"))
    return (
        reading.guessed.date_order
        if np.any((days - days.astype("datetime64[M]")).astype(int) >= 12)
        else None
    )


def _dates(alike: dict[int, Marked]) -> Changes:
    shown = {number: _shown_order(reading) for number, reading in alike.items()}
    unsure = {
        n: reading
        for n, reading in alike.items()
        if not shown[n] and reading.guessed.date_order in _OTHER_ORDER
    }
    orders = set(filter(None, shown.values()))
    notes: tuple[Note, ...] = ()
    if not unsure or len(orders) > 1:
        return {}
    if orders:
        (order,) = orders
    else:
        spans = {order: _span_days(unsure.values(), order) for order in _OTHER_ORDER.values()}
        if len(set(spans.values())) == 1:
            return {}
        order = min(spans, key=spans.__getitem__)
        notes = (
            warning(
                f"No date tells the day from the month. They were read {_ORDER_WORDS[order]}, which puts the files closest together."
            ),
        )
    return {
        number: ({"date_order": order}, notes)
        for number, reading in unsure.items()
        if reading.guessed.date_order != order
        or reading.doubts
        or any("first" in note.text for note in reading.notes)
    }


def _span_days(readings: Iterable[Marked], order: DateOrder) -> int:
    dates = []
    for reading in readings:
        assert reading.times is not None
        for date in _days(reading.times).astype(str)[:400]:
            year, month, day = map(int, date.rsplit("-", 2))
            month, day = (month, day) if reading.guessed.date_order == order else (day, month)
            dates.append(372 * year + 31 * month + day)
    return max(dates) - min(dates)


def _units(alike: dict[int, Marked]) -> Changes:
    """Where no file states its unit, a calm day's few values must not be read in another than the rest."""
    speeds = {
        n: next((c for c in reading.channels if c.kind is Kind.SPEED), None) for n, reading in alike.items()
    }
    guessed = {number: speed for number, speed in speeds.items() if speed and speed.unit_in_file is None}
    rows: Counter[str] = Counter()
    for speed in guessed.values():
        rows[speed.unit] += len(speed.values)
    if len(rows) < 2:
        return {}
    unit = rows.most_common(1)[0][0]
    note = warning(
        f"The files state no unit, and some suggest another than the rest. All were read in {unit}."
    )
    return {number: ({"unit": unit}, (note,)) for number, speed in guessed.items() if speed.unit != unit}
