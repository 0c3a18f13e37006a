"""The main window: it holds the parts together, and takes drops and the request to close."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QLineEdit,
    QMainWindow,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from windapp.base.errors import WindappError
from windapp.base.notes import Action, Note
from windapp.model.jobs import failure_note
from windapp.model.project import Project
from windapp.ui import prompts
from windapp.ui.appearance import apply_theme
from windapp.ui.flows.editing import Editing
from windapp.ui.flows.exporting import Exporting
from windapp.ui.flows.flow import Context
from windapp.ui.flows.importing import Importing
from windapp.ui.flows.saving import Saving
from windapp.ui.jobs import QtJobs
from windapp.ui.preferences import Preferences
from windapp.ui.preload import preload
from windapp.ui.session import Session
from windapp.ui.window.actions import DATASET_MENU, Command
from windapp.ui.window.menus import Menus
from windapp.ui.window.messages import MessageBar
from windapp.ui.window.status import StatusBar
from windapp.ui.window.welcome import Welcome

if TYPE_CHECKING:
    from windapp.ui.window.manual import Manual
    from windapp.ui.window.workspace import Workspace

_BRIEFLY_MS = 4000
_FIRST_SIZE = QSize(1440, 900)
_FRAME = QSize(40, 80)  # room for the title bar and borders


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferences = Preferences()
        self.session: Session = Session(Project(settings={"speed_unit": self.preferences.speed_unit}))
        self.jobs = QtJobs()
        self.messages = MessageBar(self.perform)
        context = Context(self, self.session, self.jobs, self.messages, self.preferences)
        self.saving: Saving = Saving(context)
        self.importing: Importing = Importing(context, self.saving)
        self.editing: Editing = Editing(context)
        self.exporting: Exporting = Exporting(context)
        self.menus = Menus(self)
        self.welcome = Welcome()
        self.status = StatusBar(self.jobs)
        self.manual: Manual | None = None
        self._workspace: Workspace | None = None
        self._may_close = False

        self._stack = QStackedWidget()
        self._stack.addWidget(self.welcome)
        centre = QWidget()
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.messages)
        layout.addWidget(self._stack, 1)
        self.setCentralWidget(centre)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        if not self.restoreGeometry(self.preferences.layout("geometry")):
            self._take_first_size()

        self.welcome.command_requested.connect(self.trigger)
        self.welcome.open_requested.connect(self.importing.open)
        self.status.cancel_requested.connect(self.cancel_jobs)
        self.session.changed.connect(self._refresh)
        self.saving.saved.connect(self._refresh)
        self._refresh()

    @property
    def workspace(self) -> "Workspace":
        """Made on first use, so that the window appears before the pages' modules load."""
        if self._workspace is None:
            from windapp.ui.window.browser import Browser
            from windapp.ui.window.workspace import Workspace

            offered = [
                self.menus.actions[item.id] for item in DATASET_MENU.items if isinstance(item, Command)
            ]
            workspace = self._workspace = Workspace(self.session, self.jobs, Browser(self.session, offered))
            workspace.restoreState(self.preferences.layout("panels"))
            workspace.status_changed.connect(self.status.record.setText)
            workspace.browser.remove_requested.connect(partial(self.trigger, "remove"))
            workspace.view.action_requested.connect(self.perform)
            workspace.view.span_selected.connect(self.editing.flag_span)
            workspace.view.save_plot_requested.connect(self.exporting.plot)
            workspace.view.save_table_requested.connect(self.exporting.table)
            self._stack.addWidget(workspace)
        return self._workspace

    def load_ahead(self) -> None:
        """Load the heavy modules and make the workspace, so that the first record waits only for its page."""

        def make_workspace(_: None) -> None:
            self.workspace.ensurePolished()

        self.jobs.start("preload", "", preload, make_workspace, partial(self.messages.tell, "unexpected"))

    def trigger(self, command_id: str) -> None:
        action, lack = self.menus.actions[command_id], self.menus.commands[command_id].needs.lack
        if action.isEnabled():
            action.trigger()
        elif lack:
            self.messages.tell("edit", Note(lack))

    def perform(self, action: Action) -> None:
        """Do what a button in a page or a message offers."""
        if action.settings:
            try:
                self.session.change(action.settings, action.label)
            except WindappError as error:
                self.messages.tell("edit", failure_note(error))
        if action.page:
            self.workspace.show_page(action.page)
        if action.command:
            self.trigger(action.command)

    def finish_typing(self) -> None:
        """Commit a half-entered setting, so that what is saved or exported is what is on screen."""
        field = QApplication.focusWidget()
        if isinstance(field, QAbstractSpinBox):
            field.interpretText()
        elif isinstance(field, QLineEdit):
            field.editingFinished.emit()

    def cancel_jobs(self) -> None:
        if self._workspace is not None:
            self._workspace.cancel()
        for lane in {job.lane for job in self.jobs.active if job.title}:
            self.jobs.cancel(lane)
        self.status.showMessage("Cancelled.", _BRIEFLY_MS)

    def choose_theme(self, theme: str) -> None:
        self.preferences.set("theme", theme)
        apply_theme(theme)

    def show_help(self) -> None:
        self.show_manual((self.session.dataset and self.workspace.spec.manual) or "index.md")

    def show_manual(self, place: str) -> None:
        from windapp.ui.window.manual import Manual

        self.manual = self.manual or Manual(self)
        self.manual.show_place(place)

    def show_about(self) -> None:
        from windapp.ui.dialogs.about import AboutDialog

        self.editing.ask(AboutDialog(self), lambda: None)

    def _take_first_size(self) -> None:
        room = self.screen().availableSize() - _FRAME
        self.resize(room.boundedTo(_FIRST_SIZE))
        if room.boundedTo(_FIRST_SIZE) != _FIRST_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _refresh(self) -> None:
        name = self.saving.path.stem if self.saving.path else "Untitled"
        # Qt puts the modified mark at "[*]", and reads a doubled one as text.
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – Windapp")
        self.setWindowModified(self.session.history.modified)
        self.menus.refresh()
        if self.session.dataset is None:
            self.welcome.show_recent(self.preferences.recent)
        self._stack.setCurrentWidget(self.workspace if self.session.dataset else self.welcome)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.importing.open_soon([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close:
            self.finish_typing()
            question = "An export is still being written. If you quit now, it is not made."
            if not self.exporting.running or prompts.decide(self, question, ["Quit"], refusal="Keep working"):
                self.saving.when_work_is_safe(self._allow_closing)
        if not self._may_close:
            event.ignore()
            return
        self.preferences.set("geometry", self.saveGeometry())
        if self._workspace is not None:
            self.preferences.set("panels", self._workspace.saveState())
        if self.manual is not None:
            self.manual.close()
        self.hide()
        self.jobs.close()
        self.saving.close()
        self.importing.close()
        event.accept()

    def _allow_closing(self) -> None:
        self._may_close = True
        # Does nothing inside closeEvent, which then carries on by itself.
        self.close()
