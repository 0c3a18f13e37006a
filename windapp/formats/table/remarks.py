"""What the reader has to tell the user, gathered as it goes."""

from dataclasses import dataclass, field

from windapp.base.notes import Action, Assumption, Note, warning

IMPORT_OPTIONS = Action("Import options…", command="import_options")

_MOST_QUOTED = 6
_LONGEST_QUOTE = 40


@dataclass
class Remarks:
    notes: list[Note] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    assumed: set[str] = field(default_factory=set)  # fields of `ReadOptions` that nothing in the file settles

    def tell(self, text: str) -> None:
        self.notes.append(Note(text))

    def warn(self, text: str, assumes: Assumption = None) -> None:
        self.notes.append(warning(text, IMPORT_OPTIONS, assumes=assumes))

    def doubt(self, text: str, assumes: Assumption = None) -> None:
        """An assumption that is as likely wrong as right."""
        self.warn(text, assumes)
        self.doubts.append(text)


def quoted(*names: str) -> str:
    shown = [
        f"“{name if len(name) <= _LONGEST_QUOTE else name[:_LONGEST_QUOTE] + '…'}”"
        for name in names[:_MOST_QUOTED]
    ]
    if len(names) > _MOST_QUOTED:
        shown.append(f"{len(names) - _MOST_QUOTED:,} more")
    return " and ".join([", ".join(shown[:-1]), shown[-1]]) if len(shown) > 1 else "".join(shown)
