"""Sentences for paper, where nothing can be clicked."""

import re
from datetime import date

from windapp.base.notes import Note

_MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?=[A-Z])")
_VERBS = "click|hover|drag|select|tick|untick|scroll|zoom|choose|enter|switch|check|replace|flag|add|give|set"
# A sentence that opens with an instruction, or leads to one: "If the barometer drifted, flag that time."
_INSTRUCTION = re.compile(rf"(?:(?:If|To|Or) [^,]*, )?(?:{_VERBS}|open one|open another)[ ,]", re.IGNORECASE)
_ADVICE = re.compile(rf"; (?:{_VERBS}) .*", re.DOTALL)
_THE_USERS = re.compile(
    r"\b([Yy])our (?=exponent|correction|offset|constant|flag|own|roughness|value|threshold)"
)


def sentences(text: str) -> list[str]:
    return _SENTENCE_END.split(text)


def for_paper(text: str) -> str:
    """`text` for the report's reader, who is not the program's user and has no window to act in."""
    kept = (_ADVICE.sub(".", one) for one in sentences(text) if not _INSTRUCTION.match(one))
    return _by_the_author(" ".join(kept))


def note_text(note: Note) -> str:
    """A warning is never lost, even one that is all instruction."""
    return for_paper(note.text) or (note.text if note.level != "info" else "")


def _by_the_author(text: str) -> str:
    return _THE_USERS.sub(lambda found: "The author's " if found[1] == "Y" else "the author's ", text)


def sentence(text: str) -> str:
    return text if not text or text.endswith((".", "!", "?")) else f"{text}."


def day_text(day: date) -> str:
    """In English, whatever the computer's language."""
    return f"{day.day} {_MONTHS[day.month - 1]} {day.year}"


def month_text(short: str) -> str:
    return next((month for month in _MONTHS if month[:3] == short), short)
