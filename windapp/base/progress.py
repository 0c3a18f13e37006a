"""Progress and cancellation for long work, without passing a token through every call."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field


class Cancelled(BaseException):
    """Unwinds cancelled work. Not an `Exception`, so that no handler of bad input swallows it."""


@dataclass
class Monitor:
    report: Callable[[str, float | None], None]
    cancelled: threading.Event = field(default_factory=threading.Event)


_current: ContextVar[Monitor | None] = ContextVar("monitor", default=None)


@contextmanager
def monitored(monitor: Monitor) -> Iterator[None]:
    token = _current.set(monitor)
    try:
        yield
    finally:
        _current.reset(token)


def checkpoint(doing: str = "", fraction: float | None = None) -> None:
    """Stop here if the job was cancelled; else say what is being done and how far it is (0 to 1)."""
    monitor = _current.get()
    if monitor is None:
        return
    if monitor.cancelled.is_set():
        raise Cancelled
    if doing:
        monitor.report(doing, fraction)


@contextmanager
def stage(doing: str, fraction: float) -> Iterator[None]:
    """One step of a longer job. The work inside can be cancelled, but its own progress is not shown."""
    checkpoint(doing, fraction)
    outer = _current.get()
    with monitored(Monitor(lambda *_: None, outer.cancelled)) if outer else nullcontext():
        yield
