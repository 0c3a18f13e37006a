"""Every menu action, declared once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence

if TYPE_CHECKING:
    from windapp.ui.window.main_window import MainWindow

Key = QKeySequence.StandardKey
Role = QAction.MenuRole


def _has_dataset(window: "MainWindow") -> bool:
    return window.session.dataset is not None


def _has_channels(window: "MainWindow") -> bool:
    return window.session.dataset is not None and bool(window.session.dataset.record.channels)


def _has_times(window: "MainWindow") -> bool:
    return window.session.dataset is not None and window.session.dataset.record.times is not None


def _has_origins(window: "MainWindow") -> bool:
    dataset = window.session.dataset
    return dataset is not None and any(not path.startswith("example:") for path in dataset.record.origins)


def _has_work(window: "MainWindow") -> bool:
    return _has_dataset(window) or window.session.history.modified


@dataclass(frozen=True)
class Command:
    id: str
    title: str
    run: Callable[["MainWindow"], object]
    keys: str | Key = ""
    enabled: Callable[["MainWindow"], bool] = lambda _: True
    role: Role = Role.NoRole  # where macOS puts it


@dataclass(frozen=True)
class Menu:
    title: str
    items: "tuple[Command | Menu | None, ...]" = ()  # None is a separator
    fill: str = ""  # names a list that the window fills as the menu opens


_EXPORT = Menu(
    "Export &data",
    (
        Command(
            "export_cleaned",
            "&Cleaned series (CSV)…",
            lambda w: w.exporting.series("cleaned"),
            "",
            _has_channels,
        ),
        Command(
            "export_hub",
            "&Hub-height series (CSV)…",
            lambda w: w.exporting.series("hub-height"),
            "",
            _has_channels,
        ),
        Command(
            "export_long_term",
            "&Long-term series (CSV)…",
            lambda w: w.exporting.series("long-term"),
            "",
            _has_times,
        ),
        Command(
            "export_tab", "&WAsP wind climate (.tab)…", lambda w: w.exporting.wind_climate(), "", _has_dataset
        ),
        Command("export_flags", "&Flags (CSV)…", lambda w: w.exporting.flags(), "", _has_times),
    ),
)
_FILE = Menu(
    "&File",
    (
        Command("new", "&New project", lambda w: w.saving.new(), Key.New),
        Command("open", "&Open…", lambda w: w.importing.choose_files(), Key.Open),
        Command("open_folder", "Open a &folder…", lambda w: w.importing.choose_folder(), "Ctrl+Shift+O"),
        Menu("Open &recent", fill="recent"),
        Menu("Open an e&xample", fill="examples"),
        Command("frequency_table", "&Type a frequency table…", lambda w: w.importing.type_table()),
        None,
        Command("save", "&Save", lambda w: w.saving.save(), Key.Save, _has_work),
        Command("save_as", "Save &as…", lambda w: w.saving.save_as(), "Ctrl+Shift+S", _has_work),
        None,
        Command("export_report", "&Export report…", lambda w: w.exporting.report(), "Ctrl+E", _has_dataset),
        _EXPORT,
        None,
        Command("quit", "&Quit", lambda w: w.close(), "Ctrl+Q", role=Role.QuitRole),
    ),
)
_EDIT = Menu(
    "&Edit",
    (
        Command(
            "undo", "&Undo", lambda w: w.session.undo(), Key.Undo, lambda w: bool(w.session.history.undo_name)
        ),
        Command(
            "redo", "&Redo", lambda w: w.session.redo(), Key.Redo, lambda w: bool(w.session.history.redo_name)
        ),
        None,
        Command("paste", "&Paste a table", lambda w: w.importing.paste(), Key.Paste),
        Command(
            "add_power_curve", "Add a power &curve…", lambda w: w.editing.add_power_curve(), "", _has_dataset
        ),
    ),
)
DATASET_MENU = Menu(
    "&Dataset",
    (
        Command("rename", "Re&name", lambda w: w.workspace.browser.start_renaming(), "F2", _has_dataset),
        Command("edit_site", "Edit &site…", lambda w: w.editing.edit_site(), "", _has_dataset),
        Command("edit_channels", "Edit &channels…", lambda w: w.editing.edit_channels(), "", _has_channels),
        Command(
            "import_options", "&Import options…", lambda w: w.importing.read_again(), "Ctrl+I", _has_origins
        ),
        Command("add_files", "&Add files to this record…", lambda w: w.importing.add_files(), "", _has_times),
        None,
        Command("flag_span", "&Flag a span…", lambda w: w.editing.flag_typed_span(), "", _has_times),
        Command("import_flags", "Import f&lags…", lambda w: w.editing.import_flags(), "", _has_times),
        None,
        Command("remove", "&Remove", lambda w: w.editing.remove_dataset(), "Ctrl+Delete", _has_dataset),
    ),
)
_VIEW = Menu(
    "&View",
    (
        Command("next_page", "&Next page", lambda w: w.workspace.turn_page(1), "Ctrl+PgDown", _has_dataset),
        Command(
            "previous_page", "&Previous page", lambda w: w.workspace.turn_page(-1), "Ctrl+PgUp", _has_dataset
        ),
        None,
        Menu("&Speed unit", fill="speed_units"),
        Menu("&Theme", fill="themes"),
    ),
)
_HELP = Menu(
    "&Help",
    (
        Command("help", "&Help on this page", lambda w: w.show_help(), "F1"),
        Command("tutorial", "&Tutorial", lambda w: w.show_manual("tutorial.md")),
        Command("manual", "&Manual", lambda w: w.show_manual("index.md")),
        None,
        Command("about", "&About Windapp", lambda w: w.show_about(), role=Role.AboutRole),
    ),
)

MENUS = (_FILE, _EDIT, DATASET_MENU, _VIEW, _HELP)
TOOLBAR = {"open": "Open", "save": "Save", "undo": "Undo", "redo": "Redo", "export_report": "Export report"}
# Offered by pages alone.
UNLISTED = (
    Command("recompute", "Compute again", lambda w: w.workspace.recompute(), "", _has_dataset),
    Command(
        "example_reanalysis",
        "Open the example reference",
        lambda w: w.importing.example_reference(),
        "",
        _has_dataset,
    ),
)
