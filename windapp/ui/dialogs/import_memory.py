"""Remembers the user's corrections for files of the same layout."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from pydantic import ValidationError

from windapp.base.files import replacing
from windapp.base.paths import user_folder
from windapp.formats.options import ReadOptions
from windapp.formats.table.preview import preview_of

_FOLDER = "import-options"
_NONE = ReadOptions()
# These belong to a site, not to a way of writing files.
_NOT_KEPT = {"station": None, "site_utc_offset_h": None, "recalled": False}


def remember(origins: Sequence[str], options: ReadOptions) -> None:
    """With no corrections, forget any earlier ones."""
    kept = options.model_copy(update=_NOT_KEPT)
    with suppress(OSError):  # a profile that cannot be written must not spoil an import
        path = _path(origins)
        if path is not None and kept == _NONE:
            path.unlink(missing_ok=True)
        elif path is not None:
            with replacing(path) as file:
                file.write(kept.model_dump_json(exclude_defaults=True).encode())


def recalled(origins: Sequence[str]) -> ReadOptions | None:
    with suppress(OSError, ValidationError):
        if any(user_folder(_FOLDER).iterdir()) and (path := _path(origins)) is not None:
            options = ReadOptions.model_validate_json(path.read_bytes())
            if options.sheet is None or options.sheet in preview_of(origins, _NONE).sheets:
                return options.model_copy(update={"recalled": True})
    return None


def _path(origins: Sequence[str]) -> Path | None:
    layout = preview_of(origins, _NONE).layout
    digest = hashlib.sha256("\n".join(layout).encode("utf-8", "replace")).hexdigest()
    return user_folder(_FOLDER) / f"{digest[:32]}.json" if layout else None
