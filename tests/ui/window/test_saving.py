import errno
import os

import pytest

from windapp.base.paths import user_folder
from windapp.model.storage.project_file import load_project


@pytest.fixture
def path(airport):
    airport.files = [airport.folder / "Lomé [*] site" if os.name != "nt" else airport.folder / "Lomé site"]
    airport.press("Ctrl+S")
    (saved,) = airport.folder.glob("*.windapp")
    return saved


def stored(path, setting):
    project = load_project(path)
    return getattr(project.settings_of(project.current.id), setting)


def test_the_modified_mark_follows_edits_undo_and_saving(airport, path):
    window = airport.window
    assert not window.isWindowModified()
    airport.type("first_day", "2013-06-01")
    assert window.isWindowModified()
    assert window.menus.actions["undo"].text() == "&Undo Change From"
    airport.click("Undo")
    assert not window.isWindowModified()
    airport.click("Redo")
    airport.press("Ctrl+S")
    assert not window.isWindowModified()
    assert str(stored(path, "first_day")) == "2013-06-01"


def test_a_half_typed_setting_is_saved(airport, path):
    airport.type("first_day", "2013-03-01", enter=False)
    airport.press("Ctrl+S")
    assert str(stored(path, "first_day")) == "2013-03-01"


def test_a_recent_project_reopens_from_the_welcome_screen(airport, path):
    before = airport.figures
    airport.press("Ctrl+N")
    airport.click(path.stem, airport.window.welcome)
    assert (airport.figures, airport.window.saving.path, airport.questions) == (before, path, [])


@pytest.mark.parametrize(
    ("answer", "closed", "sectors"), [("Save", True, 8), ("Don't save", True, 12), ("Cancel", False, 12)]
)
def test_closing_asks_about_unsaved_work(airport, path, answer, closed, sectors):
    airport.window.session.change({"sectors": 8})
    airport.answers = [answer]
    airport.window.close()
    airport.wait(lambda: not airport.window.jobs.active)
    assert (not airport.window.isVisible(), stored(path, "sectors")) == (closed, sectors)


def test_a_save_that_fails_on_closing_keeps_the_window_the_work_and_the_old_file(airport, path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    old = path.read_bytes()
    airport.window.session.change({"sectors": 8})
    monkeypatch.setattr(os, "fsync", full)
    airport.answers = ["Save"]
    airport.window.close()
    airport.settle()
    assert "the disk is full" in airport.told
    assert airport.window.isVisible() and airport.window.isWindowModified()
    assert path.read_bytes() == old


def test_a_damaged_project_leaves_the_open_work(airport):
    broken = airport.folder / "broken.windapp"
    broken.write_bytes(b"PK not a zip")
    airport.drop(broken)
    assert "broken.windapp is damaged" in airport.told
    assert (airport.names, airport.questions) == (["JFK airport"], [])


def test_two_windows_do_not_silently_overwrite_each_other(airport, path):
    first, airport.window = airport.window, airport.another_window()
    airport.open(path)
    airport.window.session.change({"sectors": 8})
    airport.choose("save")
    airport.window = first
    first.session.change({"sectors": 16})
    airport.choose("save")
    assert "another window" in airport.questions[0]
    assert (stored(path, "sectors"), first.isWindowModified()) == (8, True)
    airport.answers = ["Overwrite"]
    airport.choose("save")
    assert stored(path, "sectors") == 16


def autosave(user):
    timer = user.window.saving.autosave_timer
    assert timer.isActive()
    timer.start(0)
    user.wait(lambda: not timer.isActive())
    user.settle()


def test_work_is_recovered_after_a_crash(airport, path):
    airport.window.session.change({"sectors": 8})
    autosave(airport)
    airport.window.saving._autosave.release()  # as the system does when a process dies
    airport.window = airport.another_window()
    airport.window.saving.offer_recovery()
    airport.settle()
    assert path.name in airport.told
    airport.click("Recover")
    assert (airport.window.session.settings.sectors, airport.window.isWindowModified()) == (8, True)
    airport.choose("save")
    assert stored(path, "sectors") == 8
    assert list(user_folder("recovery").iterdir()) == []


def test_a_clean_exit_leaves_nothing_to_recover(airport):
    autosave(airport)
    assert list(user_folder("recovery").glob("*/*.windapp"))
    airport.answers = ["Don't save"]
    airport.window.close()
    assert list(user_folder("recovery").iterdir()) == []
