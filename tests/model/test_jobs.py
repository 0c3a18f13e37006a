import queue
import threading

import pytest

from windapp.base.errors import WindappError
from windapp.base.log import log_path
from windapp.base.progress import checkpoint
from windapp.model.jobs import JobRunner

PATIENCE_S = 30


@pytest.fixture
def mail():
    return queue.Queue()


@pytest.fixture
def runner(mail):
    runner = JobRunner(mail.put, lambda: None)
    yield runner
    runner.close()


def deliver(mail):
    mail.get(timeout=PATIENCE_S)()


def test_a_result_already_on_its_way_does_not_land_once_superseded(runner, mail):
    landed = []
    runner.start("page", "", lambda: "old", landed.append, landed.append)
    on_its_way = mail.get(timeout=PATIENCE_S)
    runner.start("page", "", lambda: "new", landed.append, landed.append)
    on_its_way()
    deliver(mail)
    assert landed == ["new"]


def test_queued_jobs_all_land_in_order(runner, mail):
    landed = []
    for number in range(3):
        runner.start(
            "import", "", lambda number=number: number, landed.append, landed.append, supersede=False
        )
    for _ in range(3):
        deliver(mail)
    assert (landed, runner.active) == ([0, 1, 2], [])


def test_closing_stops_work_at_its_next_checkpoint(runner, mail):
    started = threading.Event()

    def endless():
        while True:
            checkpoint("Counting", 0.5)
            started.set()

    runner.start("page", "Starting", endless, print, print)
    assert started.wait(PATIENCE_S)
    assert runner.active[0].progress == ("Counting", 0.5)
    runner.close()
    assert mail.empty()


def test_bad_input_is_told_and_a_bug_is_also_logged(runner, mail):
    def refuse():
        raise WindappError("No speeds.")

    notes = []
    runner.start("a", "", refuse, print, notes.append)
    deliver(mail)
    assert (notes[0].text, log_path().exists()) == ("No speeds.", False)
    runner.start("a", "", lambda: 1 / 0, print, notes.append)
    deliver(mail)
    assert str(log_path()) in notes[1].text
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")
