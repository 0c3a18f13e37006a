"""Undo and redo, over snapshots that share their data."""

from dataclasses import dataclass, field, replace

from windapp.model.project import Project

_MOST_STEPS = 200


@dataclass(frozen=True)
class _Step:
    name: str
    project: Project
    revision: object = field(default_factory=object)


class History:
    def __init__(self, project: Project, *, saved: bool = True) -> None:
        self._steps = [_Step("", project)]
        self._position = 0
        self._saved_revision = self.revision if saved else None

    @property
    def project(self) -> Project:
        return self._steps[self._position].project

    @property
    def revision(self) -> object:
        """Stands for the present state, for `mark_saved` once a save of it has finished."""
        return self._steps[self._position].revision

    @property
    def modified(self) -> bool:
        return self.revision is not self._saved_revision

    @property
    def undo_name(self) -> str:
        return self._steps[self._position].name if self._position else ""

    @property
    def redo_name(self) -> str:
        return self._steps[self._position + 1].name if self._position + 1 < len(self._steps) else ""

    def apply(self, name: str, project: Project) -> None:
        self._steps = [*self._steps[: self._position + 1], _Step(name, project)][-_MOST_STEPS - 1 :]
        self._position = len(self._steps) - 1

    def select(self, dataset_id: str) -> None:
        """Looking at another dataset is not an edit."""
        step = self._steps[self._position]
        self._steps[self._position] = replace(step, project=step.project.selecting(dataset_id))

    def undo(self) -> None:
        self._position -= bool(self.undo_name)

    def redo(self) -> None:
        self._position += bool(self.redo_name)

    def mark_saved(self, revision: object) -> None:
        self._saved_revision = revision
