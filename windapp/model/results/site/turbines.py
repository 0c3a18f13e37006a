"""The turbines that a project can choose from, and the edits that add or choose one."""

import re
from dataclasses import replace
from pathlib import Path

from windapp.base.errors import WindappError
from windapp.base.notes import Action
from windapp.engine.site.power_curve import PowerCurve
from windapp.formats.turbines.bundled import bundled_turbines, source_names, turbine_for
from windapp.formats.turbines.files import SUFFIXES, read_power_curve
from windapp.model.settings import Settings

ADD_CURVE = Action("Add a power curve…", command="add_power_curve")
AUTOMATIC_TURBINE = Action("Take one that suits the hub height", {"turbine": None})


def turbines(settings: Settings) -> dict[str, PowerCurve]:
    """By name: the user's own, then the bundled ones from the smallest up."""
    own = {curve.name: curve for curve in settings.own_turbines}
    return own | {name: curve for name, curve in bundled_turbines().items() if name not in own}


def chosen_turbine(settings: Settings, hub_height_m: float) -> PowerCurve:
    if settings.turbine is None:
        return turbine_for(hub_height_m)
    if settings.turbine not in turbines(settings):
        raise WindappError(
            f"There is no turbine called “{settings.turbine}” in this project.", AUTOMATIC_TURBINE
        )
    return turbines(settings)[settings.turbine]


def adding_turbine(settings: Settings, curve: PowerCurve) -> dict[str, object]:
    """The changes that keep `curve` in the project and choose it. A name that is taken gets a number."""
    known, named, number = turbines(settings), curve, 1
    while known.get(named.name, named) != named:
        number += 1
        named = replace(curve, name=f"{curve.name} ({number})")
    own = settings.own_turbines if named.name in known else (*settings.own_turbines, named)
    return {"own_turbines": own, "turbine": named.name}


def removing_turbine(settings: Settings, name: str) -> dict[str, object]:
    own = tuple(curve for curve in settings.own_turbines if curve.name != name)
    return {"own_turbines": own, "turbine": None if settings.turbine == name else settings.turbine}


def choosing_turbine(settings: Settings, name_or_path: str) -> dict[str, object]:
    """The changes for a power curve file, or for a name, or for words that only one name holds."""
    known = turbines(settings)
    if name_or_path in known:
        return {"turbine": name_or_path}
    if _is_file(name_or_path):
        return adding_turbine(settings, read_power_curve(name_or_path))
    aliases = [*((name, name) for name in known), *source_names().items()]
    wanted = _plain(name_or_path)
    words = [_plain(word) for word in re.split(r"[\s_-]+(?![kM]W\b)", name_or_path, flags=re.IGNORECASE)]
    for matches in (
        lambda alias: _plain(alias) == wanted,
        lambda alias: all(_holds(alias, word) for word in words),
    ):
        found = list(dict.fromkeys(name for alias, name in aliases if wanted and matches(alias)))
        if len(found) == 1:
            return {"turbine": found[0]}
        if found:
            raise WindappError(f"“{name_or_path}” could be any of: {'; '.join(found)}.")
    raise WindappError(
        f"There is no turbine or file called “{name_or_path}”. Give a CSV, .wtg or .pow file, "
        f"or one of: {'; '.join(known)}."
    )


def _is_file(text: str) -> bool:
    try:
        return Path(text).suffix.lower() in SUFFIXES or Path(text).is_file()
    except OSError:
        return False


def _plain(text: str) -> str:
    """Without case, spaces or punctuation, but for a space that keeps two numbers apart."""
    return re.sub(r"(?<!\d) | (?!\d)", "", re.sub(r"[^\w.]+|_", " ", text.casefold()))


def _holds(name: str, word: str) -> bool:
    """A number must be whole: "5MW" is in neither "15 MW" nor "1.5 MW"."""
    before, after = (r"(?<![\d.])" * word[:1].isdigit(), r"(?![\d.])" * word[-1:].isdigit())
    return re.search(before + re.escape(word) + after, _plain(name)) is not None
