"""Telling a project from a record, without loading what reads either."""

from pathlib import Path

PROJECT_SUFFIX = ".windapp"


def is_project(path: str | Path) -> bool:
    return Path(path).suffix.lower() == PROJECT_SUFFIX
