"""Edits that need a dialog or a file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from windapp.base.notes import Note, merged, warning
from windapp.ui import prompts
from windapp.ui.flows.flow import IMPORT_LANE, Flow


class Editing(Flow):
    def remove_dataset(self) -> None:
        self.session.edit(
            f"Remove {self.dataset.name}", self.session.project.without_dataset(self.dataset.id)
        )

    def choose_speed_unit(self, unit: str) -> None:
        self.preferences.set("speed_unit", unit)
        if (
            self.session.dataset is None
            and not self.session.history.undo_name
            and not self.session.history.redo_name
        ):
            self.session.start(self.session.project.with_settings(None, {"speed_unit": unit}))
        else:
            self.session.change({"speed_unit": unit})

    def edit_site(self) -> None:
        from windapp.ui.dialogs.site import SiteDialog

        dataset_id = self.dataset.id

        def accepted() -> None:
            project = self.session.project.with_settings(dataset_id, dialog.changes)
            renamed = replace(project.dataset(dataset_id), name=dialog.name)
            self.session.edit("Edit site", project.with_dataset(renamed))

        dialog = SiteDialog(self.dataset, self.session.settings, self.window)
        self.ask(dialog, accepted)

    def edit_channels(self) -> None:
        from windapp.ui.dialogs.channels import ChannelsDialog

        dataset_id = self.dataset.id
        dialog = ChannelsDialog(self.dataset.record, self.session.settings.channel_edits, self.window)
        self.ask(
            dialog, lambda: self.session.change({"channel_edits": dialog.edits}, "Edit channels", dataset_id)
        )

    def add_power_curve(self) -> None:
        from windapp.model.results.site.turbines import adding_turbine
        from windapp.ui.dialogs.power_curve import PowerCurveDialog

        def accepted() -> None:
            assert dialog.curve is not None
            self.session.change(adding_turbine(self.session.settings, dialog.curve), "Add a power curve")

        dialog = PowerCurveDialog(self.window)
        self.ask(dialog, accepted)

    def flag_typed_span(self) -> None:
        """The keyboard's way to what dragging does."""
        from windapp.model.results.record.channels import times

        stamps = times(self.analysis())
        assert stamps is not None
        main = self.session.settings.channel or self.dataset.record.main
        self.flag_span([main] if main else [], stamps[0].item(), stamps[-1].item())

    def flag_span(self, channels: Sequence[str], start: datetime, stop: datetime) -> None:
        from windapp.model.results.record.flag_files import flag_span
        from windapp.ui.dialogs.flag import FlagDialog

        dataset_id = self.dataset.id

        def accepted() -> None:
            span = dialog.span()
            self.session.change(flag_span(self.analysis(dataset_id), *span), "Flag a span", dataset_id)

        offered = [channel.name for channel in self.dataset.record.channels]
        dialog = FlagDialog(offered, channels, start, stop, self.window)
        self.ask(dialog, accepted)

    def import_flags(self) -> None:
        for path in prompts.files_to_open(
            self.window, "Import flags", "Flag lists (*.csv *.txt);;All files (*)"
        )[:1]:
            self._read_flags(path)

    def _read_flags(self, path: Path) -> None:
        from windapp.model.results.record.flag_files import import_flags

        dataset_id, before = self.dataset.id, self.session.settings.user_flags

        def read(result: tuple[Mapping[str, object], Sequence[Note]]) -> None:
            changes, notes = result
            project = self.session.project
            if project.find(dataset_id) is None or project.settings_of(dataset_id).user_flags != before:
                self.messages.tell(
                    "edit", warning("The flags changed while the list was read. Import it again.")
                )
                return
            self.session.change(changes, "Import flags", dataset_id)
            if notes:
                self.messages.tell("edit", merged(notes))

        work, failed = partial(import_flags, self.analysis(), path), partial(self.messages.tell, "edit")
        self.jobs.start(IMPORT_LANE, f"Reading {path.name}", work, read, failed, supersede=False)
