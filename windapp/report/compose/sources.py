"""The files behind a report, how they were read, and the program's version."""

import hashlib
from collections.abc import Iterator, Sequence

from windapp.base.version import __version__
from windapp.formats.options import ReadOptions
from windapp.model.analysis import Analysis
from windapp.pages.content import Column, Row, Table
from windapp.report.compose.manuscript import Manuscript

_MOST_FILES_PRINTED = 40
_READ_OPTIONS = {
    "channel": "Speed column",
    "unit": "Speed unit",
    "height_m": "Height in m",
    "date_order": "Date order",
    "encoding": "Encoding",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "header_row": "Header row",
    "sheet": "Sheet",
    "station": "Station",
    "file_utc_offset_h": "File's hours from UTC",
    "site_utc_offset_h": "Site's hours from UTC",
    "stamps": "Stamps mark the interval's",
}
_WORDS = {",": "comma", ";": "semicolon", "\t": "tab", " ": "spaces", ".": "point", "|": "bar"}


def with_references(analyses: Sequence[Analysis]) -> list[Analysis]:
    """`analyses`, and after them the datasets that they are corrected to."""
    wanted = {one.settings.reference for one in analyses} - {one.dataset_id for one in analyses}
    return [*analyses, *(other for other in analyses[0].datasets() if other.dataset_id in wanted)]


def write_sources(text: Manuscript, analyses: Sequence[Analysis]) -> None:
    text.title("Sources", 1, appendix=True)
    text.paragraph(
        f"This report was made with Windapp {__version__}, from the records below.", introduces=True
    )
    datasets = with_references(analyses)
    for analysis in datasets:
        text.paragraph(" ".join(reading_sentences(analysis)), f"{analysis.name}.")
    text.add(sources_table(datasets, _MOST_FILES_PRINTED))


def sources_table(analyses: Sequence[Analysis], most_files: int | None = None) -> Table:
    rows, caption = [], "A file with the same SHA-256 checksum is the same file, byte for byte."
    summed = ""
    for analysis in analyses:
        sources = analysis.record.sources
        if most_files is None or len(sources) <= most_files:
            rows += [Row((source.name, source.size_bytes, source.sha256)) for source in sources]
            continue
        names, checksums = sorted(one.name for one in sources), sorted(one.sha256 for one in sources)
        checksum = hashlib.sha256("".join(f"{one}\n" for one in checksums).encode()).hexdigest()
        size = sum(source.size_bytes for source in sources)
        rows.append(Row((f"{len(sources):,} files, {names[0]} to {names[-1]}", size, checksum)))
        summed = (
            " The checksum of a set of files is that of their own checksums, sorted, one to a line; "
            "the Excel export lists them all."
        )
    columns = Column("File"), Column("Size", "bytes", 0), Column("SHA-256")
    return Table("Source files", columns, tuple(rows), caption + summed)


def reading_sentences(analysis: Analysis) -> Iterator[str]:
    record = analysis.record
    yield f"Format: {record.format}."
    if record.credit:
        yield record.credit
    chosen = _options(record.options)
    if guessed := {label: text for label, text in _options(record.guessed).items() if label not in chosen}:
        yield f"Read with: {_listing(guessed)}."
    for column in record.options.columns:
        height = None if column.height_m is None else f"{column.height_m:g} m"
        facts = ", ".join(filter(None, (column.kind and column.kind.label.lower(), column.unit, height)))
        chosen[f"column {column.name}"] = f"as {facts}"
    if chosen:
        yield f"Chosen on import: {_listing(chosen)}."


def _options(options: ReadOptions) -> dict[str, str]:
    values = {label[0].lower() + label[1:]: getattr(options, name) for name, label in _READ_OPTIONS.items()}
    return {
        label: f"{value:g}" if isinstance(value, float) else _WORDS.get(value, str(value))
        for label, value in values.items()
        if value is not None
    }


def _listing(options: dict[str, str]) -> str:
    return "; ".join(f"{label} {text}" for label, text in options.items())
