"""Everything that can be exported. Each writer is loaded on first use, and leaves a whole file or none."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, cast

from windapp.base.errors import WindappError
from windapp.base.files import replacing
from windapp.base.notes import Note
from windapp.model.analysis import Analysis
from windapp.pages.content import Plot, Table

Series = Literal["cleaned", "hub-height", "long-term"]

REPORT_SUFFIXES = (".pdf", ".docx", ".xlsx")
PLOT_SUFFIXES = (".png", ".svg", ".pdf")

_PLOT_WIDTH_PT = 482.0  # 170 mm, the text width of most journals
_PLOT_DPI = 300


def write_report(path: str | Path, analyses: Sequence[Analysis]) -> None:
    """A report on one dataset, or on several with a comparison. They must be of one project."""
    suffix = _suffix(path, REPORT_SUFFIXES, "A report")
    if not analyses:
        raise WindappError("A report needs at least one dataset.")
    with replacing(Path(path)) as file:
        if suffix == ".xlsx":
            from windapp.report.excel import write_excel

            write_excel(file, analyses)
            return
        from windapp.report.compose.report import composed

        if suffix == ".pdf":
            from windapp.report.pdf import write_pdf

            write_pdf(file, composed(analyses))
        else:
            from windapp.report.word.writing import write_word

            write_word(file, composed(analyses))


def write_plot(path: str | Path, plot: Plot) -> None:
    from windapp.report.figures.drawing import Format, draw

    kind = cast(Format, _suffix(path, PLOT_SUFFIXES, "A chart")[1:])
    with replacing(Path(path)) as file:
        file.write(draw([plot], _PLOT_WIDTH_PT, kind, dpi=_PLOT_DPI, standalone=True).content)


def write_table(path: str | Path, table: Table) -> None:
    from windapp.formats.export.rows import write_rows
    from windapp.report.cells import worksheet_of

    _suffix(path, (".csv",), "A table")
    sheet = worksheet_of(table)
    with replacing(Path(path)) as file:
        write_rows(file, [sheet.headers, *sheet.rows])


def write_series(path: str | Path, analysis: Analysis, which: Series = "cleaned") -> tuple[Note, ...]:
    """Returns what the user should know about the series, which a CSV file has no place for."""
    from windapp.report.wind_files import write_series_file

    _suffix(path, (".csv",), "A series")
    with replacing(Path(path)) as file:
        return write_series_file(file, analysis, which)


def write_tab(path: str | Path, analysis: Analysis) -> tuple[Note, ...]:
    """The wind that the Distribution page describes, for WAsP. Returns what the user should know about it."""
    from windapp.report.wind_files import write_tab_file

    _suffix(path, (".tab",), "A WAsP wind climate")
    with replacing(Path(path)) as file:
        return write_tab_file(file, analysis)


def _suffix(path: str | Path, offered: Sequence[str], what: str) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in offered:
        endings = " or ".join(filter(None, (", ".join(offered[:-1]), offered[-1])))
        raise WindappError(f"{what} cannot be written as {Path(path).name}: the name must end in {endings}.")
    return suffix
