import sys
import threading
from dataclasses import replace
from functools import partial

import pytest

from tests.ui.window.driver import write_record
from windapp.base.files import replacing
from windapp.base.log import log_path
from windapp.base.progress import checkpoint
from windapp.formats import opening
from windapp.pages.catalogue import PAGES
from windapp.pages.content import Text
from windapp.report import export
from windapp.ui.application import show_unexpected


class Endless:
    """Work that ends only by being cancelled."""

    def __init__(self):
        self.started, self.stopped = threading.Event(), threading.Event()

    def __call__(self, *_):
        self.started.set()
        try:
            while not self.stopped.wait(0.002):
                checkpoint("Still going", 0.5)
        finally:
            self.stopped.set()


@pytest.fixture
def summary_built_by(airport, monkeypatch):
    def use(build):
        monkeypatch.setitem(PAGES, "summary", replace(PAGES["summary"], build=build))
        airport.window.workspace.show_page("summary")

    return use


def test_a_superseded_result_never_lands(airport, summary_built_by, monkeypatch):
    started, release, shown = threading.Event(), threading.Event(), []

    def deaf_to_cancel(analysis):
        started.set()
        release.wait(60)
        return [Text(str(analysis.settings.sectors))]

    view = airport.window.workspace.view
    old, show = view.page, view.show_page
    monkeypatch.setattr(view, "show_page", lambda page: (shown.append(page.blocks), show(page)))
    summary_built_by(deaf_to_cancel)
    airport.wait(started.is_set)
    airport.window.session.change({"sectors": 16})
    airport.wait(lambda: view.dimmed)
    assert view.page is old
    release.set()
    airport.settle()
    assert (shown, view.dimmed) == ([(Text("16"),)], False)


def test_a_bug_in_a_worker_appears_in_the_page_and_the_log_and_the_app_goes_on(airport, summary_built_by):
    summary_built_by(lambda _: 1 / 0)
    airport.settle()
    assert "ZeroDivisionError" in airport.page.lacking
    assert "Traceback" in log_path().read_text(encoding="utf-8")
    airport.visit("distribution")
    assert airport.figures


def test_a_bug_on_the_main_thread_is_logged_and_shown(airport, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", partial(show_unexpected, airport.window))
    monkeypatch.setattr(airport.window.editing, "edit_site", lambda: {}["missing"])
    airport.choose("edit_site")
    assert "KeyError" in airport.told
    assert "KeyError" in log_path().read_text(encoding="utf-8")


def test_cancel_stops_a_page_and_takes_the_old_figures_away(airport, summary_built_by):
    real, work = PAGES["summary"], Endless()
    summary_built_by(work)
    airport.wait(airport.window.status.cancel.isVisible)
    airport.wait(lambda: airport.window.status.doing.text() == "Still going")
    airport.click(airport.window.status.cancel)
    assert work.stopped.wait(60)
    assert (airport.figures, airport.told) == ({}, "Cancelled.")
    airport.window.workspace.spec = real
    airport.click("Compute again")
    assert airport.figures


def test_cancel_half_way_through_reading_adds_nothing(airport, monkeypatch):
    work = Endless()
    monkeypatch.setattr(opening, "read_records", work)
    airport.drop(write_record(airport.folder / "big.csv"), settle=False)
    airport.wait(lambda: work.started.is_set() and airport.window.status.cancel.isVisible())
    airport.click("Cancel")
    assert work.stopped.wait(60)
    assert airport.names == ["JFK airport"]


def test_a_dataset_removed_while_it_is_computing_comes_back_with_undo(airport, summary_built_by, monkeypatch):
    real, before, work = PAGES["summary"], airport.figures, Endless()
    summary_built_by(work)
    airport.wait(work.started.is_set)
    airport.choose("remove")
    assert airport.window.welcome.isVisible()
    monkeypatch.setitem(PAGES, "summary", real)
    airport.window.workspace.show_page("summary")
    airport.press("Ctrl+Z")
    assert airport.figures == before


def test_closing_in_mid_job_is_clean(airport, summary_built_by):
    work, others = Endless(), set(threading.enumerate())
    summary_built_by(work)
    airport.wait(work.started.is_set)
    lanes = [thread for thread in others if thread.name.startswith("windapp-page")]
    airport.answers = ["Don't save"]
    assert airport.window.close()
    assert work.stopped.is_set()
    assert lanes and not any(thread.is_alive() for thread in lanes)
    assert not log_path().exists()


def test_quitting_during_an_export_asks_and_leaves_no_file(airport, monkeypatch):
    work = Endless()

    def write_slowly(path, _):
        with replacing(path) as file:
            file.write(b"half")
            work()

    monkeypatch.setattr(export, "write_tab", write_slowly)
    airport.files = [airport.folder / "climate.tab"]
    airport.window.trigger("export_tab")
    airport.wait(work.started.is_set)
    airport.answers = ["Keep working"]
    assert not airport.window.close()
    assert not work.stopped.is_set()
    airport.answers = ["Quit", "Don't save"]
    assert airport.window.close()
    assert list(airport.folder.iterdir()) == []
