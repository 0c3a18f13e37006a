"""From a table's layout to its rows of measurements."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from windapp.base.arrays import Bools, Ints
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.options import DateOrder, ReadOptions, TimePart
from windapp.formats.reading import InputFile, Texts
from windapp.formats.table import stations
from windapp.formats.table.facts import PLAIN_TABLE, Facts
from windapp.formats.table.grid import describe, find_extra_rows, melt, periods_of_blocks
from windapp.formats.table.names import parse_name
from windapp.formats.table.plan import Plan
from windapp.formats.table.preamble import Preamble
from windapp.formats.table.remarks import IMPORT_OPTIONS, Remarks, quoted
from windapp.formats.table.rows.body import Body, Numbers, distinct, read_body
from windapp.formats.table.rows.layout import Layout
from windapp.formats.table.skipped import SkippedLines, is_total
from windapp.formats.table.statements import unit_in_cells, with_statements
from windapp.formats.table.time.clock_changes import from_offsets, without_summer_time
from windapp.formats.table.time.context import conventions, time_texts, with_period
from windapp.formats.table.time.stamps import Stamps, read_stamps
from windapp.formats.table.values.column import Column
from windapp.formats.table.words import compass_degrees, is_calm, zone_hours

_GRID_CHANNEL = "Speed"

_MIXED = (
    "Many stamps occur more than once, with different values. The file may mix stations or heights, or its "
    "times of day were not found."
)
_LAST_ROWS = 12  # among which totals are looked for


@dataclass
class Series:
    columns: list[Column]
    preamble: Preamble
    skipped: SkippedLines
    seconds: Ints | None = None
    utc_offset_h: float | None = None
    date_order: DateOrder | None = None
    station: str | None = None
    stations: tuple[str, ...] = ()
    texts: dict[str, Texts] = field(default_factory=dict)


@dataclass
class SeriesReader:
    file: InputFile
    layout: Layout
    plan: Plan
    options: ReadOptions
    facts: Facts
    preamble: Preamble
    told: Remarks

    def read(self) -> Series:
        body = read_body(self.file, self.layout, self.plan.numeric, self.plan.textual)
        series = Series([], self.preamble, SkippedLines(self.file, self.layout))
        for line, reason in body.rejected.items():
            series.skipped.add([line], reason)
        if not len(body.lines):
            raise WindappError(f"{self.file.name} has no complete row of data.", IMPORT_OPTIONS)
        stamps = self._grid(body, series) if self.plan.grid else self._rows(body, series)
        if stamps is not None:
            self._set_clock(series, stamps)
        if body.short_rows and self.facts.header_line is None and self.facts.names is None:
            self.told.tell(
                "Some rows have fewer fields than the others. Their last columns were read as missing."
            )
        return series

    def _stamps(self, parts: Mapping[TimePart, pa.ChunkedArray]) -> Stamps | None:
        given = conventions(self.layout, self.plan, self.options, self.facts)
        return read_stamps(parts, with_period(given, parts, self.preamble, self.told), self.told)

    def _rows(self, body: Body, series: Series) -> Stamps | None:
        parts = time_texts(body, self.plan, self.preamble, self.told)
        stamps = self._stamps(parts) if parts else None
        if stamps is None:
            keep = self._rows_with_values(body, series.skipped)
        else:
            keep = self._rows_with_stamps(stamps, body, series.skipped)
        self._end_at_other_table(keep, body, series.skipped)
        rows = np.flatnonzero(keep)
        if not len(rows):
            raise WindappError(f"{self.file.name} has no row of data.", IMPORT_OPTIONS)
        rows = self._one_station(rows, stamps, body, series)
        if self.facts.format == PLAIN_TABLE:
            remarks = [body.texts[index][int(rows[0])].as_py() for index in self.plan.remarks]
            series.preamble = with_statements(series.preamble, remarks, series.skipped)
        for index, numbers in body.numbers.items():
            series.columns.append(self._column(index, _taken(numbers, rows)))
        for name in self.facts.texts:
            if name in self.layout.names:
                texts, codes = distinct(body.texts[self.layout.names.index(name)])
                series.texts[name] = np.array(texts, object)[codes[rows]]
        if stamps is None:
            if self.facts.time is None:
                self.told.warn("No dates were found, so the rows were read as speeds without times.")
            return None
        offsets = None if stamps.offsets_s is None else stamps.offsets_s[rows]
        return Stamps(stamps.seconds[rows], offsets, stamps.order)

    def _column(self, index: int, numbers: Numbers) -> Column:
        layout = self.layout
        unit = layout.units[index] or unit_in_cells(layout.names[index], layout.sample[index], self.told)
        return Column(
            layout.names[index], numbers.values, numbers.words, layout.named[index] or bool(unit), unit
        )

    def _rows_with_stamps(self, stamps: Stamps, body: Body, skipped: SkippedLines) -> Bools:
        keep = np.isfinite(stamps.seconds)
        skipped.add(body.lines[~keep], "its date or time cannot be read")
        if not keep.any():
            names = quoted(*(self.layout.names[index] for index in self.plan.time.values()))
            first = " ".join(body.texts[index][0].as_py() for index in self.plan.time.values())
            raise WindappError(
                f"{self.file.name}: no date in {names} can be read. "
                f"Line {body.lines[0] + 1} has {quoted(first)}.",
                IMPORT_OPTIONS,
            )
        if (
            skipped.count > 0.1 * len(keep) + _LAST_ROWS
            and skipped.other_table is None
            and not skipped.headers
        ):
            self.told.doubt("Many lines could not be read. Check the date order and the skipped lines.")
        return keep

    def _rows_with_values(self, body: Body, skipped: SkippedLines) -> Bools:
        keep = np.zeros(len(body.lines), bool)
        worded = np.zeros(len(body.lines), bool)
        for numbers in body.numbers.values():
            keep |= np.isfinite(numbers.values)
            for word, rows in numbers.words.items():
                (keep if is_calm(word) or compass_degrees(word) is not None else worded)[
                    np.concatenate(rows)
                ] = True
        skipped.add(body.lines[worded & ~keep], "it holds no number")
        last = [row for row in np.flatnonzero(keep)[-_LAST_ROWS:] if is_total(skipped.cells(body.lines[row]))]
        totals = last if len(last) < min(_LAST_ROWS, keep.sum()) else []
        skipped.add(body.lines[totals], "it holds a total")
        keep[totals] = False
        filled = np.flatnonzero(keep)
        if len(filled) and len(body.numbers) == len(self.layout.names) == 1:
            self._drop_unlabelled_total(keep, filled, next(iter(body.numbers.values())), body, skipped)
        return keep

    @staticmethod
    def _drop_unlabelled_total(
        keep: Bools, filled: Ints, numbers: Numbers, body: Body, skipped: SkippedLines
    ) -> None:
        values = numbers.values[filled]
        usable = len(values) > _LAST_ROWS and np.all(np.abs(values) < 1e9) and values[-1] > 0
        if usable and np.isclose(values[:-1].sum(), values[-1], rtol=1e-4):
            skipped.add(body.lines[filled[-1:]], "it holds a total")
            keep[filled[-1]] = False

    def _end_at_other_table(self, keep: Bools, body: Body, skipped: SkippedLines) -> None:
        if skipped.other_table is None or not (beyond := keep & (body.lines > skipped.other_table)).any():
            return
        skipped.leave_out(body.lines[beyond], "it belongs to another table")
        keep[beyond] = False
        self.told.warn(
            f"A table with other columns begins at line {skipped.other_table + 1:,}. It was left out."
        )

    def _one_station(self, rows: Ints, stamps: Stamps | None, body: Body, series: Series) -> Ints:
        def labels(index: int) -> stations.Labels:
            texts, codes = distinct(body.texts[index])
            return stations.labels_of(texts, codes[rows])

        def others() -> Iterator[tuple[str, stations.Labels]]:
            yield from ((self.layout.names[index], labels(index)) for index in self.plan.remarks)
            for index in self.plan.unknown:
                yield self.layout.names[index], stations.labels_from_values(body.numbers[index].values[rows])
            if series.skipped.headers and seconds is not None and self._repeats_differ(seconds, body, rows):
                blocks = np.searchsorted(sorted(series.skipped.headers), body.lines[rows])
                yield "Table", stations.labels_from_values((blocks + 1).astype(float))

        places = {self.layout.names[index]: labels(index) for index in self.plan.places}
        seconds = None if stamps is None else stamps.seconds[rows].astype(np.int64)
        if self.facts.station is None:
            found = stations.find_stations(places, others(), seconds, self.told)
        else:
            stated = [places[name] for name in self.facts.station if name in places]
            found = stations.joined(stated) if stated else None
        mine = np.arange(len(rows))
        if found is not None:
            has_wind = self._has_wind(body)[rows]
            chosen = stations.choose_station(self.file.name, found, has_wind, self.options.station, self.told)
            mine = np.flatnonzero(found.codes == chosen)
            series.station = found.texts[chosen] or None
            series.stations = tuple(found.texts) if len(found.texts) > 1 else ()
        height_m = stations.place_value(places, "height", mine[0])
        series.preamble = replace(
            self.preamble,
            site=stations.site_at(self.preamble.site, places, mine[0]),
            height_m=height_m if height_m and 0 < height_m <= 300 else self.preamble.height_m,
        )
        plain = self.facts.format == PLAIN_TABLE
        if plain and seconds is not None and self._repeats_differ(seconds[mine], body, rows[mine]):
            self.told.doubt(_MIXED)
        return rows[mine]

    def _has_wind(self, body: Body) -> Bools:
        has_wind = np.zeros(len(body.lines), bool)
        for index, numbers in body.numbers.items():
            name = self.layout.names[index]
            if (self.facts.of_column(name) or parse_name(name)).kind is Kind.SPEED:
                has_wind |= (numbers.values > 0) & (numbers.values < 99)
        return has_wind

    @staticmethod
    def _repeats_differ(seconds: Ints, body: Body, rows: Ints) -> bool:
        if len(rows) < _LAST_ROWS or stations.repeated_share(seconds) <= stations.REPEATED_SHARE:
            return False
        order = np.argsort(seconds, kind="stable")
        repeats = np.flatnonzero(np.diff(seconds[order]) == 0)
        first, second = rows[order[repeats]], rows[order[repeats + 1]]
        return any(
            np.mean((n.values[first] < n.values[second]) | (n.values[first] > n.values[second])) > 0.5
            for n in body.numbers.values()
        )

    def _grid(self, body: Body, series: Series) -> Stamps | None:
        grid, subject = self.plan.grid, self.preamble.subject
        assert grid is not None
        if subject is not None:
            raise WindappError(
                f"{self.file.name} has no mean wind speed: by its title, it holds the "
                f"{subject.label.lower()}. If that is wrong, remove the title."
            )
        keep = self._rows_with_values(body, series.skipped)
        parts = {part: body.texts[index] for part, index in self.plan.time.items()}
        totals, headers = find_extra_rows(grid, body, keep, self.layout, series.skipped)
        series.skipped.add(body.lines[totals | headers], "it repeats the header")
        keep &= ~(totals | headers)
        self._end_at_other_table(keep, body, series.skipped)
        if not keep.any():
            raise WindappError(f"{self.file.name} has no row of data.", IMPORT_OPTIONS)
        if headers.any() and "stamp" not in parts:
            parts = periods_of_blocks(body.lines, keep, headers, self.preamble, series.skipped) | parts
        rows = self._one_station(np.flatnonzero(keep), None, body, series)
        numbers, columns = melt(grid, body.numbers, parts, rows)
        stamps = self._stamps(columns)
        if stamps is not None and np.isfinite(stamps.seconds).any():
            rows = np.flatnonzero(np.isfinite(stamps.seconds))  # not 30 February
            if lost := np.count_nonzero(np.isfinite(numbers.values) & np.isnan(stamps.seconds)):
                self.told.warn(f"{lost:,} of the cells have no valid date, and were left out.")
            numbers, stamps = _taken(numbers, rows), Stamps(stamps.seconds[rows], None, stamps.order)
        else:
            stamps = None
        if stamps is not None and stations.repeated_share(stamps.seconds.astype(np.int64)) > 0.1:
            self.told.doubt(_MIXED)
        describe(grid, list(parts), stamps is not None, self.told)
        series.columns = [Column(_GRID_CHANNEL, numbers.values, numbers.words, named=False, kind=Kind.SPEED)]
        return stamps

    def _set_clock(self, series: Series, stamps: Stamps) -> None:
        seconds, offset_h = stamps.seconds.astype(np.int64), None
        if stamps.offsets_s is not None:
            seconds, offset_h = from_offsets(seconds, stamps.offsets_s, self.told)
        header = " ".join(f"{self.layout.names[i]} {self.layout.units[i]}" for i in self.plan.time.values())
        known = (
            offset_h,
            self.facts.utc_offset_h,
            zone_hours(re.sub("(?=UTC|GMT)", " ", header)),
            self.preamble.utc_offset_h,
        )
        series.utc_offset_h = next((hours for hours in known if hours is not None), None)
        if offset_h is None and self.facts.utc_offset_h is None:
            seconds = without_summer_time(seconds, self.told)
        series.seconds, series.date_order = seconds, stamps.order


def _taken(numbers: Numbers, rows: Ints) -> Numbers:
    """`rows` rise. The old values are let go at once, so that a large table is never held twice."""
    if len(rows) == len(numbers.values):
        return numbers
    words = {}
    for word, where in numbers.words.items():
        old = np.concatenate(where)
        new = np.searchsorted(rows, old).clip(max=len(rows) - 1)
        if len(new := new[rows[new] == old]):
            words[word] = [new]
    numbers.values = numbers.values[rows]
    return Numbers(numbers.values, words)
