"""Writing a file so that it is either whole or untouched."""

import errno
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from windapp.base.errors import WindappError
from windapp.base.progress import checkpoint

_WINDOWS_SHARING_ERRORS = (32, 33)
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST_STEM_BYTES = 150


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path` only if the block ends well."""
    target = path.resolve()
    draft = target.parent / f".windapp-{secrets.token_hex(6)}.part"
    try:
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "is a folder")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        checkpoint()
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise WindappError(f"{path} could not be written: {explain(error)}") from error
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def explain(error: OSError) -> str:
    """The cause of a failed read or write, and the way out."""
    if getattr(error, "winerror", None) in _WINDOWS_SHARING_ERRORS or error.errno == errno.EBUSY:
        return "it is open in another program. Close it there and try again."
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full. Free some space, or choose another disk."
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return (
            "the file or its folder is read-only, or the file is open in another program. "
            "Close it there, or choose another place."
        )
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return "the file or its folder does not exist."
    if error.errno == errno.EISDIR:
        return "a folder has that name."
    return f"{error.strerror or error}."


def safe_stem(text: str) -> str:
    """`text` as the stem of a file name that every system accepts."""
    stem = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", text)
    stem = stem.encode("utf-8", "replace")[:_LONGEST_STEM_BYTES].decode("utf-8", "ignore").strip(" .")
    return f"_{stem}" if _WINDOWS_DEVICES.fullmatch(stem) else stem or "untitled"
