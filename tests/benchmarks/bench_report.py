"""The time of the demo mast's full report, and the longest that it keeps other threads waiting.

Each format is timed in a new process, with no result cached and no drawing library loaded.
"""

import gc
import json
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import show

REPEATS = 3
AIM_S = 5
LONGEST_STALL_MS = 100


def full_mast():
    from tests.support import analysis_of, example

    return analysis_of(example("mast"), example("reanalysis"), reference="B", hub_height_m=100)


def measure_once(path):
    from windapp.report.export import write_report

    analysis = full_mast()
    gc.disable()  # as in the window, which collects on a timer
    worker = threading.Thread(target=write_report, args=(path, [analysis]))
    start = last = np.array([time.perf_counter(), time.process_time()])
    stall = 0.0
    worker.start()
    while worker.is_alive():
        time.sleep(0.005)
        now = np.array([time.perf_counter(), time.process_time()])
        # The lesser of the two clocks, so that time given to other programs does not count.
        stall, last = max(stall, min(now - last)), now
    wall, cpu = last - start
    print(json.dumps({"wall": wall, "cpu": cpu, "stall": stall, "bytes": Path(path).stat().st_size}))


def main():
    with tempfile.TemporaryDirectory() as folder:
        for name, suffix in (("PDF", ".pdf"), ("Word", ".docx"), ("Excel", ".xlsx")):
            command = [sys.executable, "-m", __spec__.name, str(Path(folder) / f"report{suffix}")]
            runs = [json.loads(subprocess.check_output(command)) for _ in range(REPEATS)]
            best = {key: min(run[key] for run in runs) for key in runs[0]}
            detail = f"{best['cpu']:.2f} s of processor time, {best['bytes'] / 1e6:.1f} MB"
            show(
                f"{name}: full mast report from nothing, seconds", best["wall"], at_most=AIM_S, detail=detail
            )
            show(
                f"{name}: longest wait of another thread, ms", 1000 * best["stall"], at_most=LONGEST_STALL_MS
            )


if __name__ == "__main__":
    measure_once(sys.argv[1]) if len(sys.argv) > 1 else main()
