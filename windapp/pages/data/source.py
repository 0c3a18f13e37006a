"""Where the record came from, and what was read."""

from collections.abc import Iterator

import numpy as np

from windapp.base.notes import Action
from windapp.base.units import Kind
from windapp.formats.record import Channel, Record
from windapp.formats.wording import zone_text
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import site, times
from windapp.model.results.record.corrected import measured_channels
from windapp.model.results.record.reading_notes import reading_notes
from windapp.model.results.record.wording import counted, duration_text, stamp_text
from windapp.pages.content import Block, Buttons, Column, Row, Table, Text
from windapp.pages.text import quantity_text

_MOST_SOURCES = 20
_MOST_SKIPPED = 50
_LONGEST_LINE = 80
_UNKNOWN = "Not known"


def build(analysis: Analysis) -> Iterator[Block]:
    record = analysis.record
    commands = {"edit_site": "Edit site…"}
    if record.table is None:
        commands |= {"edit_channels": "Edit channels…", "import_options": "Import options…"}
    if record.times is not None:
        commands["add_files"] = "Add files…"
    yield Buttons(tuple(Action(label, command=command) for command, label in commands.items()))
    yield from reading_notes(analysis)
    yield Table("Record and site", (Column("Item"), Column("Value")), tuple(map(Row, _facts(analysis))))
    if record.credit:
        yield Text(record.credit)
    if record.channels:
        yield _channel_table(analysis)
    if record.sources:
        yield _source_table(record)
    if record.skipped:
        lines = record.skipped[:_MOST_SKIPPED]
        yield Table(
            "Lines that were skipped",
            (Column("File"), Column("Line", digits=0), Column("Reason"), Column("Text")),
            tuple(Row((one.source, one.line, one.reason, one.text[:_LONGEST_LINE])) for one in lines),
            f"The first {len(lines)} of {record.skipped_count:,}."
            if record.skipped_count > len(lines)
            else "",
        )


def _facts(analysis: Analysis) -> Iterator[tuple[str, str]]:
    record, place, stamps = analysis.record, site(analysis), times(analysis)
    yield "Format", record.format
    if record.table is not None:
        height_m = record.table.height_m
        yield "Height", _UNKNOWN if height_m is None else f"{height_m:g} m"
    else:
        yield "Rows read", f"{record.rows_as_read:,}"
    if stamps is not None:
        yield "Period", f"{stamp_text(stamps[0].item())} to {stamp_text(stamps[-1].item())}"
        yield "Time step", duration_text(record.step_s) if record.step_s else _UNKNOWN
        clock = "As in the file" if place.utc_offset_h is None else zone_text(place.utc_offset_h)
        shift_h = analysis.settings.time_offset_h
        yield "Clock", f"{clock}, after an offset of {shift_h:+g} h" if shift_h else clock
    position = _UNKNOWN
    if place.latitude is not None and place.longitude is not None:
        north, east = "NS"[int(place.latitude < 0)], "EW"[int(place.longitude < 0)]
        position = f"{abs(place.latitude):.4f}° {north}, {abs(place.longitude):.4f}° {east}"
    yield "Position", position
    yield "Elevation", _UNKNOWN if place.elevation_m is None else quantity_text(place.elevation_m, "m", 0)


def _channel_table(analysis: Analysis) -> Table:
    edits = {edit.name: edit for edit in analysis.settings.channel_edits}
    calibrated = {
        name: f"× {edit.slope:g} {edit.offset:+g}"
        for name, edit in edits.items()
        if (edit.slope, edit.offset) != (1, 0)
    }
    columns = (
        Column("Channel"),
        Column("Kind"),
        Column("Height", "m", 1),
        Column("Read as", help="The unit that the file's numbers are taken to be in."),
        Column("Values", digits=0),
        *map(Column, ("Lowest", "Mean", "Highest", "Unit")),
        *(Column("Calibration"),) * bool(calibrated),
    )
    rows = tuple(
        Row(
            (
                *(name, one.kind.label, one.height_m, one.unit),
                *_statistics(one),
                one.kind.shown_unit.id,
                *(calibrated.get(name, ""),) * bool(calibrated),
            )
        )
        for name, one in measured_channels(analysis).items()
    )
    return Table(
        "Channels", columns, rows, "The whole record with any corrections, before a flag excludes a value."
    )


def _statistics(channel: Channel) -> tuple[int, float | None, float | None, float | None]:
    values, unit = channel.values[np.isfinite(channel.values)], channel.kind.shown_unit
    if values.size == 0:
        return 0, None, None, None
    low, mean, high = (unit.from_si(float(figure)) for figure in (values.min(), values.mean(), values.max()))
    return values.size, low, None if channel.kind is Kind.DIRECTION else mean, high


def _source_table(record: Record) -> Table:
    sources, caption = (
        record.sources[:_MOST_SOURCES],
        "The start of each file's SHA-256 checksum identifies it.",
    )
    if len(sources) < len(record.sources):
        caption += (
            f" The first {len(sources)} of {counted(len(record.sources), 'file')}; a project keeps them all."
        )
    return Table(
        "Source files",
        (Column("File"), Column("Size", "bytes", 0), Column("Checksum")),
        tuple(Row((source.name, source.size_bytes, source.sha256[:16])) for source in sources),
        caption,
    )
