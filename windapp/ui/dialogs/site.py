"""Editing a site's name, position, elevation and clock."""

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from windapp.base.errors import WindappError
from windapp.model.project import Dataset
from windapp.model.settings import Settings, validated
from windapp.ui.dialogs.checked import CheckedDialog
from windapp.ui.panel.editors import OptionalNumber, editor_for
from windapp.ui.widgets import plain_label

_SETTINGS = ("latitude", "longitude", "elevation_m", "time_offset_h")


class SiteDialog(CheckedDialog):
    def __init__(self, dataset: Dataset, settings: Settings, parent: QWidget | None = None) -> None:
        super().__init__("Edit site", parent)
        self.setMinimumWidth(400)
        self.name = dataset.name
        self.changes: dict[str, object] = {}
        self.name_field = QLineEdit(dataset.name)
        self.editors = {name: editor_for(name) for name in _SETTINGS}
        site = dataset.record.site
        form = QFormLayout()
        form.addRow("Name", self.name_field)
        for name, editor in self.editors.items():
            editor.show_value(getattr(settings, name))
            if isinstance(editor, OptionalNumber):
                read = getattr(site, name)
                editor.line.setPlaceholderText("Not in the file" if read is None else f"{read:g}, as read")
            form.addRow(editor.label, editor)
        zone = "on the file's own clock" if site.utc_offset_h is None else f"in UTC{site.utc_offset_h:+g}"
        self.body.addLayout(form)
        self.body.addWidget(
            plain_label(f"The times were read {zone}. The offset is added to them.", muted=True, wrap=True)
        )

    def collect(self) -> None:
        self.name = self.name_field.text().strip()
        if not self.name:
            raise WindappError("The site needs a name.")
        self.changes = validated({name: editor.value() for name, editor in self.editors.items()})
