"""Every setting, in one flat set of names. The names are stored in project files."""

from collections.abc import Mapping
from functools import cache

from pydantic import ValidationError

from windapp.base.errors import WindappError
from windapp.model.settings.comparison import ComparisonSettings
from windapp.model.settings.declare import Setting
from windapp.model.settings.display import DisplaySettings
from windapp.model.settings.fit import FitSettings
from windapp.model.settings.quality import QualitySettings
from windapp.model.settings.record import RecordSettings
from windapp.model.settings.report import ReportSettings
from windapp.model.settings.site import SiteSettings


class Settings(
    DisplaySettings,
    ReportSettings,
    ComparisonSettings,
    SiteSettings,
    FitSettings,
    QualitySettings,
    RecordSettings,
):
    pass


@cache
def declaration(name: str) -> Setting:
    return next(item for item in Settings.model_fields[name].metadata if isinstance(item, Setting))


def validated(changes: Mapping[str, object]) -> dict[str, object]:
    """`changes` in the settings' own types. Raises `WindappError` for a value outside its declaration."""
    for name in changes:
        if name not in Settings.model_fields:
            raise WindappError(f"There is no setting called “{name}”.")
    try:
        parsed = Settings.model_validate(changes)
    except ValidationError as error:
        problem = error.errors()[0]
        cause = problem["msg"].removeprefix("Value error, ").rstrip(".")
        raise WindappError(f"{declaration(str(problem['loc'][0])).label}: {cause}.") from error
    values = {name: getattr(parsed, name) for name in changes}
    for name, value in values.items():
        for item in value if isinstance(value, tuple) else (value,):
            if item is not None:
                _check(declaration(name), item)
    return values


def _check(setting: Setting, value: object) -> None:
    if setting.choices is not None and value not in setting.choices:
        offered = ", ".join(map(str, setting.choices))
        raise WindappError(f"{setting.label}: “{value}” is not one of {offered}.")
    bounded = isinstance(value, int | float) and setting.low is not None and setting.high is not None
    if bounded and not setting.low <= value <= setting.high:  # type: ignore[operator]
        limits = f"{setting.low:g} to {setting.high:g} {setting.unit}".strip()
        raise WindappError(f"{setting.label} must be from {limits}, not {value:g}.")
