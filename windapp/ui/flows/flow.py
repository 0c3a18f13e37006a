"""What every flow works with."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QWidget

from windapp.model.analysis import Analysis
from windapp.model.project import Dataset
from windapp.ui.jobs import QtJobs
from windapp.ui.preferences import Preferences
from windapp.ui.session import Session
from windapp.ui.window.messages import MessageBar

# Reading and every edit that waits on it. Opening another project cancels this lane.
IMPORT_LANE = "import"


@dataclass(frozen=True)
class Context:
    window: QWidget
    session: Session
    jobs: QtJobs
    messages: MessageBar
    preferences: Preferences


class Flow(QObject):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self.window = context.window
        self.session = context.session
        self.jobs = context.jobs
        self.messages = context.messages
        self.preferences = context.preferences

    @property
    def dataset(self) -> Dataset:
        """The dataset in view. Actions that need one are disabled without it."""
        assert self.session.dataset is not None
        return self.session.dataset

    def analysis(self, dataset_id: str = "") -> Analysis:
        return Analysis(self.session.project, dataset_id or self.dataset.id, self.session.cache)

    def ask(self, dialog: QDialog, accepted: Callable[[], None]) -> None:
        dialog.accepted.connect(accepted)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()
