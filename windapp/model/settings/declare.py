"""How a setting is declared. Panels, validation, `--help` and the report are made from this."""

from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import BaseModel, ConfigDict


@dataclass(frozen=True, eq=False)
class Setting:
    """Annotates a field: `width_ms: Annotated[float, Setting("Class width", ...)] = 1.0`.

    The field's type picks the editor: bool, a check box; a number, a spin box; `choices`, a list to pick
    from, or to tick if the type is a tuple; date; str or tuple[float, ...], a line of text.
    """

    label: str
    help: str
    unit: str = ""
    low: float | None = None
    high: float | None = None
    step: float = 1.0
    digits: int = 0
    choices: Mapping[object, str] | None = None  # value -> label
    suggestions: tuple[str, ...] = ()  # for text that the user may also type
    automatic: str = "Automatic"  # what None is called
    per_dataset: bool = False  # else the whole project shares it


class SettingGroup(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
