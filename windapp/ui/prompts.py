"""Questions that wait for an answer: file names and decisions."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from windapp.ui.preferences import Preferences


def files_to_open(parent: QWidget, title: str, filters: str = "All files (*)") -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(Preferences().folder), filters)
    if names:
        Preferences().set("folder", str(Path(names[0]).parent))
    return [Path(name) for name in names]


def folder_to_open(parent: QWidget, title: str) -> list[Path]:
    name = QFileDialog.getExistingDirectory(parent, title, str(Preferences().folder))
    return [Path(name)] if name else []


def file_to_write(parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps each suffix to its description. The path given back has one of those suffixes."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    suggestion = Preferences().folder / f"{stem}{next(iter(kinds))}"
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    Preferences().set("folder", str(path.parent))
    if path.suffix.lower() in kinds:
        return path
    # The dialog asked about replacing only the name as it was typed.
    path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
    if path.exists() and decide(parent, f"{path.name} already exists.", ["Replace"]) is None:
        return None
    return path


def decide(parent: QWidget, question: str, answers: Sequence[str], *, refusal: str = "Cancel") -> str | None:
    """One of `answers`, the first being the default, or None for the refusal."""
    box = QMessageBox(QMessageBox.Icon.Question, "Windapp", question, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    roles = (QMessageBox.ButtonRole.AcceptRole, QMessageBox.ButtonRole.DestructiveRole)
    buttons = [box.addButton(answer, roles[index > 0]) for index, answer in enumerate(answers)]
    box.setEscapeButton(box.addButton(refusal, QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((answer for answer, button in zip(answers, buttons, strict=True) if button is clicked), None)
