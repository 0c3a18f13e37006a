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
    "channel": "speed from the column {}",
    "unit": "speeds in {}",
    "height_m": "a height of {} m",
    "date_order": "dates in the order {}",
    "encoding": "the encoding {}",
    "separator": "the separator {}",
    "decimal": "a decimal {}",
    "header_row": "names in row {}",
    "sheet": "the sheet {}",
    "station": "the station {}",
    "file_utc_offset_h": "stamps {} h from UTC",
    "site_utc_offset_h": "site time {} h from UTC",
    "stamps": "stamps at the {} of each interval",
    "class_mark": "classes named by their {} speed",
}
_WORDS = {",": "comma", ";": "semicolon", "\t": "tab", " ": "spaces", ".": "point", "|": "bar"}
_WORDS |= {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}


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
    if guessed := [option for option in _options(record.guessed) if option not in chosen]:
        yield f"Read with {'; '.join(guessed)}."
    for column in record.options.columns:
        height = None if column.height_m is None else f"{column.height_m:g} m"
        kind = column.kind.label.lower() if column.kind else column.time_part
        if facts := ", ".join(filter(None, (kind, column.unit, height))):
            chosen.append(f"the column {column.name} as {facts}")
    if chosen:
        yield f"Chosen on import: {'; '.join(chosen)}."


def _options(options: ReadOptions) -> list[str]:
    values = ((wording, getattr(options, name)) for name, wording in _READ_OPTIONS.items())
    worded = [
        wording.format(f"{value:g}" if isinstance(value, float) else _WORDS.get(value, value))
        for wording, value in values
        if value is not None
    ]
    return ["no row of names" if option == "names in row 0" else option for option in worded]
