"""Remarks to the engineer, which travel with a result into the page and the report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

# What a reader had to assume of the wind. The note goes once the user has corrected it.
Assumption = Literal["height", "unit", "clock"] | None


@dataclass(frozen=True)
class Action:
    """A way out that the window offers as a button. Paper leaves it out."""

    label: str
    settings: Mapping[str, object] = field(default_factory=dict)  # settings to change, as one undoable edit
    page: str = ""  # id of a page to show
    command: str = ""  # id of a menu action to trigger


@dataclass(frozen=True)
class Note:
    """One or two plain sentences: the cause, and the way out where there is one."""

    text: str
    level: Literal["info", "warning", "error"] = "info"
    actions: tuple[Action, ...] = ()
    assumes: Assumption = None


def warning(text: str, *actions: Action, assumes: Assumption = None) -> Note:
    return Note(text, "warning", actions, assumes)


def merged(notes: Sequence[Note]) -> Note:
    """Several notes as one, which warns if any of them does."""
    text = " ".join(note.text for note in notes)
    return Note(text) if all(note.level == "info" for note in notes) else warning(text)
