"""New, Open, Save and Save As; autosave and recovery."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, Signal

from windapp.base.files import safe_stem
from windapp.base.notes import Note, warning
from windapp.model.project import Project
from windapp.model.storage.suffix import PROJECT_SUFFIX
from windapp.ui import prompts
from windapp.ui.flows.flow import IMPORT_LANE, Context, Flow
from windapp.ui.preload import preload

if TYPE_CHECKING:
    from windapp.model.storage.project_file import Opened
    from windapp.model.storage.recovery import Autosave

AUTOSAVE_MS = 10_000
_SAVE_LANE = "save"
_AUTOSAVE_LANE = "autosave"

Then = Callable[[], None] | None


def _load(path: Path) -> "Opened":
    preload()
    from windapp.model.storage.project_file import open_project

    return open_project(path)


def _save(project: Project, path: Path, over: str | None) -> str | None:
    """The new save's id, or None if the file was changed by someone else."""
    from windapp.model.storage.project_file import ChangedOnDisk, save_project

    try:
        return save_project(project, path, over=over)
    except ChangedOnDisk:
        return None


class Saving(Flow):
    saved = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.path: Path | None = None
        self._save_id: str | None = None
        self._after_saving: Callable[[], None] | None = None
        self._autosave: Autosave | None = None
        self._autosaved_revision: object = None
        self._abandoned: Autosave | None = None
        self.autosave_timer = QTimer(self, singleShot=True, interval=AUTOSAVE_MS)
        self.autosave_timer.timeout.connect(self._write_autosave)
        self.session.changed.connect(self._plan_autosave)
        self.saved.connect(self._plan_autosave)

    def new(self) -> None:
        blank = Project(settings={"speed_unit": self.preferences.speed_unit})
        self.when_work_is_safe(partial(self._begin, blank, None, None))

    def open(self, path: Path, then: Then = None) -> None:
        def opened(result: "Opened") -> None:
            def begin() -> None:
                self._begin(result.project, path, result.save_id)
                if then is not None:
                    then()

            # Asked once the file has proved readable, so that a damaged one costs nothing.
            self.when_work_is_safe(begin)

        path = path.absolute()
        self.messages.clear("open")
        failed = partial(self.messages.tell, "open")
        self.jobs.start(
            IMPORT_LANE, f"Opening {path.name}", partial(_load, path), opened, failed, supersede=False
        )

    def save(self, then: Then = None) -> None:
        if self.jobs.busy(_SAVE_LANE):
            # The running save decides which save is on disk.
            self._after_saving = partial(self.save, then)
        elif self.path is None:
            self.save_as(then)
        else:
            self._write(self.path, self._save_id, then)

    def save_as(self, then: Then = None) -> None:
        if self.jobs.busy(_SAVE_LANE):
            self._after_saving = partial(self.save_as, then)
            return
        dataset = self.session.dataset
        stem = self.path.stem if self.path else safe_stem(dataset.name if dataset else "")
        path = prompts.file_to_write(self.window, "Save project", stem, {PROJECT_SUFFIX: "Windapp project"})
        if path is not None:
            self._write(path, None, then)

    def when_work_is_safe(self, then: Callable[[], None]) -> None:
        """Call `then` once the open work is saved, or the user has given it up."""
        if self.jobs.busy(_SAVE_LANE):
            self._after_saving = partial(self.when_work_is_safe, then)
            return
        if not self.session.history.modified:
            then()
            return
        name = self.path.name if self.path else "this project"
        answer = prompts.decide(self.window, f"Save the changes to {name}?", ["Save", "Don't save"])
        if answer == "Save":
            self.save(partial(self.when_work_is_safe, then))
        elif answer is not None:
            then()

    def close(self) -> None:
        """For when the jobs have stopped."""
        self.autosave_timer.stop()
        if self._autosave is not None:
            self._autosave.discard()
        if self._abandoned is not None:
            self._abandoned.release()

    def _begin(self, project: Project, path: Path | None, save_id: str | None, *, saved: bool = True) -> None:
        self.jobs.cancel(IMPORT_LANE)
        self.path, self._save_id = path, save_id
        if path is not None:
            self.preferences.add_recent(path)
        for topic in ("open", "save", "edit", "export"):
            self.messages.clear(topic)
        self.session.start(project, saved=saved)

    def _write(self, path: Path, over: str | None, then: Then) -> None:
        history = self.session.history
        revision = history.revision

        def written(save_id: str | None) -> None:
            if save_id is None:
                self._settle_conflict(path, self._after_saving)
                return
            self.path, self._save_id = path, save_id
            history.mark_saved(revision)
            self.preferences.add_recent(path)
            self.saved.emit()
            following, self._after_saving = self._after_saving, None
            if following is not None:
                following()

        def failed(note: Note) -> None:
            text = f"{note.text} Your work is still open, and any earlier save is whole."
            self.messages.tell("save", Note(text, "error"), {"Save as…": self.save_as})

        self._after_saving = then
        self.messages.clear("save")
        self.jobs.start(
            _SAVE_LANE, f"Saving {path.name}", partial(_save, history.project, path, over), written, failed
        )

    def _settle_conflict(self, path: Path, then: Then) -> None:
        question = (
            f"{path.name} was changed by another window or program after you opened it. "
            "Overwriting it loses those changes."
        )
        answer = prompts.decide(self.window, question, ["Save as…", "Overwrite"])
        if answer == "Overwrite":
            self._write(path, None, then)
        elif answer is not None:
            self.save_as(then)

    def _plan_autosave(self) -> None:
        history = self.session.history
        if not history.modified:
            self.autosave_timer.stop()
            if self._autosave is not None and self._autosaved_revision is not None:
                self._autosaved_revision = None
                self._in_background(self._autosave.discard)
        elif history.revision is not self._autosaved_revision and not self.autosave_timer.isActive():
            self.autosave_timer.start()

    def _write_autosave(self) -> None:
        from windapp.model.storage.recovery import Autosave, Origin

        self._autosave = self._autosave or Autosave()
        self._autosaved_revision = self.session.history.revision
        self._in_background(
            partial(self._autosave.write, self.session.project, Origin(self.path, self._save_id))
        )

    def _in_background(self, work: Callable[[], None]) -> None:
        def failed(note: Note) -> None:
            self.messages.tell("autosave", warning(f"The recovery copy was not made. {note.text}"))

        self.jobs.start(
            _AUTOSAVE_LANE, "", work, lambda _: self.messages.clear("autosave"), failed, supersede=False
        )

    def offer_recovery(self) -> None:
        """Look for work that a crash left unsaved."""

        def look() -> "Autosave | None":
            preload()
            from windapp.model.storage.recovery import claim_abandoned

            return claim_abandoned()

        self.jobs.start(
            _AUTOSAVE_LANE, "", look, self._offer, partial(self.messages.tell, "recovery"), supersede=False
        )

    def _offer(self, abandoned: "Autosave | None") -> None:
        self._abandoned = abandoned
        if abandoned is None:
            return
        origin = abandoned.origin.path
        what = origin.name if origin else "a new project"
        when = f"{abandoned.written:%Y-%m-%d %H:%M}"
        text = f"Windapp did not close properly. It kept your unsaved work on {what}, as of {when}."
        offers = {"Recover": partial(self._recover, abandoned), "Discard": partial(self._discard, abandoned)}
        self.messages.tell("recovery", warning(text), offers)

    def _discard(self, abandoned: "Autosave") -> None:
        self._in_background(abandoned.discard)
        self.offer_recovery()

    def _recover(self, abandoned: "Autosave") -> None:
        def begin(project: Project) -> None:
            if self._autosave is not None:
                self._in_background(self._autosave.discard)
            # The copy stays on disk, as this window's own, until the work is saved.
            self._autosave, origin = abandoned, abandoned.origin
            self.messages.clear("recovery")
            self._begin(project, origin.path, origin.save_id, saved=False)
            self._autosaved_revision = self.session.history.revision
            self.offer_recovery()

        def opened(result: "Opened") -> None:
            self.when_work_is_safe(partial(begin, result.project))

        def failed(note: Note) -> None:
            self.messages.tell("recovery", note, {"Discard": partial(self._discard, abandoned)})

        self._offer(abandoned)  # the offer stands if the user backs out
        self.jobs.start(
            IMPORT_LANE, "Recovering", partial(_load, abandoned.path), opened, failed, supersede=False
        )
