"""Where bundled files are found, and where the app may write."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel and a frozen app carry these folders inside the package; a checkout has them beside it.
_BUNDLE = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

RESOURCES = _BUNDLE / "resources"
DOCS = _BUNDLE / "docs"

HOME_VARIABLE = "WINDAPP_HOME"


def user_folder(name: str) -> Path:
    """A folder for the user's logs, preferences or recovery files, made if absent."""
    home = os.environ.get(HOME_VARIABLE) or platformdirs.user_data_dir("Windapp", appauthor=False)
    folder = Path(home) / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder
