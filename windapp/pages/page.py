"""How a page is declared, and how it is built for one dataset."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Note
from windapp.model.analysis import Analysis
from windapp.model.settings import declaration
from windapp.pages.content import Block
from windapp.pages.speed_unit import in_speed_unit


@dataclass(frozen=True)
class Control:
    """A setting offered beside a page."""

    setting: str
    choices: Callable[[Analysis], Mapping[object, str]] | None = None  # where they depend on the data
    when: Callable[[Analysis], bool] | None = None  # offered only where this holds
    group: str = ""  # heading in the panel
    automatic: Callable[[Analysis], object] | None = None  # the value that None stands for at present


@dataclass(frozen=True)
class PageSpec:
    id: str
    tab: str  # pages that share a tab are its sub-tabs
    title: str
    build: Callable[[Analysis], Iterable[Block]]
    controls: tuple[Control, ...] = ()
    estimators: bool = False  # whether the estimator list matters here
    manual: str = ""  # "file.md#heading" in the docs


@dataclass(frozen=True)
class Field:
    """A control as it stands for one dataset."""

    setting: str
    choices: Mapping[object, str] | None
    group: str
    automatic: object = None


@dataclass(frozen=True, eq=False)
class Page:
    id: str
    title: str
    dataset_id: str
    blocks: tuple[Block, ...]
    fields: tuple[Field, ...] = ()
    lacking: str = ""  # why the page stops short, if it does; also its last note
    provisional: bool = False  # slow results are still to come


def build_page(spec: PageSpec, analysis: Analysis) -> Page:
    """Build a page. Bad or missing input ends it with a note, after the blocks that could be made."""
    blocks: list[Block] = []
    lacking = ""
    try:
        for block in spec.build(analysis):
            if not (isinstance(block, Note) and block in blocks):
                blocks.append(block)
    except WindappError as error:
        lacking = str(error)
        blocks.append(Note(lacking, "info" if isinstance(error, MissingInput) else "error", error.actions))
    fields = tuple(field for control in spec.controls if (field := _field(control, analysis)))
    shown = tuple(in_speed_unit(block, analysis.settings.speed_unit) for block in blocks)
    return Page(spec.id, spec.title, analysis.dataset_id, shown, fields, lacking, analysis.postponed)


def _field(control: Control, analysis: Analysis) -> Field | None:
    try:
        if control.when is not None and not control.when(analysis):
            return None
        choices = control.choices(analysis) if control.choices else declaration(control.setting).choices
    except WindappError:
        return None
    automatic = None
    with suppress(WindappError):
        if control.automatic is not None and getattr(analysis.settings, control.setting) in (None, ()):
            automatic = control.automatic(analysis)
    return Field(control.setting, choices, control.group, automatic)
