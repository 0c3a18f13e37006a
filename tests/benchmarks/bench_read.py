"""Reading the 17 MB demo mast, guessing included, against pandas; then ten times as much."""

import tempfile
from pathlib import Path

import pandas as pd

import windapp
from tests.benchmarks.demo_file import write_demo_csv
from tests.benchmarks.measure import best_seconds, peak_bytes, show

TIMES_LARGER = 10
LINEAR = 1.2  # the cost of a row in the large file over that in the small one


def main():
    with tempfile.TemporaryDirectory() as folder:
        small = write_demo_csv(Path(folder) / "small.csv")
        large = write_demo_csv(Path(folder) / "large.csv", TIMES_LARGER)
        readers = (lambda: windapp.read(small), lambda: pd.read_csv(small, parse_dates=["Timestamp"]))
        # In turns, so that a busy spell slows both.
        rounds = [[best_seconds(reader, 1) for reader in readers] for _ in range(15)]
        ours, theirs = map(min, zip(*rounds, strict=True))
        detail = f"{ours:.2f} s and {theirs:.2f} s, pandas {pd.__version__}"
        show("Read the demo mast / pandas.read_csv(parse_dates)", ours / theirs, at_most=1, detail=detail)

        longer = best_seconds(lambda: windapp.read(large), 3)
        ratio = longer / ours / TIMES_LARGER
        show("Time per row at ten times the size / at one", ratio, at_most=LINEAR, detail=f"{longer:.2f} s")

        # Arrow's own buffers are not traced. They hold one piece of the file and the stamps' text.
        little, much = (peak_bytes(lambda path=path: windapp.read(path)) for path in (small, large))
        ratio, detail = much / little / TIMES_LARGER, f"{little / 1e6:.0f} MB and {much / 1e6:.0f} MB"
        show("Peak memory per row at ten times the size / at one", ratio, at_most=LINEAR, detail=detail)


if __name__ == "__main__":
    main()
