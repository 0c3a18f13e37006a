"""Reading every file under the opened paths. A file that cannot be read costs only itself."""

import hashlib
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path

from windapp.base.errors import WindappError
from windapp.base.files import explain
from windapp.base.progress import checkpoint
from windapp.formats.corrections import SPEEDS, with_choices
from windapp.formats.joining.agreement import Correction, corrections
from windapp.formats.joining.matching import with_counts
from windapp.formats.limits import PastLimit
from windapp.formats.named import catalogue
from windapp.formats.named.format import Description, Marked, marked
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile
from windapp.formats.record import Source
from windapp.formats.unpacking import Member, members

_LARGEST_DESCRIPTION_BYTES = 50_000_000


@dataclass(frozen=True, eq=False)
class Part:
    member: Member
    reading: Marked
    described_by: tuple[Member, ...] = ()


@dataclass(frozen=True)
class Refused:
    member: Member
    error: WindappError | None  # None for a picture or a document


@dataclass
class Batch:
    parts: list[Part] = field(default_factory=list)
    refused: list[Refused] = field(default_factory=list)
    descriptions: list[tuple[Member, Description]] = field(default_factory=list)
    sources: dict[Path, Source] = field(default_factory=dict)


def read_batch(paths: Sequence[str | Path], options: ReadOptions, earlier: ReadOptions) -> Batch:
    """`earlier` settles what the files leave open."""
    batch, chosen = Batch(), options
    count, done = _survey(paths, batch)
    described = [choice for _, description in batch.descriptions for choice in description.columns]
    if options.unit:
        described = [
            c.model_copy(update={"unit": options.unit}) if c.kind in SPEEDS else c for c in described
        ]
    own = {choice.name for choice in options.columns}
    options = options.model_copy(
        update={"columns": (*(c for c in described if c.name not in own), *options.columns)}
    )
    parts: dict[int, Part] = {}
    station = options.station
    with ThreadPoolExecutor(1, "checksums") as hasher:
        sums: dict[Path, Future[Source]] = {}
        for number, member in enumerate(members(paths)):
            checkpoint(f"Reading {member.name}", number / count if count > 1 else None)
            if member.never_data:
                batch.refused.append(Refused(member, None))
                continue
            try:
                if member.problem:
                    raise WindappError(member.problem)
                data = member.read()
                if member.path not in sums:
                    sums[member.path] = hasher.submit(_source, member, None if member.packed else data)
                if number not in done:
                    file = InputFile(member.name, data, options.encoding)
                    reading = _read(file, options, station, count > 1)
                    station = station or (reading.station if reading.stations else None)
                    parts[number] = Part(member, reading)
            except PastLimit:
                raise
            except WindappError as error:
                batch.refused.append(Refused(member, error))
        batch.sources = {path: source.result() for path, source in sums.items()}
    _agree(paths, parts, options, earlier)
    batch.parts = [_finished(part, batch, chosen) for part in parts.values()]
    return batch


def _survey(paths: Sequence[str | Path], batch: Batch) -> tuple[int, set[int]]:
    """Checks the limits before any data are read, and reads the descriptions, which the data need."""
    count, done = 0, set()
    for count, member in enumerate(members(paths), 1):
        if member.problem or not catalogue.may_describe(member.name):
            continue
        try:
            data = member.read()
            if len(data) <= _LARGEST_DESCRIPTION_BYTES and (
                found := catalogue.describe(InputFile(member.name, data))
            ):
                batch.descriptions.append((member, found))
                done.add(count - 1)
        except WindappError as error:
            batch.refused.append(Refused(member, error))
            done.add(count - 1)
    return count, done


def _read(file: InputFile, options: ReadOptions, station: str | None, one_of_many: bool) -> Marked:
    """Among many files, one may lack the station or the channel that was chosen."""
    wanted = options.model_copy(update={"station": station})
    attempts = [wanted]
    if one_of_many:
        attempts += [
            wanted.model_copy(update=dict.fromkeys(names))
            for names in (["channel"], ["station"], ["channel", "station"])
        ]
    errors = []
    for attempt in dict.fromkeys(attempts):
        try:
            reading = marked(catalogue.read_file(file, attempt))
        except PastLimit:
            raise
        except WindappError as error:
            errors.append(error)
            continue
        if reading.table is None and not (reading.channels and len(reading.channels[0].values)):
            raise WindappError(f"{file.name} has no rows of measurements.")
        return replace(reading, texts={})
    raise errors[0]


def _agree(
    paths: Sequence[str | Path], parts: dict[int, Part], options: ReadOptions, earlier: ReadOptions
) -> None:
    changes: dict[int, list[Correction]] = {}
    for correction in corrections({number: part.reading for number, part in parts.items()}, earlier):
        changes.setdefault(correction.file, []).append(correction)
    for number, member in enumerate(members(paths) if changes else ()):
        if number in changes:
            checkpoint(f"Reading {member.name}")
            was, file = parts[number].reading, InputFile(member.name, member.read(), options.encoding)
            corrected = options.model_copy(update={change.option: change.value for change in changes[number]})
            reading = _read(file, corrected, was.station if was.stations else None, True)
            notes = tuple(change.note for change in changes[number] if change.note)
            parts[number] = Part(member, replace(reading, notes=reading.notes + notes))


def _finished(part: Part, batch: Batch, chosen: ReadOptions) -> Part:
    reading, used = part.reading, []
    for member, description in batch.descriptions:
        if (described := description.apply(reading)) is not reading:
            reading = marked(described)
            used.append(member)
    # The user's own choices stand above a description.
    channels = with_choices(reading.channels, chosen) if used else reading.channels
    return Part(part.member, replace(reading, channels=tuple(map(with_counts, channels))), tuple(used))


def _source(member: Member, data: bytes | None) -> Source:
    """Of the file on disk, which for a packed member is its archive."""
    if data is not None:
        return Source(member.name, hashlib.sha256(data).hexdigest(), len(data))
    try:
        with member.path.open("rb") as file:
            return Source(member.path.name, hashlib.file_digest(file, "sha256").hexdigest(), file.tell())
    except OSError as error:
        raise WindappError(f"{member.path} could not be read: {explain(error)}") from error
