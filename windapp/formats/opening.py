"""From paths to records: files, folders, archives and bundled examples."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from windapp.base.errors import WindappError
from windapp.base.notes import Note, warning
from windapp.base.units import Kind
from windapp.formats import corrections
from windapp.formats.example_store import read_example
from windapp.formats.examples import PREFIX
from windapp.formats.joining.adding import joined
from windapp.formats.joining.assembly import assemble, with_main
from windapp.formats.joining.batch import Batch, Part, Refused, read_batch
from windapp.formats.joining.companions import with_companions
from windapp.formats.joining.sites import by_site, contradiction
from windapp.formats.options import ReadOptions
from windapp.formats.record import Record, Source
from windapp.formats.wording import counted, listed

_GUESS = ReadOptions()


def read_record(paths: Sequence[str | Path], options: ReadOptions = _GUESS) -> Record:
    """The one record that the paths hold. Of several sites, `options.station` must name one."""
    examples, files = _split(paths, options)
    if examples and len(paths) > 1:
        raise WindappError(f"{examples[0]} is a record of its own, and cannot be joined to other files.")
    if examples:
        return _example(examples[0], options)
    batch = read_batch(files, options, _GUESS)
    sites = _sites(batch, files, options)
    if len(sites) > 1:
        (one, *_), (other, *_), *_ = sites.values()
        reason = contradiction(one.reading, other.reading) or "they have nothing in common to join them by"
        raise WindappError(
            f"The files are of {len(sites)} different sites, which are never mixed: {listed([*sites], 6)}. "
            f"The first two do not join, since {reason}. "
            "Open them separately, or choose one as the station."
        )
    return _record(next(iter(sites.values())), batch, files, options)


def read_records(paths: Sequence[str | Path], options: ReadOptions = _GUESS) -> list[Record]:
    """One record for each site. Each can be read again from its own `origins` and `options`."""
    examples, files = _split(paths, options)
    records = [_example(example, options) for example in examples]
    if not files:
        return records
    batch = read_batch(files, options, _GUESS)
    sites = _sites(batch, files, options)
    if len(sites) == 1:
        return [*records, _record(next(iter(sites.values())), batch, files, options)]
    sites_in = Counter(
        origin for parts in sites.values() for origin in {part.member.origin for part in parts}
    )
    for label, parts in sites.items():
        origins = dict.fromkeys(part.member.origin for part in parts)
        shared = any(sites_in[origin] > 1 for origin in origins)
        origins |= dict.fromkeys(member.origin for part in parts for member in part.described_by)
        own = options.model_copy(update={"station": label}) if shared else options
        records.append(_record(parts, batch, [*origins], own, one_of_several=shared))
        batch.refused = []  # told once
    return records


def add_files(record: Record, paths: Sequence[str | Path]) -> Record:
    """`record` with more files of its site. Its own files are not needed."""
    examples, files = _split(paths, record.options)
    if examples or record.table is not None:
        raise WindappError("Only files of measurements can be added, and only to a time series.")
    station = record.guessed.station if record.stations else None
    stated = any(channel.unit_in_file for channel in record.channels if channel.name == record.main)
    earlier = ReadOptions(date_order=record.guessed.date_order, unit=None if stated else record.guessed.unit)
    batch = read_batch(files, record.options.model_copy(update={"station": station}), earlier)
    parts = _with_data(batch, files) if batch.parts or not batch.descriptions else []
    described = [batch.sources[member.path] for member, _ in batch.descriptions]
    new = joined(
        record, [part.reading for part in parts], [description for _, description in batch.descriptions]
    )
    return replace(
        new,
        notes=new.notes + _refusal_notes(batch.refused),
        sources=tuple(dict.fromkeys((*record.sources, *_sources(parts, batch), *described))),
        origins=tuple(dict.fromkeys((*record.origins, *(str(Path(file).absolute()) for file in files)))),
    )


def _split(paths: Sequence[str | Path], options: ReadOptions) -> tuple[list[str], list[str]]:
    corrections.check(options)
    names = list(dict.fromkeys(map(str, paths)))
    if not names or not all(names):
        raise WindappError("No file was given.")
    return [name for name in names if name.startswith(PREFIX)], [
        name for name in names if not name.startswith(PREFIX)
    ]


def _example(path: str, options: ReadOptions) -> Record:
    record = read_example(path.removeprefix(PREFIX))
    channels = tuple(corrections.with_choices(record.channels, options))
    return with_main(replace(record, channels=channels, options=options), path)


def _with_data(batch: Batch, files: Sequence[str]) -> list[Part]:
    """The files of measurements. In a folder of them, a table without times is a power curve or the like."""
    if not batch.parts:
        raise _nothing_read(batch, files)
    timed = any(part.reading.times is not None for part in batch.parts)
    parts = []
    for part in batch.parts:
        if timed and part.reading.times is None and not part.member.named_by_user:
            batch.refused.append(
                Refused(part.member, WindappError(f"{part.member.name} has no time stamps."))
            )
        else:
            parts.append(part)
    return parts


def _sites(batch: Batch, files: Sequence[str], options: ReadOptions) -> dict[str, list[Part]]:
    parts = _with_data(batch, files)
    # Reports without dates cannot be put in order with others.
    groups = by_site(
        [replace(part.reading, times=None) if part.reading.undated else part.reading for part in parts]
    )
    sites = [[parts[number] for number in group] for group in groups]
    windy = [site for site in sites if any(map(_has_wind, site))] or sites[:1]
    kept = {site[0] for site in windy}
    windy = [with_companions(windy[0], batch)] if len(windy) == 1 else windy
    for part in (part for site in sites if site[0] not in kept for part in site):
        batch.refused.append(Refused(part.member, WindappError(f"{part.member.name} holds no wind speeds.")))
    names = Counter(name for site in windy for name in _names(site[0]))
    labelled = {
        next((name for name in _names(site[0]) if names[name] == 1), f"site {number}"): site
        for number, site in enumerate(windy, 1)
    }
    if options.station is None or len(parts) == 1:
        return labelled
    chosen = {label: site for label, site in labelled.items() if options.station in (label, *_names(site[0]))}
    if not chosen and len(labelled) > 1:
        raise WindappError(f"The files have no station “{options.station}”. They have {listed([*labelled])}.")
    return chosen or labelled


def _names(part: Part) -> list[str]:
    """What its site can be called, from the plainest to the most exact."""
    member = part.member
    return [*filter(None, [part.reading.station, member.name, f"{member.path}: {member.name}"])]


def _has_wind(part: Part) -> bool:
    reading = part.reading
    return reading.table is not None or any(
        c.kind is Kind.SPEED and c.valid_as_read for c in reading.channels
    )


def _record(
    parts: list[Part],
    batch: Batch,
    files: Sequence[str],
    options: ReadOptions,
    *,
    one_of_several: bool = False,
) -> Record:
    record = assemble([part.reading for part in parts], options)
    name = record.site.name or _default_name(parts, record, one_of_several)
    if re.fullmatch(r"[\d-]+", record.site.name):
        name = _numbered_station(name, parts)
    return replace(
        record,
        site=replace(record.site, name=name),
        notes=record.notes + _refusal_notes(batch.refused),
        sources=_sources(parts, batch),
        origins=tuple(str(Path(file).absolute()) for file in files),
    )


def _numbered_station(number: str, parts: list[Part]) -> str:
    """The name of the user's folder or archive says more than a station's number."""
    origin, *others = {_stem(Path(part.member.origin).absolute().name) for part in parts}
    holds_files = origin != _stem(PurePosixPath(parts[0].member.name).name)
    if others or not holds_files or number in origin or not any(map(str.isalpha, origin)):
        return f"Station {number}"
    return f"{origin} ({number})"


def _default_name(parts: list[Part], record: Record, one_of_several: bool) -> str:
    origins = {part.member.origin for part in parts}
    station = record.guessed.station or ""
    whole = len(origins) == 1 and not one_of_several
    stems = [_stem(Path(name).name) for name in (origins if whole else (part.member.name for part in parts))]
    common = stems[0] if len(set(stems)) == 1 else re.sub(r"[\W_]*\d*$", "", _common_start(stems))
    name = common if len(common) >= 3 or len(set(stems)) == 1 else parts[0].member.path.absolute().parent.name
    if not whole and not one_of_several and re.fullmatch(r"[\d_-]+", name):
        name = f"{parts[0].member.path.absolute().parent.name} ({name})".strip()
    if re.fullmatch("[A-Za-z].*", station):
        return station
    return f"{name} ({station})" if record.stations else name or "Untitled"


def _common_start(names: Sequence[str]) -> str:
    first, last = min(names), max(names)
    return first[
        : next((n for n, pair in enumerate(zip(first, last, strict=False)) if pair[0] != pair[1]), None)
    ]


def _stem(name: str) -> str:
    name = re.sub(r"(\.tar)?\.(gz|bz2|xz)$", "", name, flags=re.IGNORECASE)
    return PurePosixPath(name).stem if re.search(r"\.[A-Za-z]\w{0,4}$", name) else name


def _sources(parts: Sequence[Part], batch: Batch) -> tuple[Source, ...]:
    members = [part.member for part in parts] + [member for part in parts for member in part.described_by]
    return tuple(batch.sources[path] for path in dict.fromkeys(member.path for member in members))


def _nothing_read(batch: Batch, files: Sequence[str]) -> WindappError:
    errors = [refused.error for refused in batch.refused if refused.error]
    if len(errors) == 1:
        return errors[0]
    if errors:
        return WindappError(
            f"None of the {len(errors):,} files could be read. The first: {errors[0]}", *errors[0].actions
        )
    if batch.descriptions:
        return WindappError(batch.descriptions[0][1].alone)
    return WindappError(
        f"{listed([Path(file).name or file for file in files], 3)} holds no file of measurements."
    )


def _refusal_notes(refused: Sequence[Refused]) -> tuple[Note, ...]:
    notes = []
    if errors := [(item.member.name, item.error) for item in refused if item.error]:
        more = f" The others are {listed([name for name, _ in errors[1:]], 5)}." if len(errors) > 1 else ""
        notes.append(warning(f"Skipped {counted(len(errors), 'file')}. {errors[0][1]}{more}"))
    if names := [item.member.name for item in refused if item.error is None]:
        notes.append(Note(f"Skipped what is not data: {listed(names, 5)}."))
    return tuple(notes)
