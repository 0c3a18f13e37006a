"""Reading one table, from text, from a workbook or from arrays."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace
from pathlib import PurePath

import numpy as np

from windapp.base.arrays import Floats, Times
from windapp.base.errors import WindappError
from windapp.base.notes import warning
from windapp.base.units import Kind
from windapp.formats.limits import MOST_COLUMNS, too_wide
from windapp.formats.options import ColumnChoice, ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.record import Channel, Site
from windapp.formats.table.facts import PLAIN_TABLE, Facts
from windapp.formats.table.frequency.building import FREQUENCY_WORDS, SHARE_WORDS
from windapp.formats.table.frequency.reader import read_frequency_file
from windapp.formats.table.names import marks_end, parse_name
from windapp.formats.table.plan import make_plan
from windapp.formats.table.preamble import Preamble, read_preamble
from windapp.formats.table.remarks import IMPORT_OPTIONS, Remarks, quoted
from windapp.formats.table.rows.cells import Cell, classify
from windapp.formats.table.rows.layout import find_layout
from windapp.formats.table.rows.splitting import guess_separator, spread_lines, unwrapped
from windapp.formats.table.series import SeriesReader
from windapp.formats.table.sheets import read_workbook
from windapp.formats.table.values.channels import make_channels
from windapp.formats.table.values.column import Column
from windapp.formats.table.workbook import is_workbook

_NO_FACTS = Facts()
_SAMPLE_LINES = 24
_FREQUENCY = FREQUENCY_WORDS | SHARE_WORDS | {"count", "counts", "hours"}
_RECALLED = warning(
    "The import options that you chose for an earlier file of the same layout were used for this one.",
    IMPORT_OPTIONS,
)
_POWER = frozenset(("power", "kw", "mw", "puissance", "potencia", "leistung"))


class NoSpeedColumn(WindappError):
    """Carries what was guessed of the table, so that the user can point out the speed."""

    def __init__(self, message: str, reading: Reading) -> None:
        super().__init__(message, IMPORT_OPTIONS)
        self.guessed = reading.guessed
        self.reading = reading  # which may go with the speeds of another file


def read_table(file: InputFile, options: ReadOptions, facts: Facts = _NO_FACTS) -> Reading:
    return _told_if_recalled(_read_file(file, options, facts), options)


def read_sheet(text: InputFile, options: ReadOptions, sheet: str) -> Reading:
    """One sheet of a workbook, as `Workbook.as_text` gives it, read as anyone's own table."""
    return _told_if_recalled(_read_text(text, options, _NO_FACTS, sheet), options)


def _told_if_recalled(reading: Reading, options: ReadOptions) -> Reading:
    return replace(reading, notes=(_RECALLED, *reading.notes)) if options.recalled else reading


def _read_file(file: InputFile, options: ReadOptions, facts: Facts) -> Reading:
    if options.separator is not None and not re.fullmatch(r"[\t !#-/:-@\[-`{-~]", options.separator):
        raise WindappError(
            f"{quoted(options.separator)} cannot be a separator: give one sign.", IMPORT_OPTIONS
        )
    if is_workbook(file.data):
        return read_workbook(file, options.sheet, lambda text, sheet: _read_text(text, options, facts, sheet))
    if options.encoding and file.encoding != options.encoding:
        file = InputFile(file.name, file.data, options.encoding)
    if file.decoded.instead:
        raise WindappError(f"{file.name} is {file.decoded.instead}, not a table of wind data.")
    if facts.format == PLAIN_TABLE and re.match(r"(?i)\s*<(\?xml|!doctype|html|table)", file.first_line):
        raise WindappError(
            f"{file.name} is a web page or an XML document. If it holds a table, open it in a spreadsheet "
            "and save it as .xlsx or .csv."
        )
    if facts.format == PLAIN_TABLE and re.match(r'[\s\[]*\{\s*"', "".join(file.head[:3])):
        raise WindappError(f"{file.name} is a JSON document, not a table. Download the data as CSV instead.")
    return _read_text(file, options, facts, None)


def read_arrays(
    source: str, arrays: Mapping[str, Floats], times: Times | None, options: ReadOptions, facts: Facts
) -> Reading:
    """For a format that parses its own rows. The values are in the file's units, and are not changed."""
    told = Remarks()
    columns = [
        Column(name, np.array(values, np.float64))
        for name, values in arrays.items()
        if not facts.only or facts.of_column(name) is not None
    ]
    channels = make_channels(columns, options, facts, Preamble(facts.site), told)
    reading = Reading(source, facts.format, channels, times, utc_offset_h=facts.utc_offset_h, site=facts.site)
    return _finished(reading, facts, told)


def _read_text(file: InputFile, options: ReadOptions, facts: Facts, sheet: str | None) -> Reading:
    if not any(line.strip(" \t,;") for line in file.head):
        raise WindappError(f"{file.name} is empty.")
    encoding = file.decoded.encoding
    file, separator = separated(file, options, facts, sheet is not None)
    labels = [PurePath(file.name).stem, *([sheet] if sheet else [])]
    plain = facts.format == PLAIN_TABLE
    used = ReadOptions() if sheet else ReadOptions(encoding=encoding, separator=separator)
    if plain and (table := read_frequency_file(file, separator, options, labels)):
        return replace(table, guessed=table.guessed.model_copy(update=used.model_dump(exclude_defaults=True)))
    told = Remarks()
    layout = find_layout(file, separator, options, facts, told)
    preamble = read_preamble(layout.preamble, separator, labels) if plain else Preamble()
    preamble = replace(preamble, site=_merged(facts.site, preamble.site))
    plan = make_plan(file.name, layout, options, facts, told)
    series = SeriesReader(file, layout, plan, options, facts, preamble, told).read()
    times = None if series.seconds is None else series.seconds.view("datetime64[s]")
    parts = {} if times is None else plan.time
    guessed = {
        "decimal": layout.decimal,
        "header_row": 0 if layout.header_line is None else layout.header_line + 1,
        "date_order": series.date_order,
        "station": series.station if series.stations else None,
        "columns": tuple(
            ColumnChoice(name=layout.names[index], time_part=part) for part, index in parts.items()
        ),
    }
    reading = Reading(
        source=file.name,
        format=facts.format,
        channels=make_channels(series.columns, options, facts, series.preamble, told),
        times=times,
        utc_offset_h=series.utc_offset_h,
        stamps="end" if plain and any(marks_end(layout.names[index]) for index in parts.values()) else None,
        site=series.preamble.site,
        station=series.station,
        stations=series.stations,
        texts=series.texts,
        skipped_count=series.skipped.count,
        skipped=series.skipped.listed(),
        guessed=used.model_copy(update=guessed),
    )
    return _finished(reading, facts, told, layout.names)


def separated(file: InputFile, options: ReadOptions, facts: Facts, is_sheet: bool) -> tuple[InputFile, str]:
    if is_sheet and "\t" in file.first_line:
        return file, "\t"
    if separator := options.separator or facts.separator:
        return file, separator
    utf8, start = file.decoded.utf8, file.decoded.start
    if len(file.head) == 1 and (cells := _one_row_of_numbers(file.text.strip())):
        return InputFile(file.name, "\n".join(cells).encode(), "utf-8"), "\t"
    if len(file.head) < 3 and max(map(file.first_line.count, ",;\t|")) > MOST_COLUMNS:
        raise too_wide(file.name)
    if facts.header_line is not None:
        sample = file.head[facts.header_line + 1 :][:_SAMPLE_LINES]
    else:
        sample = spread_lines(utf8, start, len(utf8), _SAMPLE_LINES)
    if inner := unwrapped(utf8, start, sample):
        file, sample = InputFile(file.name, inner, "utf-8"), spread_lines(inner, 0, len(inner), _SAMPLE_LINES)
    return file, guess_separator(sample, file.head)


def _one_row_of_numbers(text: str) -> list[str]:
    if "\n" in text:
        return []
    cells = re.split(r"[\s;,]+" if "." in text else r"[\s;]+|,(?= )", text)
    return cells if len(cells) > 3 and all(classify(cell) is Cell.NUMBER for cell in cells if cell) else []


def _merged(stated: Site, found: Site) -> Site:
    return Site(*(b if a in (None, "") else a for a, b in zip(astuple(stated), astuple(found), strict=True)))


def _finished(reading: Reading, facts: Facts, told: Remarks, names: Sequence[str] = ()) -> Reading:
    choices = tuple(
        ColumnChoice(name=channel.name, kind=channel.kind, unit=channel.unit, height_m=channel.height_m)
        for channel in reading.channels
    )
    speeds = [channel for channel in reading.channels if channel.kind is Kind.SPEED]
    units = {channel.unit for channel in speeds}
    guessed = reading.guessed.model_copy(
        update={
            "columns": reading.guessed.columns + choices,
            "unit": units.pop() if len(units) == 1 else None,
        }
    )
    if facts.needs_speed and not speeds:
        rest = replace(reading, guessed=guessed, notes=tuple(told.notes), doubts=tuple(told.doubts))
        raise NoSpeedColumn(_no_speed_message(reading, names), rest)
    if reading.times is None and speeds and _is_power_curve(speeds[0], reading.channels):
        raise WindappError(f"{reading.source} looks like a turbine's power curve, not like a wind record.")
    counts = [channel.name for channel in reading.channels if parse_name(channel.name).words & _FREQUENCY]
    if reading.times is None and counts:
        told.doubt(
            f"Each row was read as one measurement, and {quoted(counts[0])} was not used. For a frequency "
            "table, the classes must rise from row to row."
        )
    return replace(
        reading,
        stamps=facts.stamps or reading.stamps,
        notes=tuple(told.notes),
        doubts=tuple(told.doubts),
        guessed=guessed,
        assumed=frozenset(told.assumed),
    )


def _no_speed_message(reading: Reading, names: Sequence[str]) -> str:
    text = f"{reading.source} has no column of mean wind speed."
    if others := [c.name for c in reading.channels if c.kind in (Kind.GUST, Kind.SPEED_STD, Kind.SPEED_MIN)]:
        text += f" Gusts, lowest values and deviations ({quoted(*others)}) cannot stand in for it."
    elif forces := [name for name in names if parse_name(name).words & {"beaufort", "bft"}]:
        return f"{text} Beaufort forces ({quoted(*forces)}) must be converted to speeds first."
    elif names := names or [channel.name for channel in reading.channels]:
        text += f" It has {quoted(*names)}."
    return f"{text} If one of these is the mean speed, choose it in the import options, or with --channel."


def _is_power_curve(speed: Channel, channels: Sequence[Channel]) -> bool:
    rising = len(speed.values) > 5 and bool(np.all(np.diff(speed.values) > 0))
    return rising and any(parse_name(channel.name).words & _POWER for channel in channels)
