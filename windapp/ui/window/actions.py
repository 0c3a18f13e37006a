"""Every menu action, declared once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence

from windapp.formats.record import Record

if TYPE_CHECKING:
    from windapp.ui.window.main_window import MainWindow

Key = QKeySequence.StandardKey
Role = QAction.MenuRole


@dataclass(frozen=True)
class Need:
    """What an action cannot do without."""

    holds: Callable[["MainWindow"], object]
    lack: str = ""  # told if a button in a page asks for the action all the same


def _of_record(holds: Callable[[Record], object], lack: str) -> Need:
    return Need(lambda w: w.session.dataset is not None and holds(w.session.dataset.record), lack)


_NOTHING = Need(lambda _: True)
_DATASET = _of_record(lambda _: True, "Open a record first.")
_CHANNELS = _of_record(lambda record: record.channels, "A frequency table has no channels.")
_TIMES = _of_record(lambda record: record.times is not None, "This needs a record with times.")
_FILES = _of_record(
    lambda record: any(not origin.startswith("example:") for origin in record.origins),
    "This dataset was not read from your files, so it has no import options.",
)
_WORK = Need(lambda w: w.session.dataset or w.session.history.modified)


@dataclass(frozen=True)
class Command:
    id: str
    title: str
    run: Callable[["MainWindow"], object]
    keys: str | Key = ""
    needs: Need = _NOTHING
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
            _CHANNELS,
        ),
        Command(
            "export_hub",
            "&Hub-height series (CSV)…",
            lambda w: w.exporting.series("hub-height"),
            "",
            _CHANNELS,
        ),
        Command(
            "export_long_term",
            "&Long-term series (CSV)…",
            lambda w: w.exporting.series("long-term"),
            "",
            _TIMES,
        ),
        Command(
            "export_tab", "&WAsP wind climate (.tab)…", lambda w: w.exporting.wind_climate(), "", _DATASET
        ),
        Command("export_flags", "&Flags (CSV)…", lambda w: w.exporting.flags(), "", _TIMES),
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
        Command("save", "&Save", lambda w: w.saving.save(), Key.Save, _WORK),
        Command("save_as", "Save &as…", lambda w: w.saving.save_as(), "Ctrl+Shift+S", _WORK),
        None,
        Command("export_report", "&Export report…", lambda w: w.exporting.report(), "Ctrl+E", _DATASET),
        _EXPORT,
        None,
        Command("quit", "&Quit", lambda w: w.close(), "Ctrl+Q", role=Role.QuitRole),
    ),
)
_EDIT = Menu(
    "&Edit",
    (
        Command(
            "undo", "&Undo", lambda w: w.session.undo(), Key.Undo, Need(lambda w: w.session.history.undo_name)
        ),
        Command(
            "redo", "&Redo", lambda w: w.session.redo(), Key.Redo, Need(lambda w: w.session.history.redo_name)
        ),
        None,
        Command("paste", "&Paste a table", lambda w: w.importing.paste(), Key.Paste),
        Command(
            "add_power_curve", "Add a power &curve…", lambda w: w.editing.add_power_curve(), "", _DATASET
        ),
    ),
)
DATASET_MENU = Menu(
    "&Dataset",
    (
        Command("rename", "Re&name", lambda w: w.workspace.browser.start_renaming(), "F2", _DATASET),
        Command("edit_site", "Edit &site…", lambda w: w.editing.edit_site(), "", _DATASET),
        Command("edit_channels", "Edit &channels…", lambda w: w.editing.edit_channels(), "", _CHANNELS),
        Command("import_options", "&Import options…", lambda w: w.importing.read_again(), "Ctrl+I", _FILES),
        Command("add_files", "&Add files to this record…", lambda w: w.importing.add_files(), "", _TIMES),
        None,
        Command(
            "open_reference",
            "Open a long-term &reference…",
            lambda w: w.importing.choose_reference(),
            "",
            _TIMES,
        ),
        None,
        Command("flag_span", "&Flag a span…", lambda w: w.editing.flag_typed_span(), "", _TIMES),
        Command("import_flags", "Import f&lags…", lambda w: w.editing.import_flags(), "", _TIMES),
        None,
        Command("remove", "Re&move", lambda w: w.editing.remove_dataset(), "Ctrl+Delete", _DATASET),
    ),
)
_VIEW = Menu(
    "&View",
    (
        Command("next_page", "&Next page", lambda w: w.workspace.turn_page(1), "Ctrl+PgDown", _DATASET),
        Command(
            "previous_page", "&Previous page", lambda w: w.workspace.turn_page(-1), "Ctrl+PgUp", _DATASET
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
    Command("recompute", "Compute again", lambda w: w.workspace.recompute(), "", _DATASET),
    Command(
        "example_reanalysis",
        "Open the example reference",
        lambda w: w.importing.example_reference(),
        "",
        _DATASET,
    ),
)
