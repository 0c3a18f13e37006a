"""The site pages on ten times the demo mast: time, memory, and how long another thread is kept waiting."""

import threading
import time
from dataclasses import replace

import numpy as np

from tests.benchmarks.measure import best_seconds, peak_bytes, show
from tests.support import example, project_of
from windapp.model.analysis import Analysis, Cache
from windapp.pages.catalogue import PAGES, TABS
from windapp.pages.page import build_page

SITE_PAGES = [spec for tab in ("Site", "Long term", "Yield") for spec in TABS[tab]]
COPIES = 10


def repeated(record, copies):
    """The rows of the mast's period, again every two years."""
    first, last = example("mast").times[[0, -1]]
    rows, span = (record.times >= first) & (record.times <= last), np.timedelta64(730, "D")
    return replace(
        record,
        times=np.concatenate([record.times[rows] + copy * span for copy in range(copies)]),
        channels=tuple(replace(one, values=np.tile(one.values[rows], copies)) for one in record.channels),
    )


def build_all(project):
    cache = Cache()
    for spec in SITE_PAGES:
        assert not build_page(spec, Analysis(project, "A", cache)).lacking


def longest_wait_s(work):
    """Of a thread that wants the interpreter every millisecond, as the window's does."""
    worker, longest = threading.Thread(target=work), 0.0
    worker.start()
    while worker.is_alive():
        start = time.perf_counter()
        time.sleep(0.001)
        longest = max(longest, time.perf_counter() - start)
    return longest


def channel_change_s(project):
    """The slowest of some changes of the speed channel, each at its best."""
    cache, names = Cache(), ("Spd60mN", "Spd80mS", "Spd40mN")

    def change(name):
        analysis = Analysis(project.with_settings("A", {"channel": name}), "A", cache, hurried=True)
        return best_seconds(lambda: build_page(PAGES["yield"], analysis), 1)

    return np.min([[change(name) for name in names] for _ in range(4)], axis=0).max()


def main():
    records = example("mast"), example("reanalysis")
    large = [repeated(record, COPIES) for record in records]
    small, big = (project_of(*both, hub_height_m=100, reference="B") for both in (records, large))
    small_s, big_s = (best_seconds(lambda project=project: build_all(project), 3) for project in (small, big))
    detail = f"{small_s:.2f} s and {big_s:.2f} s, quality rules included"
    show("Site pages, ten times the rows: time", big_s / small_s, at_most=12, detail=detail)
    data_bytes, peak = sum(one.values.nbytes for one in large[0].channels), peak_bytes(lambda: build_all(big))
    show("Their peak memory over the data's", peak / data_bytes, at_most=1.5, detail=f"{peak / 1e6:.0f} MB")
    wait_s = min(longest_wait_s(lambda: build_all(big)) for _ in range(3))
    show("Their longest hold of the interpreter, in 100 ms", wait_s / 0.1, at_most=1)
    for label, project in (("", small.with_settings("A", {"reference": None})), (", long-term", small)):
        show(
            f"Yield page after a change of channel{label}, in 100 ms",
            channel_change_s(project) / 0.1,
            at_most=0.6,
        )


if __name__ == "__main__":
    main()
