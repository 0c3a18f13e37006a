"""Work on background threads, with progress, Cancel, and newer requests superseding older ones."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from windapp.base.errors import WindappError
from windapp.base.log import log_unexpected
from windapp.base.notes import Note
from windapp.base.progress import Cancelled, Monitor, checkpoint, monitored

T = TypeVar("T")


class Job:
    def __init__(self, lane: str, title: str) -> None:
        self.lane = lane
        self.title = title  # "" keeps the job out of the status bar
        self.progress: tuple[str, float | None] = (title, None)
        self.monitor = Monitor(self._report)

    def _report(self, doing: str, fraction: float | None) -> None:
        self.progress = (doing, fraction)


def failure_note(error: Exception) -> Note:
    """What to tell the user about an error. One that was not foreseen is also logged."""
    if isinstance(error, WindappError):
        return Note(str(error), "error", error.actions)
    if isinstance(error, MemoryError):
        return Note("There is not enough memory for this. Close other programs or datasets.", "error")
    return Note(log_unexpected(error), "error")


class JobRunner:
    """Runs the jobs of each lane one after another, and lanes side by side.

    `post` hands a function to the owner's thread. All methods and callbacks belong to that thread, so a
    job that was cancelled there can never deliver afterwards.
    """

    def __init__(self, post: Callable[[Callable[[], None]], None], changed: Callable[[], None]) -> None:
        self._post = post
        self._changed = changed
        self._lanes: dict[str, ThreadPoolExecutor] = {}
        self._closed = False
        self.active: list[Job] = []

    def start(
        self,
        lane: str,
        title: str,
        work: Callable[[], T],
        done: Callable[[T], None],
        failed: Callable[[Note], None],
        *,
        supersede: bool = True,
    ) -> None:
        if self._closed:
            return
        if supersede:
            self._drop(lane)
        if lane not in self._lanes:
            self._lanes[lane] = ThreadPoolExecutor(1, f"windapp-{lane}")
        job = Job(lane, title)
        self.active.append(job)
        self._lanes[lane].submit(self._run, job, work, done, failed)
        self._changed()

    def busy(self, lane: str) -> bool:
        return any(job.lane == lane for job in self.active)

    def cancel(self, lane: str) -> None:
        self._drop(lane)
        self._changed()

    def close(self, *, wait: bool = True) -> None:
        """Cancel everything, and wait until the threads have stopped."""
        self._closed = True
        for lane in self._lanes:
            self._drop(lane)
        for executor in self._lanes.values():
            executor.shutdown(wait=wait, cancel_futures=True)

    def _drop(self, lane: str) -> None:
        for job in self.active:
            if job.lane == lane:
                job.monitor.cancelled.set()
        self.active = [job for job in self.active if job.lane != lane]

    def _run(
        self, job: Job, work: Callable[[], T], done: Callable[[T], None], failed: Callable[[Note], None]
    ) -> None:
        try:
            with monitored(job.monitor):
                checkpoint()
                delivery = partial(self._deliver, job, done, work())
        except Cancelled:
            return
        except Exception as error:
            delivery = partial(self._deliver, job, failed, failure_note(error))
        if not job.monitor.cancelled.is_set():
            self._post(delivery)

    def _deliver(self, job: Job, receive: Callable[[Any], None], outcome: object) -> None:
        if job not in self.active:
            return
        self.active.remove(job)
        try:
            receive(outcome)
        finally:
            self._changed()
