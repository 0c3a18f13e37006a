"""The list of open datasets, with the speed channels of the one in view."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import QAbstractItemView, QFrame, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from windapp.ui.render.plain import tooltip
from windapp.ui.session import Session
from windapp.ui.widgets import named, plain_label, section_heading

_ID = Qt.ItemDataRole.UserRole


class Browser(QWidget):
    remove_requested = Signal()

    def __init__(self, session: Session, actions: Sequence[QAction]) -> None:
        super().__init__()
        self._session = session
        self.tree = named(QTreeWidget(), "Datasets")
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self.tree.setIndentation(10)
        self.tree.setFrameShape(QFrame.Shape.NoFrame)
        self.tree.setStyleSheet("QTreeView::item { padding: 3px 2px; }")
        self.tree.setItemsExpandable(False)
        self.tree.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.tree.setEditTriggers(QAbstractItemView.EditTrigger.DoubleClicked)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.tree.addActions(list(actions))
        removal = QShortcut(QKeySequence.StandardKey.Delete, self.tree)
        removal.setContext(Qt.ShortcutContext.WidgetShortcut)
        removal.activated.connect(self.remove_requested)
        # Queued, since the answer may rebuild the very item that is signalling.
        self.tree.itemSelectionChanged.connect(self._select, Qt.ConnectionType.QueuedConnection)
        self.tree.itemDelegate().closeEditor.connect(self._rename, Qt.ConnectionType.QueuedConnection)
        self.tree.itemClicked.connect(self._choose_channel)
        self.tree.itemActivated.connect(self._choose_channel)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 8, 2, 4)
        layout.addWidget(section_heading("Datasets"))
        layout.addWidget(self.tree)
        layout.addWidget(plain_label("Drop files here to add them", muted=True, wrap=True))
        session.changed.connect(self._show_datasets)
        self._show_datasets()

    def start_renaming(self) -> None:
        if (item := self._current_item()) is not None:
            self.tree.setFocus()
            self.tree.editItem(item)

    def show_channels(self, channels: Mapping[object, str], chosen: str | None) -> None:
        item = self._current_item()
        if item is None:
            return
        with QSignalBlocker(self.tree):
            if [item.child(row).data(0, _ID) for row in range(item.childCount())] != list(channels):
                item.takeChildren()
                for _ in channels:
                    QTreeWidgetItem(item).setFlags(Qt.ItemFlag.ItemIsEnabled)
            for row, (name, label) in enumerate(channels.items()):
                child = item.child(row)
                child.setData(0, _ID, name)
                child.setText(0, f"{'●' if name == chosen else '○'} {label}")
                child.setToolTip(0, tooltip(f"Analyse {label}"))
            item.setExpanded(True)

    def _items(self) -> list[QTreeWidgetItem]:
        return [self.tree.invisibleRootItem().child(row) for row in range(self.tree.topLevelItemCount())]

    def _current_item(self) -> QTreeWidgetItem | None:
        dataset = self._session.dataset
        return next((item for item in self._items() if dataset and item.data(0, _ID) == dataset.id), None)

    def _show_datasets(self) -> None:
        datasets = self._session.project.datasets
        with QSignalBlocker(self.tree):
            if [item.data(0, _ID) for item in self._items()] != [dataset.id for dataset in datasets]:
                self.tree.clear()
                for dataset in datasets:
                    item = QTreeWidgetItem(self.tree)
                    item.setData(0, _ID, dataset.id)
                    item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            for item, dataset in zip(self._items(), datasets, strict=True):
                item.setText(0, dataset.name)
                item.setToolTip(0, tooltip(f"{dataset.name}\n{dataset.record.credit}".strip()))
                if dataset is not self._session.dataset:
                    item.takeChildren()
                elif not item.isSelected():
                    self.tree.setCurrentItem(item)

    def _select(self) -> None:
        for item in self.tree.selectedItems():
            self._session.select(item.data(0, _ID))
        self._show_datasets()

    def _choose_channel(self, item: QTreeWidgetItem) -> None:
        if item.parent() is not None:
            self._session.change({"channel": item.data(0, _ID)})

    def _rename(self) -> None:
        project = self._session.project
        for item, dataset in zip(self._items(), project.datasets, strict=True):
            name = item.text(0).strip()
            if name and name != dataset.name:
                self._session.edit(
                    f"Rename {dataset.name}", project.with_dataset(replace(dataset, name=name))
                )
                return
        self._show_datasets()
