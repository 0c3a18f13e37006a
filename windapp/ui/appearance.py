"""The light and dark palettes."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

THEMES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}

_Role = QPalette.ColorRole
_LIGHT_AND_DARK = {
    (_Role.Window,): ("#f3f4f6", "#26292e"),
    (_Role.Base, _Role.ToolTipBase): ("#ffffff", "#1b1d21"),
    (_Role.AlternateBase,): ("#f6f8fa", "#23262b"),
    (_Role.Button,): ("#f8f9fa", "#363a41"),
    (_Role.Text, _Role.WindowText, _Role.ButtonText, _Role.ToolTipText): ("#1c2128", "#e4e7eb"),
    (_Role.PlaceholderText,): ("#666e79", "#9aa2ad"),
    (_Role.Highlight, _Role.Accent): ("#1a6fb0", "#2f7fc1"),
    (_Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (_Role.Link, _Role.LinkVisited): ("#14609c", "#74b9f0"),
    (_Role.Mid,): ("#c9ced6", "#4a505a"),
}
_DISABLED_TEXT = ("#a0a6af", "#6b727c")
_DARK_OUTLINES = {
    "QCheckBox": "#aab2bd",
    "QListWidget": "#aab2bd",
    "QLineEdit": "#69717d",
    "QTableWidget": "#4a505a",
}
_SCHEMES = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}


def apply_theme(theme: str) -> None:
    # The scheme colours the title bar and the system's own dialogs.
    QGuiApplication.styleHints().setColorScheme(_SCHEMES.get(theme, Qt.ColorScheme.Unknown))
    apply_palette(theme)


def apply_palette(theme: str) -> None:
    dark = _SCHEMES.get(theme, QGuiApplication.styleHints().colorScheme()) == Qt.ColorScheme.Dark
    palette = QPalette(
        QColor(_LIGHT_AND_DARK[_Role.Button,][dark]), QColor(_LIGHT_AND_DARK[_Role.Window,][dark])
    )
    for roles, colours in _LIGHT_AND_DARK.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED_TEXT[dark]))
    QApplication.setPalette(palette)
    # Fusion draws outlines in a darker shade of the window's colour, which is lost on a dark window.
    for widget_class, outline in _DARK_OUTLINES.items():
        if dark:
            palette.setColor(_Role.Window, QColor(outline))
        QApplication.setPalette(palette, widget_class)  # type: ignore[arg-type]
    # A style sheet keeps the colours that it was last applied with.
    for widget in QApplication.allWidgets():
        if sheet := widget.styleSheet():
            widget.setStyleSheet(sheet)
