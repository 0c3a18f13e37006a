"""Writing reports, series, charts and tables in the background."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from windapp.base.files import safe_stem
from windapp.base.notes import Note, merged
from windapp.report import export
from windapp.ui import prompts
from windapp.ui.flows.flow import Flow

if TYPE_CHECKING:
    from windapp.pages.content import Plot, Table

_LANE = "export"
_REPORTS = {".pdf": "PDF document", ".docx": "Word document", ".xlsx": "Excel workbook"}
_IMAGES = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF drawing"}
_CSV = {".csv": "CSV file"}


def _reveal(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(path))


class Exporting(Flow):
    @property
    def running(self) -> bool:
        return self.jobs.busy(_LANE)

    def report(self) -> None:
        from windapp.ui.dialogs.export_report import ExportReportDialog

        def accepted() -> None:
            self.session.change(dialog.changes, "Change report options")
            analyses = [self.analysis(dataset_id) for dataset_id in dialog.dataset_ids]
            stem = f"{analyses[0].name if len(analyses) == 1 else 'Sites'} wind report"
            kinds = {dialog.suffix: _REPORTS[dialog.suffix]}
            self._export("Export report", stem, kinds, lambda path: export.write_report(path, analyses))

        dialog = ExportReportDialog(self.session.project, self.dataset.id, self.window)
        self.ask(dialog, accepted)

    def series(self, which: export.Series) -> None:
        analysis = self.analysis()
        stem = f"{analysis.name} {which}"
        self._export(
            f"Export the {which} series", stem, _CSV, lambda path: export.write_series(path, analysis, which)
        )

    def wind_climate(self) -> None:
        analysis, kinds = self.analysis(), {".tab": "WAsP wind climate"}
        self._export("Export for WAsP", analysis.name, kinds, lambda path: export.write_tab(path, analysis))

    def flags(self) -> None:
        from windapp.model.results.record.flag_files import export_flags

        self._export(
            "Export flags", f"{self.dataset.name} flags", _CSV, partial(export_flags, self.analysis())
        )

    def plot(self, plot: "Plot") -> None:
        self._export("Save image", plot.title, _IMAGES, lambda path: export.write_plot(path, plot))

    def table(self, table: "Table") -> None:
        self._export("Save table", table.title, _CSV, lambda path: export.write_table(path, table))

    def _export(
        self, title: str, stem: str, kinds: Mapping[str, str], write: Callable[[Path], Sequence[Note] | None]
    ) -> None:
        path = prompts.file_to_write(self.window, title, safe_stem(stem), kinds)
        if path is None:
            return

        def written(notes: Sequence[Note] | None) -> None:
            offers = {"Open": partial(_reveal, path), "Show folder": partial(_reveal, path.parent)}
            self.messages.tell("export", merged([Note(f"{path.name} is ready."), *(notes or ())]), offers)

        self.messages.clear("export")
        failed = partial(self.messages.tell, "export")
        self.jobs.start(_LANE, f"Writing {path.name}", partial(write, path), written, failed, supersede=False)
