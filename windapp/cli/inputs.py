"""From a command's files and flags to a project."""

from argparse import Namespace
from pathlib import Path

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.opening import read_record, read_records
from windapp.formats.options import ReadOptions
from windapp.model.analysis import Analysis
from windapp.model.project import Dataset, Project
from windapp.model.results.record.channels import channels_of, speed_channel
from windapp.model.results.record.clean import SHADOW_FREE, shadow_free_pairs
from windapp.model.results.site.turbines import choosing_turbine
from windapp.model.settings.record import ChannelEdit
from windapp.model.storage.suffix import is_project

_SPEED_KINDS = (Kind.SPEED, Kind.SPEED_STD, Kind.GUST, Kind.SPEED_MIN)
# Flags whose value is that of the setting with their `dest` as its name.
_SETTING_FLAGS = (
    "methods",
    "subsets",
    "compare_by",
    "calms",
    "air_density_kgm3",
    "hub_height_m",
    "automatic_flags",
)


def load(flags: Namespace, *, several_sites: bool = False) -> tuple[Project, list[str]]:
    """The project with the flags applied, and the ids of the datasets that the command is about."""
    stored = any(map(is_project, flags.files))
    project = _open_project(flags.files) if stored else _read_records(flags, several_sites)
    if flags.dataset is not None:
        chosen = [_named(project, flags.dataset)]
    else:
        chosen = list(project.sites()) if several_sites else [project.current or project.datasets[0]]
    ids = [dataset.id for dataset in chosen]
    for dataset_id in ids:
        if flags.channel is not None and (stored or flags.channel.endswith(SHADOW_FREE)):
            project = _choosing_channel(project, dataset_id, flags.channel)
        if stored:
            project = _corrected(project, dataset_id, flags)

    changes = {name: value for name in _SETTING_FLAGS if (value := getattr(flags, name, None)) is not None}
    if "air_density_kgm3" in changes:
        changes["air_density_source"] = "constant"
    if getattr(flags, "turbine", None):
        changes |= choosing_turbine(project.settings_of(None), flags.turbine)
    if getattr(flags, "reference", None):
        reference = _reference(flags.reference)
        project = project.with_dataset(reference)
        changes["reference"] = reference.id
        if flags.automatic_flags is False:
            project = project.with_settings(reference.id, {"automatic_flags": False})
    for dataset_id in ids:
        project = project.with_settings(dataset_id, changes)
    return project, ids


def load_one(flags: Namespace) -> Analysis:
    project, ids = load(flags)
    return Analysis(project, ids[0])


def _read_records(flags: Namespace, several_sites: bool) -> Project:
    options = ReadOptions(
        channel=flags.channel and flags.channel.removesuffix(SHADOW_FREE),
        unit=flags.unit,
        height_m=flags.height,
        date_order=flags.date_order,
        station=flags.station,
    )
    project = Project()
    for record in (
        read_records(flags.files, options) if several_sites else [read_record(flags.files, options)]
    ):
        project = project.with_dataset(Dataset.of(record))
    return project


def _open_project(files: list[str]) -> Project:
    from windapp.model.storage.project_file import load_project

    if len(files) > 1:
        raise WindappError("A project is opened alone: give either one .windapp file, or records.")
    project = load_project(Path(files[0]))
    if not project.datasets:
        raise WindappError(f"{files[0]} holds no dataset.")
    return project


def _reference(source: str) -> Dataset:
    if is_project(source):
        project = _open_project([source])
        stored = project.current or project.datasets[0]
        return Dataset(stored.name, stored.record, {**stored.settings, "reference": None})
    return Dataset.of(read_record([source]))


def _named(project: Project, name: str) -> Dataset:
    for dataset in project.datasets:
        if dataset.name == name:
            return dataset
    raise WindappError(
        f"No dataset is called “{name}”. There are: {', '.join(d.name for d in project.datasets)}."
    )


def _choosing_channel(project: Project, dataset_id: str, name: str) -> Project:
    analysis = Analysis(project, dataset_id)
    offered = dict.fromkeys(
        [*(one.name for one in channels_of(analysis, Kind.SPEED)), *shadow_free_pairs(analysis)]
    )
    if name not in offered:
        raise WindappError(f"{analysis.name} has no speed channel “{name}”. It has: {', '.join(offered)}.")
    return project.with_settings(dataset_id, {"channel": name})


def _corrected(project: Project, dataset_id: str, flags: Namespace) -> Project:
    """A project's files were read long ago, so the reading flags become corrections to its channels."""
    dataset = project.dataset(dataset_id)
    if flags.date_order or flags.station:
        raise WindappError("--date-order and --station apply when files are read, not to a project.")
    if flags.unit is None and flags.height is None:
        return project
    if dataset.record.table is not None:
        raise WindappError(
            f"--unit and --height cannot change the frequency table of {dataset.name} in a project."
        )
    main = speed_channel(Analysis(project, dataset_id)).name.removesuffix(SHADOW_FREE)
    edits = {edit.name: edit for edit in project.settings_of(dataset_id).channel_edits}
    for channel in dataset.record.channels:
        edit = edits.get(channel.name, ChannelEdit(name=channel.name))
        if flags.unit is not None and (edit.kind or channel.kind) in _SPEED_KINDS:
            edit = edits[channel.name] = edit.model_copy(update={"unit": flags.unit})
        if flags.height is not None and channel.name == main:
            edits[channel.name] = edit.model_copy(update={"height_m": flags.height})
    return project.with_settings(dataset_id, {"channel_edits": tuple(edits.values())})
