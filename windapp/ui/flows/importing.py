"""Getting records into the project."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from windapp.base.notes import Note, warning
from windapp.formats.options import ReadOptions
from windapp.formats.record import Record
from windapp.model.project import Dataset
from windapp.model.storage.suffix import is_project
from windapp.ui import prompts
from windapp.ui.flows.flow import IMPORT_LANE, Context, Flow
from windapp.ui.flows.saving import Saving
from windapp.ui.preload import preload

_FILTERS = "Records and projects (*);;Windapp projects (*.windapp)"

Take = Callable[[Sequence[Record]], None]


def _read(sources: Sequence[str]) -> list[Record]:
    preload()
    from windapp.formats.opening import read_records
    from windapp.ui.dialogs.import_memory import recalled

    return read_records(sources, recalled(sources) or ReadOptions())


def _join(record: Record, paths: Sequence[Path]) -> Record:
    from windapp.formats.opening import add_files

    return add_files(record, paths)


class Importing(Flow):
    def __init__(self, context: Context, saving: Saving) -> None:
        super().__init__(context)
        self._saving = saving
        self._pasted: list[tempfile.TemporaryDirectory[str]] = []

    def choose_files(self) -> None:
        self.open(prompts.files_to_open(self.window, "Open records or a project", _FILTERS))

    def choose_folder(self) -> None:
        self.open(prompts.folder_to_open(self.window, "Open a folder of records"))

    def open_soon(self, sources: Sequence[str]) -> None:
        """For a drop, whose source program waits until the event has been handled."""
        QTimer.singleShot(0, self, partial(self.open, sources))

    def open(self, sources: Sequence[str | Path]) -> None:
        projects = [Path(source) for source in sources if is_project(source)]
        records = [str(source) for source in sources if not is_project(source)]
        if len(projects) > 1:
            self.messages.tell("open", warning("A window holds one project. Open them one at a time."))
        elif projects:
            self._saving.open(projects[0], partial(self.open, records))
        else:
            self._start(records, self._add)

    def paste(self) -> None:
        clipboard = QApplication.clipboard().mimeData()
        files = [url.toLocalFile() for url in clipboard.urls() if url.isLocalFile()] if clipboard else []
        text = QApplication.clipboard().text()
        if files:
            self.open(files)
        elif text.strip():
            # As a file, pasted text can go through the import dialog like any other.
            self._pasted.append(tempfile.TemporaryDirectory(prefix="windapp-", ignore_cleanup_errors=True))
            path = Path(self._pasted[-1].name) / "Pasted table.txt"
            path.write_bytes(text.encode("utf-8", "replace"))
            self.open([path])
        else:
            advice = "The clipboard holds no text. Copy the cells in your spreadsheet, headers included."
            self.messages.tell("open", Note(advice))

    def type_table(self) -> None:
        from windapp.ui.dialogs.frequency_table import FrequencyTableDialog

        dialog = FrequencyTableDialog(self.window)
        self.ask(dialog, lambda: self._add([dialog.record] if dialog.record else []))

    def read_again(self) -> None:
        record, dataset_id = self.dataset.record, self.dataset.id
        self._ask_options(
            record.origins, record.options, partial(self._replace, dataset_id, "Change import options")
        )

    def add_files(self) -> None:
        dataset = self.dataset
        paths = prompts.files_to_open(self.window, f"Add files to {dataset.name}")
        if paths:
            joined = partial(self._replace, dataset.id, f"Add files to {dataset.name}", was=dataset.record)
            failed = partial(self.messages.tell, "open")
            work = partial(_join, dataset.record, paths)
            self.jobs.start(IMPORT_LANE, "Adding files", work, joined, failed, supersede=False)

    def choose_reference(self) -> None:
        self._open_reference(
            [str(path) for path in prompts.files_to_open(self.window, "Open a long-term reference")]
        )

    def example_reference(self) -> None:
        self._open_reference(["example:reanalysis"])

    def close(self) -> None:
        for folder in self._pasted:
            folder.cleanup()

    def _open_reference(self, sources: Sequence[str]) -> None:
        dataset_id = self.dataset.id

        def attach(records: Sequence[Record]) -> None:
            project = self.session.project
            if len(records) != 1 or project.find(dataset_id) is None:
                self._add(records)  # which is the reference, or whose, is left to the user
                return
            reference = Dataset.of(records[0])
            project = project.with_dataset(reference).with_settings(dataset_id, {"reference": reference.id})
            self.session.edit("Add a reference", project)

        self._start(sources, attach)

    def _start(self, sources: Sequence[str], take: Take) -> None:
        def read(records: list[Record]) -> None:
            take([record for record in records if not record.doubts])
            self._ask_about([record for record in records if record.doubts], take)

        def failed(note: Note) -> None:
            retry = partial(self._ask_options, sources, ReadOptions(), lambda record: take([record]))
            # The error's own button would open the options of the dataset in view.
            curable = any(action.command == "import_options" for action in note.actions)
            self.messages.tell(
                "open", replace(note, actions=()), {"Import options…": retry} if curable else {}
            )

        if sources:
            self.messages.clear("open")
            what = Path(sources[0]).name if len(sources) == 1 else f"{len(sources):,} files"
            self.jobs.start(
                IMPORT_LANE, f"Reading {what}", partial(_read, sources), read, failed, supersede=False
            )

    def _ask_about(self, doubtful: list[Record], take: Take) -> None:
        if doubtful:
            first, rest = doubtful[0], partial(self._ask_about, doubtful[1:], take)
            self._ask_options(first.origins, first.options, lambda record: take([record]), rest)

    def _ask_options(
        self,
        origins: Sequence[str],
        options: ReadOptions,
        take: Callable[[Record], None],
        afterwards: Callable[[], None] = lambda: None,
    ) -> None:
        from windapp.ui.dialogs.import_memory import remember
        from windapp.ui.dialogs.import_options import ImportDialog

        def accepted() -> None:
            assert dialog.record is not None
            take(dialog.record)
            work = partial(remember, origins, dialog.options)
            self.jobs.start(
                "remember", "", work, lambda _: None, partial(self.messages.tell, "open"), supersede=False
            )

        dialog = ImportDialog(origins, options, self.window)
        dialog.finished.connect(lambda _: QTimer.singleShot(0, self, afterwards))
        self.ask(dialog, accepted)

    def _add(self, records: Sequence[Record]) -> None:
        datasets = [Dataset.of(record) for record in records]
        project = self.session.project
        for dataset in datasets:
            project = project.with_dataset(dataset)
        if datasets:
            what = datasets[0].name if len(datasets) == 1 else f"{len(datasets)} datasets"
            self.session.edit(f"Add {what}", project.selecting(datasets[0].id))

    def _replace(self, dataset_id: str, edit_name: str, record: Record, *, was: Record | None = None) -> None:
        dataset = self.session.project.find(dataset_id)
        if dataset is None or was not in (None, dataset.record):
            text = "The dataset was changed or removed while the files were being read. Add them again."
            self.messages.tell("open", warning(text))
        else:
            self.session.edit(edit_name, self.session.project.with_dataset(replace(dataset, record=record)))
