"""What is remembered about the user rather than the project."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QSettings

from windapp.base.paths import user_folder
from windapp.base.units import SPEED_UNITS

_MOST_RECENT = 8


class Preferences:
    def __init__(self) -> None:
        path = user_folder("preferences") / "window.ini"
        self._store = QSettings(str(path), QSettings.Format.IniFormat)

    def set(self, key: str, value: object) -> None:
        self._store.setValue(key, value)

    def layout(self, key: str) -> QByteArray:
        value = self._store.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    @property
    def theme(self) -> str:
        return str(self._store.value("theme", "system"))

    @property
    def speed_unit(self) -> str:
        unit = str(self._store.value("speed_unit"))
        return unit if unit in SPEED_UNITS else "m/s"

    @property
    def folder(self) -> Path:
        return Path(str(self._store.value("folder", str(Path.home()))))

    @property
    def recent(self) -> list[Path]:
        stored: Any = self._store.value("recent") or []
        # An INI file gives a list of one back as its item.
        return [Path(path) for path in ([stored] if isinstance(stored, str) else stored)]

    def add_recent(self, path: Path) -> None:
        paths = [path, *(old for old in self.recent if old != path)]
        self.set("recent", [str(path) for path in paths[:_MOST_RECENT]])
