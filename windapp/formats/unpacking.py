"""The files inside folders and archives. Nothing is extracted: a member's path is only ever a name."""

import bz2
import gzip
import io
import lzma
import os
import re
import shutil
import struct
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any

from windapp.base.errors import WindappError
from windapp.base.files import explain
from windapp.base.progress import checkpoint
from windapp.formats import limits
from windapp.formats.limits import PastLimit
from windapp.formats.named.masts.closed import way_out

_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
}
_COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_CLUTTER = {"__macosx", "thumbs.db", "desktop.ini"}
_NEVER_DATA = re.compile(
    r"(\.(jpe?g|png|gif|tiff?|heic|mp4|mov|pdf|docx?|pptx?|kmz|md|exe|windapp)"
    r"|(^|/)(readme|licen[cs]e)(\.txt)?)$",
    re.IGNORECASE,
)
_DAMAGE = (
    OSError, EOFError, ValueError, OverflowError, NotImplementedError, RuntimeError, struct.error,
    zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError,
)  # fmt: skip
_CHUNK_BYTES = 1 << 22
_SPOOLED_BYTES = 1 << 26
_HEAD_BYTES = 4096
_IMPLAUSIBLE_RATIO = 100  # measurements never compress this well


@dataclass(frozen=True)
class Member:
    """One file. `read` works only until the next member is asked for."""

    name: str  # within its folder or archive
    path: Path  # the file on disk that is it, or holds it
    origin: str  # the path that was opened
    named_by_user: bool
    read: Callable[[], bytes] = bytes
    packed: bool = False
    problem: str = ""  # why it cannot be read, as a sentence
    never_data: bool = False  # a picture or a document, by its name


class _Allowance:
    def __init__(self) -> None:
        self.bytes_left, self.files_left = limits.MOST_BYTES, limits.MOST_FILES

    def check(self, name: str, size: float = 0, files: int = 0) -> None:
        if size > self.bytes_left:
            raise PastLimit(
                f"With {name}, the data come to more than {limits.MOST_BYTES / 1024**3:g} GB unpacked, "
                "which is the most that can be opened at once. Open a shorter period, or fewer stations."
            )
        if files > self.files_left:
            raise PastLimit(
                f"With {name}, there are more than {limits.MOST_FILES:,} files, which is the most that can "
                "be opened at once. Open some of them, and add the rest afterwards."
            )

    def spend(self, name: str, size: int = 0, files: int = 0) -> None:
        self.check(name, size, files)
        self.bytes_left -= size
        self.files_left -= files


def members(paths: Sequence[str | Path]) -> Iterator[Member]:
    """Going through them all without reading any checks the limits, and costs little memory."""
    allowance = _Allowance()
    for origin in paths:
        for member in _on_disk(Path(origin), allowance):
            checkpoint()
            if member.never_data:
                yield member
                continue
            try:
                file = member.path.open("rb")
            except OSError as error:
                yield replace(member, problem=f"{member.name} could not be read: {explain(error)}")
                continue
            with file:
                yield from _inside(member, file, os.fstat(file.fileno()).st_size, 0, allowance)


def _on_disk(path: Path, allowance: _Allowance) -> list[Member]:
    try:
        if path.is_file():
            return [Member(path.name, path, str(path.absolute()), True)]
        if not path.is_dir():
            raise WindappError(f"{path} {'is not a file' if path.exists() else 'does not exist'}.")
    except OSError as error:
        raise WindappError(f"{path} could not be read: {explain(error)}") from error
    found: list[Member] = []
    whole = Member("", path, str(path.absolute()), False)

    def unreadable(error: OSError) -> None:
        found.append(replace(whole, problem=f"{error.filename} could not be read: {explain(error)}"))

    for folder, folders, names in os.walk(path, onerror=unreadable):
        checkpoint()
        folders[:] = [name for name in folders if not _is_clutter(name)]
        files = [Path(folder, name) for name in names if not _is_clutter(name)]
        allowance.check(str(path), files=len(found) + len(files))
        found += [
            _child(replace(whole, path=file), file.relative_to(path).as_posix())
            for file in files
            if os.path.isfile(file)  # noqa: PTH113 (Path.is_file raises where it may not look)
        ]
    return sorted(found, key=lambda member: member.name)


def _child(parent: Member, name: str, *, packed: bool = False) -> Member:
    name = name.replace("\\", "/").encode("utf-8", "replace").decode()
    never_data = bool(_NEVER_DATA.search(name))
    return replace(parent, name=name, named_by_user=False, packed=packed, never_data=never_data)


def _is_clutter(name: str) -> bool:
    parts = name.replace("\\", "/").lower().split("/")
    return any(part in _CLUTTER or (part.startswith((".", "~$")) and part.strip(".")) for part in parts)


def _inside(
    member: Member, file: IO[bytes], size: int, depth: int, allowance: _Allowance
) -> Iterator[Member]:
    try:
        head = file.read(_HEAD_BYTES)
        file.seek(0)
        opener = next((opener for mark, opener in _COMPRESSIONS.items() if head.startswith(mark)), None)
        if closed := way_out(member.name):  # some of these are archives inside
            allowance.spend(member.name, files=1)
            yield replace(member, problem=closed)
        elif opener is not None:
            yield from _in_compressed(member, file, size, _deeper(member, depth), allowance, opener)
        elif _is_tar(head):
            yield from _in_tar(member, file, _deeper(member, depth), allowance)
        elif head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from _in_zip(member, file, size, depth, allowance)
        else:
            allowance.spend(member.name, size, 1)
            if len(head) == _HEAD_BYTES and size > _SPOOLED_BYTES and len(set(head)) == 1:
                yield replace(member, problem=f"{member.name} holds one character over and over, not data.")
            else:
                yield _leaf(member, file)
    except WindappError:
        raise
    except _DAMAGE:
        yield replace(member, problem=_damaged(member))


def _leaf(member: Member, file: IO[bytes]) -> Member:
    def read() -> bytes:
        try:
            file.seek(0)
            return file.read()
        except _DAMAGE as error:
            if isinstance(error, OSError) and not member.packed:
                raise WindappError(f"{member.name} could not be read: {explain(error)}") from error
            raise WindappError(_damaged(member)) from error

    return replace(member, read=read)


def _in_compressed(
    member: Member, file: IO[bytes], size: int, depth: int, allowance: _Allowance, opener: Callable[..., Any]
) -> Iterator[Member]:
    with opener(file) as inner:
        # No header can be trusted for the size: count it, keeping nothing.
        unpacked = 0
        while chunk := inner.read(_CHUNK_BYTES):
            checkpoint()
            unpacked += len(chunk)
            ratio = unpacked / max(file.tell(), 1)
            foreseen = unpacked >= _SPOOLED_BYTES and ratio > _IMPLAUSIBLE_RATIO
            allowance.check(member.name, ratio * size if foreseen else unpacked)
        inner.seek(0)
        is_tar = _is_tar(inner.read(_HEAD_BYTES))
        inner.seek(0)
        stem, suffix = os.path.splitext(member.name)  # noqa: PTH122
        name = stem if suffix.lower() in _COMPRESSED_SUFFIXES else member.name
        if is_tar:
            yield from _in_tar(member, inner, depth, allowance)
        else:
            yield from _inside(replace(member, name=name, packed=True), inner, unpacked, depth, allowance)


def _in_tar(member: Member, file: IO[bytes], depth: int, allowance: _Allowance) -> Iterator[Member]:
    with tarfile.open(fileobj=file, mode="r:") as archive:
        for count, entry in enumerate(archive):
            checkpoint()
            # Folders and links cost nothing to keep, but must not go on for ever.
            allowance.check(member.name, files=count - 3 * limits.MOST_FILES)
            if not entry.isreg() or _is_clutter(entry.name):
                continue
            allowance.check(member.name, entry.size)
            child = _child(member, entry.name, packed=True)
            content = None if child.never_data else archive.extractfile(entry)
            if content is None:
                allowance.spend(member.name, files=1)
                yield child
            else:
                yield from _spooled(child, content, entry.size, depth, allowance)


def _in_zip(
    member: Member, file: IO[bytes], size: int, depth: int, allowance: _Allowance
) -> Iterator[Member]:
    with zipfile.ZipFile(file) as archive:
        entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
        unpacked = sum(entry.file_size for entry in entries)
        if any(entry.filename in _OFFICE_PARTS for entry in entries):
            allowance.spend(member.name, max(size, unpacked), 1)
            yield _leaf(member, file)
            return
        depth = _deeper(member, depth)
        entries = [entry for entry in entries if not _is_clutter(entry.filename)]
        allowance.check(member.name, unpacked, len(entries))
        for entry in sorted(entries, key=lambda entry: entry.filename):
            checkpoint()
            child = _child(member, entry.filename, packed=True)
            if child.never_data:
                yield child
            elif entry.flag_bits & 1:
                yield replace(
                    child, problem=f"{child.name} in {member.name} has a password. Unpack it first."
                )
            else:
                try:
                    with archive.open(entry) as content:
                        yield from _spooled(child, content, entry.file_size, depth, allowance)
                except WindappError:
                    raise
                except _DAMAGE:
                    yield replace(child, problem=_damaged(child))


def _spooled(
    member: Member, content: IO[bytes], size: int, depth: int, allowance: _Allowance
) -> Iterator[Member]:
    """Going back in a compressed stream starts it again, so a member is copied before it is looked into."""
    if size <= _SPOOLED_BYTES:
        yield from _inside(member, io.BytesIO(content.read(size)), size, depth, allowance)
    elif member.name.lower().endswith((".zip", ".xlsx", ".ods")):
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(content, copy, _CHUNK_BYTES)
            copy.seek(0)
            yield from _inside(member, copy, size, depth, allowance)
    else:
        yield from _inside(member, content, size, depth, allowance)


def _is_tar(head: bytes) -> bool:
    return head[257:263] in (b"ustar\0", b"ustar ")


def _deeper(member: Member, depth: int) -> int:
    if depth >= limits.MOST_NESTING:
        raise PastLimit(
            f"{member.path.name} holds archives more than {limits.MOST_NESTING} deep ({member.name}). "
            "Unpack it first, and open the folder."
        )
    return depth + 1


def _damaged(member: Member) -> str:
    place = member.name if member.name == member.path.name else f"{member.name} in {member.path.name}"
    return (
        f"{place} is damaged, cut short or packed in an unknown way. "
        "Copy or download it again, or unpack it with another program."
    )
