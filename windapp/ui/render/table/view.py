"""A table on a page: sorting, selection, copying and the selected row's actions."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from windapp.pages.content import Row, Table
from windapp.ui.render.block import Links, TitledView
from windapp.ui.render.table.grid import Grid
from windapp.ui.render.table.model import NO_TABLE, UNSORTED, TableModel
from windapp.ui.render.widgets import ActionBar

_MOST_REMEMBERED_ROWS = 100
_NARROWEST_TITLE = 420
_TITLE_AND_CAPTION = 72


class _State(NamedTuple):
    sorted_by: str | None  # a column's label
    descending: bool
    selected: frozenset[object]
    top_row: int
    sideways: int


class TableView(TitledView):
    def __init__(self, parent: QWidget, links: Links) -> None:
        super().__init__(parent, links)
        self.model = TableModel(self)
        self.grid = Grid(self, self.model)
        self._bar = ActionBar(self)
        self._bar.action_requested.connect(links.action_requested)
        self._restoring = False
        self._scroll_to: tuple[int, int] | None = None
        self.copy_button = self.add_tool("copy", "Copy the table, to paste into a spreadsheet")
        self.save_button = self.add_tool("save", "Save the table as CSV…")
        self.copy_button.clicked.connect(self._copy_all)
        self.save_button.clicked.connect(self._save)
        self.grid.header.sectionClicked.connect(self._sort_by)
        self.grid.selectionModel().selectionChanged.connect(self._selection_changed)
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, keys, slot in (
            ("Copy selected rows", QKeySequence(QKeySequence.StandardKey.Copy), self._copy_selected),
            ("Copy table", QKeySequence(), self._copy_all),
            ("Save as CSV…", QKeySequence(), self._save),
            ("Sort by this column", QKeySequence("Alt+Down"), self._sort_by_current),
            ("Clear selection", QKeySequence("Esc"), self.grid.clearSelection),
        ):
            action = QAction(
                text, self.grid, shortcut=keys, shortcutContext=Qt.ShortcutContext.WidgetShortcut
            )
            action.triggered.connect(slot)
            self.grid.addAction(action)

    def present(self, block: Table, state: _State | None) -> None:
        self.title.setText(block.title)
        self.caption.setText(block.caption)
        self.grid.setAccessibleName(block.title)
        state = state or _State(None, False, frozenset(), 0, 0)
        labels = [_name(block, column) for column in range(len(block.columns))]
        column = labels.index(state.sorted_by) if state.sorted_by in labels else UNSORTED
        self._fill(block, column, state.descending, state.selected)
        self._scroll_to = state.top_row, state.sideways

    def state(self) -> _State:
        header = self.grid.header
        return _State(
            None if header.sorted_by == UNSORTED else _name(self.model.table, header.sorted_by),
            header.descending,
            frozenset(map(_identity, self.selected_rows()[:_MOST_REMEMBERED_ROWS])),
            self.grid.verticalScrollBar().value(),
            self.grid.horizontalScrollBar().value(),
        )

    def release(self) -> None:
        self._fill(NO_TABLE, UNSORTED, False, frozenset())

    def fit(self, width: int, room: int) -> int:
        height = self.grid.fit(width, room - _TITLE_AND_CAPTION)
        used = self.grid.header.length() + self.grid.verticalScrollBar().sizeHint().width() * (
            not self.grid.wraps
        )
        title_width = width if self.grid.has_actions else min(width, max(used, _NARROWEST_TITLE))
        top = self.place_title(title_width) + 2
        self.grid.setGeometry(0, top, min(width, used), height)
        if self._scroll_to is not None:
            self.grid.doItemsLayout()
            self.grid.verticalScrollBar().setValue(self._scroll_to[0])
            self.grid.horizontalScrollBar().setValue(self._scroll_to[1])
            self._scroll_to = None
        return self.place_caption(self._place_actions(top + height, width), width)

    def _place_actions(self, bottom: int, width: int) -> int:
        """Beside the title, where their coming moves no row from under the mouse; else below the table."""
        size = self._bar.sizeHint()
        left = self.title.width() - size.width() - 8
        if left > self.title.fontMetrics().horizontalAdvance(self.title.text()) or size.isEmpty():
            self._bar.setGeometry(left, 0, size.width(), size.height())
            self._bar.raise_()
            return bottom
        self._bar.setGeometry(0, bottom + 6, width, self._bar.heightForWidth(width))
        return self._bar.geometry().bottom() + 1

    def selected_rows(self) -> list[Row]:
        selection = self.grid.selectionModel().selection()
        ranges = map(selection.at, range(selection.count()))
        chosen = {at for part in ranges for at in range(part.top(), part.bottom() + 1)}
        return [self.model.rows[at] for at in sorted(chosen)]

    def selected_keys(self) -> frozenset[str]:
        return frozenset(row.key for row in self.selected_rows() if row.key)

    def _fill(self, table: Table, column: int, descending: bool, selected: frozenset[object]) -> None:
        self._restoring = True
        current_column = max(self.grid.currentIndex().column(), 0)
        self.grid.header.sorted_by, self.grid.header.descending = column, descending
        self.model.show(table, column, descending)
        self.grid.measure()
        selection, model = QItemSelection(), self.model
        for at, row in enumerate(model.rows if selected else ()):
            if _identity(row) in selected:
                selection.select(model.index(at, 0), model.index(at, len(table.columns) - 1))
        if not selection.isEmpty():
            flags = QItemSelectionModel.SelectionFlag
            self.grid.setAutoScroll(False)
            self.grid.selectionModel().setCurrentIndex(
                model.index(selection.at(0).top(), current_column), flags.NoUpdate
            )
            self.grid.selectionModel().select(selection, flags.ClearAndSelect)
            self.grid.setAutoScroll(True)
        self._offer_actions()
        self._restoring = False

    def _offer_actions(self) -> None:
        rows = self.selected_rows()
        self._bar.offer(rows[0].actions if len(rows) == 1 else ())

    def _selection_changed(self) -> None:
        if self._restoring:
            return
        self._offer_actions()
        if self.grid.has_actions:
            self.links.height_changed.emit()
        self.links.selection_changed.emit()
        if spans := [row.span for row in self.selected_rows() if row.span]:
            self.links.span_requested.emit(min(span[0] for span in spans), max(span[1] for span in spans))

    def _sort_by(self, column: int) -> None:
        """Ascending, then descending, then the page's own order again."""
        header, state = self.grid.header, self.state()
        again = column == header.sorted_by
        if again and header.descending:
            self._fill(self.model.table, UNSORTED, False, state.selected)
        else:
            self._fill(self.model.table, column, again, state.selected)
        self._scroll_to = 0, state.sideways
        self.links.height_changed.emit()

    def _sort_by_current(self) -> None:
        self._sort_by(max(self.grid.currentIndex().column(), 0))

    def _copy_all(self) -> None:
        QApplication.clipboard().setText(self.model.spreadsheet_text(self.model.rows))

    def _copy_selected(self) -> None:
        QApplication.clipboard().setText(self.model.spreadsheet_text(self.selected_rows() or self.model.rows))

    def _save(self) -> None:
        self.links.save_table_requested.emit(replace(self.model.table, rows=tuple(self.model.rows)))


def _name(table: Table, column: int) -> str:
    """Tells apart columns that share a label."""
    label = table.columns[column].label
    return f"{label}/{sum(other.label == label for other in table.columns[:column])}"


def _identity(row: Row) -> object:
    """What stays the same about a row when its numbers change."""
    if row.key:
        return row.key, row.span, row.cells[:1] if row.cells and isinstance(row.cells[0], str) else ()
    return row.span, row.cells[:1], tuple(cell for cell in row.cells[1:3] if isinstance(cell, str))
