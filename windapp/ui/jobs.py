"""The job runner, delivering on Qt's main thread."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal

from windapp.model.jobs import JobRunner


class _Courier(QObject):
    posted = Signal(object)
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def _call(self, function: Callable[[], None]) -> None:
        function()


class QtJobs(JobRunner):
    """Make it on the main thread, and `close` it when its window closes."""

    def __init__(self) -> None:
        # Without a parent, so that it outlives a window that closes while a thread is still finishing.
        self._courier = _Courier()
        self.changed = self._courier.changed
        super().__init__(self._courier.posted.emit, self._courier.changed.emit)
