"""The open project, as the window sees it. Every edit goes through here."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, Signal

from windapp.model.analysis import Cache
from windapp.model.history import History
from windapp.model.project import Dataset, Project
from windapp.model.settings import Settings, declaration, validated


class Session(QObject):
    changed = Signal()
    started = Signal()  # another project has taken this one's place

    def __init__(self, project: Project) -> None:
        super().__init__()
        self.history = History(project)
        self.cache = Cache()

    @property
    def project(self) -> Project:
        return self.history.project

    @property
    def dataset(self) -> Dataset | None:
        return self.project.current

    @property
    def settings(self) -> Settings:
        return self.project.settings_of(self.dataset.id if self.dataset else None)

    def start(self, project: Project, *, saved: bool = True) -> None:
        self.history = History(project, saved=saved)
        # A new one, since a job that is still stopping may yet write to the old.
        self.cache = Cache()
        self.started.emit()
        self._announce()

    def edit(self, name: str, project: Project) -> None:
        self.history.apply(name, project)
        self._announce()

    def change(self, changes: Mapping[str, object], name: str = "", dataset_id: str | None = None) -> None:
        """Change settings as one undoable edit. Raises `WindappError` for a value that is not allowed."""
        dataset_id = dataset_id or (self.dataset.id if self.dataset else None)
        before = self.project.settings_of(dataset_id)
        new = {key: value for key, value in validated(changes).items() if getattr(before, key) != value}
        if new:
            name = name or f"Change {declaration(next(iter(new))).label}"
            self.edit(name, self.project.with_settings(dataset_id, new))

    def select(self, dataset_id: str) -> None:
        if self.dataset is None or self.dataset.id != dataset_id:
            self.history.select(dataset_id)
            self._announce()

    def undo(self) -> None:
        self.history.undo()
        self._announce()

    def redo(self) -> None:
        self.history.redo()
        self._announce()

    def _announce(self) -> None:
        self.cache.keep_only(self.project)
        self.changed.emit()
