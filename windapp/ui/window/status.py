"""The status bar: the size of the record in view, and what is running, with Cancel."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QStatusBar

from windapp.ui.jobs import QtJobs
from windapp.ui.widgets import named, plain_label

# Also the delay before anything shows, so that quick jobs do not flicker.
_REFRESH_MS = 120
_STEPS = 1000
_LONGEST_TEXT_PX = 360


class StatusBar(QStatusBar):
    cancel_requested = Signal()

    def __init__(self, jobs: QtJobs) -> None:
        super().__init__()
        self._jobs = jobs
        self.record = plain_label(muted=True)
        self.record.setMinimumWidth(1)
        self.record.setContentsMargins(8, 0, 0, 0)
        self.doing = plain_label()
        self.doing.setFixedWidth(_LONGEST_TEXT_PX)
        self.doing.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.bar = named(QProgressBar(textVisible=False), "Progress")
        self.bar.setFixedSize(160, 12)
        self.cancel = QPushButton("Cancel")
        self.cancel.clicked.connect(self.cancel_requested)
        self.addWidget(self.record, 1)
        for widget in (self.doing, self.bar, self.cancel):
            self.addPermanentWidget(widget)
        # The page must not move when the button appears.
        self.setFixedHeight(self.cancel.sizeHint().height() + 6)
        self._timer = QTimer(self, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._refresh)
        jobs.changed.connect(self._follow)
        self._refresh()

    def _follow(self) -> None:
        if not any(job.title for job in self._jobs.active):
            self._timer.stop()
            self._refresh()
        elif not self._timer.isActive():
            self._timer.start()

    def _refresh(self) -> None:
        job = next((job for job in self._jobs.active if job.title), None)
        for widget in (self.doing, self.bar, self.cancel):
            widget.setVisible(job is not None)
        if job is not None:
            doing, fraction = job.progress
            self.doing.setText(
                self.fontMetrics().elidedText(doing, Qt.TextElideMode.ElideMiddle, _LONGEST_TEXT_PX)
            )
            self.bar.setRange(0, 0 if fraction is None else _STEPS)
            self.bar.setValue(round((fraction or 0) * _STEPS))
