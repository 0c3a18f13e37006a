"""The licences of the libraries, fonts and data that come with the app."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from windapp.base.paths import RESOURCES

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|^OFL", re.IGNORECASE)
# Their wheels hold no licence text, so resources/licences/Qt.txt speaks for them.
_QT_PACKAGES = {"pyside6-essentials", "shiboken6"}
_RESOURCE_TITLES = {"examples": "Example records", "turbines": "Turbine power curves"}


@dataclass(frozen=True)
class Licence:
    title: str
    read: Callable[[], str]  # On demand, since reading them all would stall the window.


def third_party_licences() -> list[Licence]:
    """Qt first, then the rest by name."""
    found = _resource_licences() + [
        Licence(f"{name} {library.version}", partial(_library_text, library))
        for name, library in required_libraries().items()
        if name not in _QT_PACKAGES
    ]
    return sorted(found, key=lambda licence: (licence.title != "Qt", licence.title.casefold()))


def required_libraries() -> dict[str, metadata.Distribution]:
    """The installed packages that the app needs, directly or through others, by canonical name."""
    libraries: dict[str, metadata.Distribution] = {}
    waiting = ["windapp"]
    while waiting:
        name: str = canonicalize_name(waiting.pop())
        if name in libraries:
            continue
        try:
            libraries[name] = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            continue
        for requirement in map(Requirement, libraries[name].requires or ()):
            if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
                waiting.append(requirement.name)
    libraries.pop("windapp", None)
    return libraries


def _library_text(library: metadata.Distribution) -> str:
    files = [
        Path(str(file.locate()))
        for file in library.files or ()
        if file.parts[0].endswith(".dist-info") and any(map(_LICENCE_FILE.search, file.parts[1:]))
    ]
    # A package's own licence lies above those of the code that it includes.
    files.sort(key=lambda path: (len(path.parts), not path.name.upper().startswith("LICEN"), path))
    stated = library.metadata.get_all("License-Expression") or library.metadata.get_all("License") or []
    return (_joined(files) or "\n".join(stated)) + _compiled_in(library)


def _compiled_in(library: metadata.Distribution) -> str:
    """The code of others that a wheel's bill of materials lists, each with the name of its licence."""
    bills = [file for file in library.files or () if file.match("*.dist-info/sboms/*.cyclonedx.json")]
    lines = {
        f"{part['name']} {part.get('version', '')}: {licence['expression']}"
        for bill in bills
        for part in json.loads(bill.read_text(encoding="utf-8")).get("components", ())
        for licence in part.get("licenses", ())
        if part.get("scope") != "excluded" and "expression" in licence
    }
    return "\n".join(["\n\nCompiled into it:\n", *sorted(lines)]) if lines else ""


def _resource_licences() -> list[Licence]:
    found = [Licence(path.stem, partial(_joined, [path])) for path in (RESOURCES / "licences").glob("*.txt")]
    for folder in RESOURCES.iterdir():
        if files := sorted(path for path in folder.glob("*") if _LICENCE_FILE.search(path.name)):
            title = _RESOURCE_TITLES.get(folder.name, folder.name.title())
            found.append(Licence(title, partial(_joined, files)))
    return found


def _joined(files: list[Path]) -> str:
    texts = (path.read_text(encoding="utf-8", errors="replace").strip("\n") for path in files)
    return f"\n\n{'-' * 72}\n\n".join(texts)
