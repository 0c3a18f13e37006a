"""Autosaved copies of unsaved work. A copy whose lock nobody holds was left by a crash."""

import json
import shutil
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from windapp.base.files import replacing
from windapp.base.paths import user_folder
from windapp.model.project import Project

_PROJECT = "autosave.windapp"
_ORIGIN = "origin.json"


@dataclass(frozen=True)
class Origin:
    """The file that the work came from, and which save of it."""

    path: Path | None = None
    save_id: str | None = None


class Autosave:
    """One window's recovery copy. The system frees its lock if the process dies."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder or user_folder("recovery") / uuid.uuid4().hex
        self._lock = FileLock(self._folder.with_suffix(".lock"), thread_local=False)

    @property
    def path(self) -> Path:
        return self._folder / _PROJECT

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    @property
    def origin(self) -> Origin:
        try:
            facts = json.loads((self._folder / _ORIGIN).read_text(encoding="utf-8"))
            return Origin(facts["path"] and Path(facts["path"]), facts["save_id"])
        except (OSError, ValueError, KeyError, TypeError):
            return Origin()

    def claim(self) -> bool:
        with suppress(Timeout):
            if not self._lock.is_locked:
                self._lock.acquire(timeout=0)
        return self._lock.is_locked

    def write(self, project: Project, origin: Origin) -> None:
        from windapp.model.storage.project_file import write_project

        self.claim()
        self._folder.mkdir(exist_ok=True)
        write_project(project, self.path)
        with replacing(self._folder / _ORIGIN) as file:
            facts = {"path": origin.path and str(origin.path), "save_id": origin.save_id}
            file.write(json.dumps(facts).encode("utf-8"))

    def release(self) -> None:
        """Leave the copy for a later start to offer."""
        self._lock.release(force=True)

    def discard(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
        self.release()
        with suppress(OSError):
            Path(self._lock.lock_file).unlink(missing_ok=True)


def claim_abandoned() -> Autosave | None:
    """The newest copy that no running window owns."""
    folders = [folder for folder in user_folder("recovery").iterdir() if folder.is_dir()]
    for folder in sorted(folders, key=lambda folder: folder.stat().st_mtime, reverse=True):
        autosave = Autosave(folder)
        if autosave.claim():
            if autosave.path.is_file():
                return autosave
            autosave.discard()
    return None
