"""`windapp inspect`: what was read."""

from argparse import Namespace
from typing import Any

import numpy as np

from windapp.base.units import Kind
from windapp.cli.inputs import load_one
from windapp.cli.printing import print_json, print_notes, print_table
from windapp.formats.record import FrequencyTable
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import speed_channel
from windapp.pages.content import Column, Row, Table

_COLUMNS = (
    *(Column("Channel"), Column("Kind"), Column("Height", "m", 1), Column("Unit read as")),
    *(Column("Valid"), Column("Mean", digits=3), Column("Unit")),
)


def run(flags: Namespace) -> None:
    analysis = load_one(flags)
    found = inspection(analysis)
    if flags.json:
        print_json(found)
        return
    stamps = analysis.record.times
    span = "" if stamps is None else f", analysed as {stamps[0].item()} to {stamps[-1].item()}"
    print(f"{found['name']}: {found['format']}, {found['rows']:,} rows{span}")
    print(f"Main channel: {found['main']}")
    print_notes(found["notes"])
    print_table(
        Table("Channels, as read", _COLUMNS, tuple(Row(_row(channel)) for channel in found["channels"]))
    )


def inspection(analysis: Analysis) -> dict[str, Any]:
    record = analysis.record
    channels = [
        {
            "name": channel.name,
            "kind": channel.kind.value,
            "height_m": channel.height_m,
            "unit_in_file": channel.unit_in_file or channel.unit or None,
            "valid": channel.valid_as_read,
            "mean": channel.mean_as_read,
        }
        for channel in record.channels
    ]
    if record.table is not None:
        channels = [_table_channel(record.table)]
    return {
        "name": analysis.name,
        "format": record.format,
        "rows": record.rows_as_read,
        "start": record.start_as_read,
        "end": record.end_as_read,
        "main": channels[0]["name"] if record.table else speed_channel(analysis).name,
        "notes": [note.text for note in record.notes],
        "channels": channels,
        "stations": record.stations,
        "skipped_lines": record.skipped_count,
    }


def _table_channel(table: FrequencyTable) -> dict[str, Any]:
    rows = [table.periods.index("whole")] if "whole" in table.periods else slice(None)
    speeds = np.broadcast_to((table.edges_ms[:-1] + table.edges_ms[1:]) / 2, table.weights.shape)
    if table.class_means_ms is not None:
        speeds = np.where(np.isfinite(table.class_means_ms), table.class_means_ms, speeds)
    total = table.weights[rows].sum()
    return {
        "name": "Frequency table",
        "kind": Kind.SPEED.value,
        "height_m": table.height_m,
        "unit_in_file": None,
        "valid": round(total) if table.counted else None,
        "mean": (table.weights * speeds)[rows].sum() / total,
    }


def _row(channel: dict[str, Any]) -> tuple[Any, ...]:
    kind, mean = Kind(channel["kind"]), channel["mean"]
    shown = None if mean is None else kind.shown_unit.from_si(mean)
    unit_in_file = channel["unit_in_file"]
    return (
        channel["name"],
        kind.label,
        channel["height_m"],
        unit_in_file,
        channel["valid"],
        shown,
        kind.shown_unit.id,
    )
