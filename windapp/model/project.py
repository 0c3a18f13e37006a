"""The user's work, as immutable snapshots. Every edit gives a new `Project`."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from windapp.base.errors import WindappError
from windapp.formats.record import Record
from windapp.model.settings import Settings, declaration, validated


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """One site's record, with the settings that are its own."""

    name: str
    record: Record
    settings: Mapping[str, object] = field(default_factory=dict)
    id: str = field(default_factory=lambda: uuid.uuid4().hex)

    @classmethod
    def of(cls, record: Record) -> Self:
        return cls(record.site.name or "Untitled", record)

    def __repr__(self) -> str:
        return f"<Dataset {self.name!r}: {self.record.format}, {self.record.rows_as_read} rows>"


@dataclass(frozen=True, eq=False)
class Project:
    datasets: tuple[Dataset, ...] = ()
    settings: Mapping[str, object] = field(default_factory=dict)  # shared by all datasets
    selected_id: str | None = None

    @property
    def current(self) -> Dataset | None:
        """The dataset in view."""
        return self.find(self.selected_id) or next(iter(self.datasets), None)

    def selecting(self, dataset_id: str) -> Self:
        return replace(self, selected_id=dataset_id)

    def sites(self) -> tuple[Dataset, ...]:
        """The datasets that are assessed, leaving out those that only serve as a reference."""
        references = {dataset.settings.get("reference") for dataset in self.datasets}
        return tuple(dataset for dataset in self.datasets if dataset.id not in references) or self.datasets

    def find(self, dataset_id: str | None) -> Dataset | None:
        return next((dataset for dataset in self.datasets if dataset.id == dataset_id), None)

    def dataset(self, dataset_id: str) -> Dataset:
        dataset = self.find(dataset_id)
        if dataset is None:
            raise WindappError("That dataset is no longer open.")
        return dataset

    def settings_of(self, dataset_id: str | None) -> Settings:
        own = self.dataset(dataset_id).settings if dataset_id else {}
        return Settings().model_copy(update={**self.settings, **own})

    def with_dataset(self, dataset: Dataset) -> Self:
        """Add `dataset`, or replace the one with its id. A name that is taken gets a number."""
        taken = {other.name for other in self.datasets if other.id != dataset.id}
        name, number = dataset.name, 1
        while name in taken:
            number += 1
            name = f"{dataset.name} ({number})"
        named = replace(dataset, name=name)
        if self.find(dataset.id) is None:
            return replace(self, datasets=(*self.datasets, named))
        return replace(self, datasets=tuple(named if old.id == named.id else old for old in self.datasets))

    def without_dataset(self, dataset_id: str) -> Self:
        project = replace(self, datasets=tuple(old for old in self.datasets if old.id != dataset_id))
        for dataset in project.datasets:
            if dataset.settings.get("reference") == dataset_id:
                project = project.with_settings(dataset.id, {"reference": None})
        return project

    def with_settings(self, dataset_id: str | None, changes: Mapping[str, object]) -> Self:
        """Each change goes to the dataset or to the whole project, as its declaration says."""
        values = validated(changes)
        own = {name: value for name, value in values.items() if declaration(name).per_dataset}
        shared = {name: value for name, value in values.items() if name not in own}
        project = replace(self, settings={**self.settings, **shared})
        if not own:
            return project
        dataset = self.dataset(dataset_id or "")
        return project.with_dataset(replace(dataset, settings={**dataset.settings, **own}))
