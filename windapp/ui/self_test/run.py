"""The steps of the self-test, run in the real window."""

import math
import os
import sys
import tempfile
import time
import traceback
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtWidgets import QApplication, QDialog

from windapp.base.log import log_path, log_unexpected
from windapp.base.paths import HOME_VARIABLE
from windapp.formats.examples import EXAMPLES
from windapp.formats.opening import read_record
from windapp.model.storage.project_file import save_project
from windapp.pages.catalogue import PAGES
from windapp.pages.charts import Chart
from windapp.report import export
from windapp.ui.application import start_window
from windapp.ui.self_test.containers import SPEEDS_MS, write_containers
from windapp.ui.window.main_window import MainWindow

_PATIENCE_S = 300
_SIGNATURES = {".pdf": b"%PDF", ".docx": b"PK", ".xlsx": b"PK", ".png": b"\x89PNG", ".svg": b"<?xml"}
_DIALOGS = ("about", "edit_site", "edit_channels", "add_power_curve", "frequency_table", "export_report")


class _Failed(Exception):
    pass


def run() -> int:
    home = os.environ.get(HOME_VARIABLE)
    failure: Exception | None = None
    with tempfile.TemporaryDirectory(prefix="windapp-", ignore_cleanup_errors=True) as scratch:
        # The user's preferences and recovery copies are left alone.
        os.environ[HOME_VARIABLE] = scratch
        window = start_window()
        try:
            for step in _steps(window, Path(scratch)):
                _settle(window)
                print(f"ok  {step}", flush=True)
        except Exception as error:
            failure = error
        window.jobs.close()
        window.saving.close()
        window.hide()
    if home is None:
        del os.environ[HOME_VARIABLE]
    else:
        os.environ[HOME_VARIABLE] = home
    if failure is not None:
        traceback.print_exception(failure)
        log_unexpected(failure)  # a windowed program has nowhere else to say it
    print("Self-test failed." if failure else "Self-test passed.", file=sys.stderr if failure else sys.stdout)
    return int(failure is not None)


def _steps(window: MainWindow, folder: Path) -> Iterator[str]:
    yield "the window"
    for path in write_containers(folder):
        record = read_record([path])
        mean_ms = next(channel.mean_as_read for channel in record.channels if channel.name == record.main)
        _check(
            math.isclose(mean_ms or 0, SPEEDS_MS.mean(), rel_tol=1e-6),
            f"{path.name} gave a mean of {mean_ms}",
        )
        yield f"reading {path.name}"

    for example in EXAMPLES:
        window.importing.open([f"example:{example.name}"])
    _settle(window)
    ids = dict(
        zip(
            (example.name for example in EXAMPLES),
            (d.id for d in window.session.project.datasets),
            strict=True,
        )
    )
    window.session.select(ids["mast"])
    window.session.change({"reference": ids["reanalysis"], "hub_height_m": 100})
    yield "the examples"

    path = folder / "Lomé project.windapp"
    save_project(window.session.project, path)
    window.session.history.mark_saved(window.session.history.revision)
    window.importing.open([path])
    _settle(window)
    _check(
        window.saving.path == path and window.session.settings.hub_height_m == 100,
        "the project did not reopen",
    )
    yield "saving and opening a project"

    charts: list[Chart] = []
    for spec in PAGES.values():
        window.workspace.show_page(spec.id)
        _settle(window)
        page = window.workspace.view.page
        _check(
            page is not None and page.id == spec.id and not page.lacking,
            f"{spec.title}: {page and page.lacking}",
        )
        charts += [block for block in (page.blocks if page else ()) if isinstance(block, Chart)]
        window.grab()
        yield f"page {spec.tab}: {spec.title}"

    for command in (*_DIALOGS, "help"):
        window.trigger(command)
        _settle(window)
        for dialog in window.findChildren(QDialog):
            dialog.reject()
    yield "the dialogs and the manual"
    yield from _exports(window, charts[0], folder)


def _exports(window: MainWindow, chart: Chart, folder: Path) -> Iterator[str]:
    analysis = window.exporting.analysis()
    for suffix in (".pdf", ".docx", ".xlsx"):
        export.write_report(folder / f"report{suffix}", [analysis])
        yield _written(folder / f"report{suffix}")
    for suffix in (".png", ".svg", ".pdf"):
        export.write_plot(folder / f"chart{suffix}", chart)
        yield _written(folder / f"chart{suffix}")
    export.write_series(folder / "series.csv", analysis, "hub-height")
    export.write_tab(folder / "climate.tab", analysis)
    for name in ("series.csv", "climate.tab"):
        read_record([folder / name])
        yield f"writing and reading {name}"


def _written(path: Path) -> str:
    _check(path.read_bytes().startswith(_SIGNATURES[path.suffix]), f"{path.name} is not what its name says")
    return f"writing {path.name}"


def _settle(window: MainWindow) -> None:
    """Wait for the jobs and the page, and fail on any error that the window met meanwhile."""
    deadline = time.monotonic() + _PATIENCE_S
    QApplication.processEvents()
    while window.jobs.active or (window.session.dataset and not window.workspace.view.complete):
        _check(time.monotonic() < deadline, "a job did not finish")
        time.sleep(0.002)
        QApplication.processEvents()
    if log_path().exists():
        raise _Failed(log_path().read_text(encoding="utf-8"))
    for note in window.messages.notes:
        _check(note.level != "error", note.text)


def _check(holds: bool, failure: str) -> None:
    if not holds:
        raise _Failed(failure)
