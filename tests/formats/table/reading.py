"""A known record, and a short way to read text."""

from datetime import datetime, timedelta

import numpy as np

from windapp.base.units import Kind
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile
from windapp.formats.table.reader import read_table

_RANDOM = np.random.default_rng(7)
TIMES = [datetime(2021, 5, 10) + timedelta(hours=hour) for hour in range(120)]
SPEEDS = (7 * _RANDOM.weibull(2, len(TIMES))).round(1).tolist()
DIRECTIONS = _RANDOM.integers(0, 360, len(TIMES)).tolist()


def read(text, name="table.csv", **options):
    data = text.encode() if isinstance(text, str) else text
    return read_table(InputFile(name, data), ReadOptions(**options))


def table(header, row, footer=""):
    """`row` makes a line of a time, a speed and a direction."""
    rows = "".join(row(*values) + "\n" for values in zip(TIMES, SPEEDS, DIRECTIONS, strict=True))
    return header + rows + footer


def first(reading, kind=Kind.SPEED):
    return next(channel for channel in reading.channels if channel.kind is kind)


def said(reading):
    return " ".join(note.text for note in reading.notes)


def comma(number):
    return str(number).replace(".", ",")
