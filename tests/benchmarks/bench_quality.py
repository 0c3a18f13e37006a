"""The quality rules, which run on every import: their time and memory, and how these grow."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmarks.demo_file import write_demo_csv
from tests.benchmarks.measure import best_seconds, peak_bytes, show
from tests.support import analysis_of, example
from windapp.model.results.record.flags import all_marks


def repeated(record, times):
    span = record.times[-1] - record.times[0] + record.step_s
    return replace(
        record,
        times=np.concatenate([record.times + turn * span for turn in range(times)]),
        channels=tuple(replace(one, values=np.tile(one.values, times)) for one in record.channels),
    )


def main():
    mast = example("mast")
    long = repeated(mast, 10)
    mast_s, long_s = (best_seconds(lambda one=one: all_marks(analysis_of(one))) for one in (mast, long))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "demo_data.csv"
        write_demo_csv(path)
        pandas_s = best_seconds(lambda: pd.read_csv(path, index_col=0, parse_dates=True))
    data_bytes = sum(one.values.nbytes for one in long.channels)
    show("Rules on the demo mast / pandas reading it", mast_s / pandas_s, at_most=1, detail=f"{mast_s:.3f} s")
    show("Rules on ten times the rows / on the demo mast", long_s / mast_s, at_most=12)
    show(
        "Rules' peak memory / the data",
        peak_bytes(lambda: all_marks(analysis_of(long))) / data_bytes,
        at_most=0.5,
    )


if __name__ == "__main__":
    main()
