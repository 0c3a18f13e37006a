"""Timing, memory and printing for the benchmarks. Every figure is a ratio to a peer in the same run."""

import gc
import time
import tracemalloc


def best_seconds(work, repeats=5):
    """The shortest of several runs, which is the one least disturbed by other programs."""
    durations = []
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        work()
        durations.append(time.perf_counter() - start)
    return min(durations)


def peak_bytes(work):
    """The most memory that Python and NumPy held at once during `work`."""
    gc.collect()
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def show(label, value, *, at_most=None, at_least=None, detail=""):
    met = value <= at_most if at_least is None else value >= at_least
    target = f"<= {at_most:g}" if at_least is None else f">= {at_least:g}"
    print(f"{label:<62}{value:9.2f}  target {target:<7} {'met' if met else 'MISSED':<7}{detail}", flush=True)
