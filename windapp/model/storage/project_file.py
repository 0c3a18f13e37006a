"""The .windapp file: a zip of JSON and Parquet. The manual describes the format."""

import hashlib
import json
import uuid
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq
from filelock import FileLock

from windapp.base.errors import WindappError
from windapp.base.files import explain, replacing
from windapp.base.paths import user_folder
from windapp.base.progress import checkpoint
from windapp.base.version import __version__
from windapp.formats.limits import MOST_BYTES, MOST_COLUMNS, MOST_FILES
from windapp.model.project import Dataset, Project
from windapp.model.settings import Settings, declaration, validated
from windapp.model.storage.records import read_record, record_facts, write_values

FORMAT_VERSION = 1
_INDEX = "project.json"
_MOST_INDEX_BYTES = 200_000_000
_BYTES_PER_VALUE = 8
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, pa.ArrowException, RuntimeError),
    *(ValueError, KeyError, TypeError, AttributeError, OverflowError),
)


class Opened(NamedTuple):
    project: Project
    save_id: str  # tells this save from every other


class ChangedOnDisk(WindappError):
    """Another window or program has saved the file since it was opened."""


class _Refused(WindappError):
    """The file may be sound, but cannot be opened here."""


def save_project(project: Project, path: Path, *, over: str | None = None) -> str:
    """Save atomically and return the save's id. With `over`, replace no other save than that one."""
    with _lock(path):
        if over is not None and path.exists() and _save_id(path) != over:
            raise ChangedOnDisk(f"{path.name} was changed by another window or program after you opened it.")
        return write_project(project, path)


def write_project(project: Project, path: Path) -> str:
    """`save_project` for a file that no other window writes."""
    index = _index(project, uuid.uuid4().hex)
    with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        archive.writestr(_INDEX, json.dumps(index, indent=1, allow_nan=False), zipfile.ZIP_DEFLATED)
        for dataset, entry in zip(project.datasets, index["datasets"], strict=True):
            if entry["values"]:
                with archive.open(entry["values"], "w", force_zip64=True) as member:
                    write_values(dataset.record, member)
    return index["save_id"]


def load_project(path: Path) -> Project:
    return open_project(path).project


def open_project(path: Path) -> Opened:
    with _reading(path) as (archive, index):
        datasets = []
        budget = MOST_BYTES
        for number, entry in enumerate(index["datasets"]):
            checkpoint(f"Opening {path.name}", number / len(index["datasets"]))
            values = None
            if entry["values"]:
                values = pq.ParquetFile(pa.BufferReader(archive.read(entry["values"])))
                budget -= _unpacked_bytes(values)
                if budget < 0 or values.metadata.num_columns > MOST_COLUMNS + 1:
                    raise _too_large(path)
            record = read_record(entry["record"], values)
            datasets.append(
                Dataset(str(entry["name"]), record, validated(entry["settings"]), str(entry["id"]))
            )
        if len({dataset.id for dataset in datasets}) < len(datasets):
            raise ValueError("two datasets share an id")
        project = Project(tuple(datasets), validated(index["settings"]), index["selected"])
        return Opened(project, str(index["save_id"]))


def _index(project: Project, save_id: str) -> dict[str, Any]:
    return {
        "format": "windapp",
        "format_version": FORMAT_VERSION,
        "app_version": __version__,
        "save_id": save_id,
        "selected": project.selected_id,
        "settings": _settings(project.settings, per_dataset=False),
        "datasets": [
            {
                "id": dataset.id,
                "name": dataset.name,
                "settings": _settings(dataset.settings, per_dataset=True),
                "record": record_facts(dataset.record),
                "values": f"values/{number}.parquet" if dataset.record.channels else None,
            }
            for number, dataset in enumerate(project.datasets)
        ],
    }


def _settings(chosen: Mapping[str, object], *, per_dataset: bool) -> dict[str, Any]:
    """Defaults are written out too, so that a later change of default cannot change a saved result."""
    names = {name for name in Settings.model_fields if declaration(name).per_dataset == per_dataset}
    return Settings().model_copy(update=chosen).model_dump(mode="json", include=names)


def _unpacked_bytes(values: pq.ParquetFile) -> int:
    layout = values.metadata
    groups = [layout.row_group(index) for index in range(layout.num_row_groups)]
    as_numbers = sum(group.num_rows for group in groups) * layout.num_columns * _BYTES_PER_VALUE
    return max(as_numbers, sum(group.total_byte_size for group in groups))


def _too_large(path: Path) -> WindappError:
    return _Refused(
        f"{path.name} is larger than Windapp opens: at most {MOST_BYTES / 1e9:.0f} GB unpacked, "
        f"{MOST_FILES:,} files and {MOST_COLUMNS:,} columns."
    )


@contextmanager
def _reading(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise WindappError(f"{path} could not be opened: {explain(error)}") from error
    try:
        with file, zipfile.ZipFile(file) as archive:
            members = archive.infolist()
            if (
                len(members) > MOST_FILES
                or sum(member.file_size for member in members) > MOST_BYTES
                or archive.getinfo(_INDEX).file_size > _MOST_INDEX_BYTES
            ):
                raise _too_large(path)
            index = json.loads(archive.read(_INDEX))
            if index["format_version"] > FORMAT_VERSION:
                raise _Refused(
                    f"{path.name} was saved by a newer Windapp ({index.get('app_version', 'unknown')}) than "
                    f"this one ({__version__}). Install that version or a later one to open it."
                )
            yield archive, index
    except _Refused:
        raise
    except (OSError, *_DAMAGE) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error).partition("\n")[0]
        raise WindappError(
            f"{path.name} is damaged or is not a Windapp project ({cause.rstrip('.')}). "
            "It was left as it is; try a backup copy."
        ) from error


def _save_id(path: Path) -> str | None:
    try:
        with _reading(path) as (_, index):
            return str(index["save_id"])
    except WindappError:
        return None


def _lock(path: Path) -> FileLock:
    """Keeps two windows from checking and replacing one file at the same moment."""
    name = hashlib.sha256(bytes(path.resolve()).lower()).hexdigest()[:24]
    return FileLock(user_folder("locks") / f"{name}.lock")
