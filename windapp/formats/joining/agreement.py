"""Files of one layout share a date order and a unit, which one short file alone may not show."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from windapp.base.notes import Note, warning
from windapp.base.units import Kind
from windapp.formats.options import ReadOptions
from windapp.formats.reading import Reading

_ORDER_WORDS = {"dmy": "day first", "mdy": "month first"}
_LEAST_EVIDENCE = 0.2  # of the rows, for a unit that they show to stand for the rest


class Correction(NamedTuple):
    file: int
    option: str
    value: str
    note: Note | None = None


def corrections(readings: Mapping[int, Reading], earlier: ReadOptions) -> list[Correction]:
    """What to read again, and how. `earlier` was used for the record that these files are added to."""
    layouts: dict[object, dict[int, Reading]] = {}
    for number, reading in readings.items():
        speeds = (channel.name for channel in reading.channels if channel.kind is Kind.SPEED)
        layouts.setdefault((reading.format, reading.station, *speeds), {})[number] = reading
    return [
        correction
        for alike in layouts.values()
        for correction in (*_dates(alike, earlier.date_order), *_units(alike, earlier.unit))
    ]


def _dates(alike: dict[int, Reading], earlier: str | None) -> list[Correction]:
    dated = {n: reading for n, reading in alike.items() if reading.guessed.date_order in _ORDER_WORDS}
    unsure = {n: reading for n, reading in dated.items() if "date_order" in reading.assumed}
    shown: set[str | None] = {reading.guessed.date_order for n, reading in dated.items() if n not in unsure}
    orders, note = [order for order in _ORDER_WORDS if order in (shown or {earlier})], None
    if unsure and not orders and len(unsure) > 1:
        spans = {order: _span_days(unsure.values(), order) for order in _ORDER_WORDS}
        orders = [order for order, span in spans.items() if span == min(spans.values())]
        note = warning(
            f"No date tells the day from the month. They were read {_ORDER_WORDS[orders[0]]}, "
            "which puts the files closest together."
        )
    return [Correction(number, "date_order", orders[0], note) for number in unsure if len(orders) == 1]


def _span_days(readings: Iterable[Reading], order: str) -> int:
    dates = []
    for reading in readings:
        assert reading.times is not None
        for date in np.unique(reading.times.astype("datetime64[D]")).astype(str)[:400]:
            year, month, day = map(int, date.rsplit("-", 2))
            month, day = (month, day) if reading.guessed.date_order == order else (day, month)
            dates.append(372 * year + 31 * month + day)
    return max(dates) - min(dates)


def _units(alike: dict[int, Reading], earlier: str | None) -> list[Correction]:
    """Where no file states its unit, a calm day's few values must not be read in another than the rest."""
    units: dict[int, str] = {}
    rows: Counter[str] = Counter()
    shown: Counter[str] = Counter()
    for number, reading in alike.items():
        speed = next((channel for channel in reading.channels if channel.kind is Kind.SPEED), None)
        if speed is not None and speed.unit_in_file is None:
            units[number] = speed.unit
            rows[speed.unit] += len(speed.values)
            shown[speed.unit] += len(speed.values) * ("unit" not in reading.assumed)
    if not units:
        return []
    if earlier is not None:
        return [Correction(n, "unit", earlier) for n in units if "unit" in alike[n].assumed]
    unit = (shown if shown.total() >= _LEAST_EVIDENCE * rows.total() else rows).most_common(1)[0][0]
    note = warning(
        f"The files state no unit, and not all of them show it. All were read in {unit}.", assumes="unit"
    )
    return [Correction(number, "unit", unit, note) for number, own in units.items() if own != unit]
