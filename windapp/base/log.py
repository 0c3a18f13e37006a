"""The log file, where unexpected errors go."""

import logging
from logging.handlers import RotatingFileHandler
from pathlib import Path

from windapp.base.paths import user_folder
from windapp.base.version import __version__

_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return user_folder("logs") / "windapp.log"


def log_unexpected(error: BaseException) -> str:
    """Write `error` to the log, and return what to tell the user."""
    summary = f"Something went wrong inside Windapp ({type(error).__name__}: {error})."
    try:
        path = log_path()
        handler = RotatingFileHandler(path, maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8")
    except OSError:
        return summary
    # Opened for each error, so that no window holds the file against another.
    handler.setFormatter(logging.Formatter(f"%(asctime)s Windapp {__version__}: %(message)s"))
    details = (type(error), error, error.__traceback__)
    handler.handle(logging.LogRecord("windapp", logging.ERROR, "", 0, "Unexpected error", None, details))
    handler.close()
    return f"{summary} The details are in {path}."
