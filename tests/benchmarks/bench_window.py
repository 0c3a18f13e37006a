"""How the window responds: start-up, stalls, redraws and memory. Needs a display, or xvfb-run.

Each part runs in a process of its own. Memory is read from /proc, so that part needs Linux.
"""

import gc
import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import cycle, islice
from pathlib import Path

from tests.benchmarks.measure import show

BARE = """
import pyqtgraph
from PySide6.QtWidgets import QApplication
app = QApplication([]); window = pyqtgraph.PlotWidget()
window.resize(1366, 768); window.show(); app.processEvents()
"""
OURS = """
import windapp.cli.main, windapp.cli.window
from windapp.ui.application import start_window
start_window()
"""
LEAVE = "import os; os._exit(0)"
MB = 1e6


def start_up():
    def seconds(code):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", code + LEAVE], check=True)
        return time.perf_counter() - start

    bare, ours = map(min, zip(*((seconds(BARE), seconds(OURS)) for _ in range(7)), strict=True))
    show(
        "First window, over a bare pyqtgraph window",
        ours / bare,
        at_most=1.5,
        detail=f"{ours:.2f} s, {bare:.2f} s",
    )


class Bench:
    """The real window in its real event loop, with a timer that notes the longest wait between its ticks."""

    def __init__(self):
        from PySide6.QtCore import QEventLoop, Qt, QTimer

        from windapp.ui import prompts
        from windapp.ui.application import start_window

        self.window = start_window()
        self.window.showNormal()
        self.window.resize(1366, 768)
        self.folder = Path(os.environ["WINDAPP_HOME"])
        prompts.file_to_write = lambda _, __, ___, kinds: self.folder / f"out{next(iter(kinds))}"
        prompts.decide = lambda _, __, answers, **___: answers[-1]
        self._loop = QEventLoop()
        self._timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self.run(lambda: None)

    def _tick(self):
        now = time.perf_counter()
        self.longest_ms, self._last = max(self.longest_ms, (now - self._last) * 1000), now
        if self.idle():
            self._loop.quit()

    def idle(self):
        window = self.window
        return not window.jobs.active and (not window.session.dataset or window.workspace.view.complete)

    def run(self, action):
        """The longest stall in ms, from `action` until all that it started has finished."""
        self.longest_ms, self._last = 0, time.perf_counter()
        action()
        self._timer.start()
        self._loop.exec()
        self._timer.stop()
        errors = [note.text for note in self.window.messages.notes if note.level == "error"]
        assert not errors, errors
        return self.longest_ms

    def open(self, source):
        return self.run(lambda: self.window.importing.open([source]))

    def visit_all(self):
        from windapp.pages.catalogue import PAGES

        return {page: self.run(lambda page=page: self.window.workspace.show_page(page)) for page in PAGES}

    def assess(self, source):
        """Open a mast, give it a reference and a hub height, and look at every page."""
        opening = self.open(source)
        self.run(self.window.importing.example_reference)
        self.run(lambda: self.window.session.change({"hub_height_m": 100}))
        return opening, self.visit_all()

    def export(self, suffix):
        from PySide6.QtWidgets import QDialog

        self.run(lambda: self.window.session.change({"report_format": suffix}))
        self.run(self.window.exporting.report)
        return self.run(
            next(dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()).accept
        )


def stalls(source, label):
    bench = Bench()
    opening, pages = bench.assess(source)
    worst = max(pages, key=pages.get)
    show(f"Longest stall, ms: import, {label}", opening, at_most=100)
    show(f"Longest stall, ms: computing every page, {label}", pages[worst], at_most=100, detail=worst)
    show(f"Longest stall, ms: saving, {label}", bench.run(bench.window.saving.save), at_most=100)
    for suffix in (".pdf", ".docx", ".xlsx"):
        show(f"Longest stall, ms: {suffix} report, {label}", bench.export(suffix), at_most=100)
    series = bench.run(lambda: bench.window.exporting.series("cleaned"))
    show(f"Longest stall, ms: series export, {label}", series, at_most=100)


REDRAWS = (
    ("distribution", "class_width_ms", (0.5, 0.6, 0.7, 0.8, 0.9, 1)),
    ("distribution", "calms", ("hybrid", "published")),
    ("distribution", "subsets", (("all", "odd", "even"), ("all",))),
    ("distribution", "channel", ("Spd60mN", "Spd40mN", "Spd80mN")),
    ("distribution", "first_day", ("2016-06-01", None)),
    ("methods", "calm_threshold_ms", (0.5, 0)),
    ("summary", "hub_height_m", range(91, 100)),
    ("yield", "hub_height_m", range(101, 110)),
    ("yield", "channel", ("Spd60mN", "Spd40mN", "Spd80mN")),
    ("yield", "loss_wake_pct", range(1, 10)),
    ("long-term", "long_term_method", ("least-squares", "variance-ratio")),
    ("turbulence", "sectors", (16, 12)),
    ("data", "time_offset_h", range(1, 10)),
    ("quality", "highest_speed_ms", range(60, 69)),
    ("quality", "icing_temperature_c", (1, 1.5, 2.5, 3, 2)),
    ("data", "first_day", ("2016-06-01", None)),
    ("quality", "automatic_flags", (False, True)),
)


def redraws(source):
    from PySide6.QtCore import QEvent, QEventLoop
    from PySide6.QtWidgets import QApplication

    bench = Bench()
    bench.assess(source)
    session, workspace = bench.window.session, bench.window.workspace
    # Not the bench's own loop, whose ticks would take the interpreter from the worker.
    until_landed = QEventLoop()
    workspace.status_changed.connect(until_landed.quit)
    for page, setting, values in REDRAWS:
        bench.run(partial(workspace.show_page, page))
        durations, before = [], getattr(session.settings, setting)
        for value in islice(cycle(values), 9):
            start = time.perf_counter()
            session.change({setting: value})
            assert bench.window.jobs.active, f"{setting} was {value} already"
            until_landed.exec()
            QApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)  # paints, if that is still to do
            durations.append((time.perf_counter() - start) * 1000)
            bench.run(lambda: None)
        bench.run(partial(session.change, {setting: before}))
        show(f"Redraw, median ms: {setting} on {page}", statistics.median(durations), at_most=100)


def resident(field):
    line = next(
        line
        for line in Path("/proc/self/status").read_text(encoding="ascii").splitlines()
        if line.startswith(field)
    )
    return int(line.split()[1]) * 1024


def peak_memory(small, large):
    bench = Bench()
    bench.assess(small)
    bench.run(bench.window.saving.new)
    before = resident("VmHWM")
    bench.assess(large)
    bench.run(bench.window.saving.save)
    record = bench.window.session.dataset.record
    size = 8 * len(record.times) * (len(record.channels) + 1)
    above = resident("VmHWM") - before
    detail = f"{above / MB:.0f} MB above {before / MB:.0f} MB; data {size / MB:.0f} MB"
    show("Peak memory on ten times the mast, over the data's size", above / size, at_most=3, detail=detail)


def creep(source):
    bench, sizes = Bench(), []
    for _ in range(55):
        bench.open(source)
        for page in ("data", "distribution", "summary"):
            bench.run(lambda page=page: bench.window.workspace.show_page(page))
        bench.run(bench.window.saving.new)
        sizes.append((resident("VmRSS"), len(gc.get_objects())))
    first, last = (statistics.median(size for size, _ in part) for part in (sizes[2:7], sizes[-5:]))
    detail = f"{first / MB:.0f} MB to {last / MB:.0f} MB"
    show(
        "Memory after 50 rounds of opening and closing, over before",
        last / first,
        at_most=1.05,
        detail=detail,
    )


def main():
    from tests.benchmarks.demo_file import write_demo_csv

    with tempfile.TemporaryDirectory() as folder:
        os.environ["WINDAPP_HOME"] = folder
        small, large = Path(folder, "mast.csv"), Path(folder, "mast x10.csv")
        write_demo_csv(small)
        write_demo_csv(large, repeat=10)
        start_up()
        parts = [("stalls", small, "demo mast"), ("stalls", large, "ten times"), ("redraws", small)]
        if sys.platform == "linux":
            parts += [("peak_memory", small, large), ("creep", small)]
        for part in parts:
            subprocess.run([sys.executable, "-m", __spec__.name, *map(str, part)], check=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        globals()[sys.argv[1]](*sys.argv[2:])
        os._exit(0)
    main()
