"""A time series as CSV, written in pieces so that neither memory nor the window suffers."""

from collections.abc import Sequence
from typing import BinaryIO, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.csv

from windapp.base.arrays import Bools, Floats, Times
from windapp.base.progress import checkpoint
from windapp.base.units import Unit
from windapp.formats.export.rows import write_rows

_ROWS_AT_ONCE = 20_000
_DECIMALS = 6


class SeriesColumn(NamedTuple):
    header: str
    values: Floats  # SI; NaN is left empty
    unit: Unit  # that they are written in
    kept: Bools | None = None  # the other rows are left empty


def write_series_csv(
    file: BinaryIO, time_header: str, times: Times | None, columns: Sequence[SeriesColumn], rows: slice
) -> None:
    headers = [column.header for column in columns]
    write_rows(file, [headers if times is None else [time_header, *headers]])
    options = pyarrow.csv.WriteOptions(include_header=False)
    for start in range(rows.start, rows.stop, _ROWS_AT_ONCE):
        checkpoint("Writing the series", (start - rows.start) / (rows.stop - rows.start))
        piece = slice(start, min(start + _ROWS_AT_ONCE, rows.stop))
        arrays = [] if times is None else [pa.array(times[piece])]
        for column in columns:
            values = np.round(column.unit.from_si(column.values[piece]), _DECIMALS) + 0.0
            shown = np.isfinite(values) if column.kept is None else column.kept[piece]
            arrays.append(pa.array(values, mask=~shown))
        text = pa.BufferOutputStream()
        pyarrow.csv.write_csv(pa.table(arrays, names=list(map(str, range(len(arrays))))), text, options)
        file.write(text.getvalue().to_pybytes().replace(b"\n", b"\r\n"))
