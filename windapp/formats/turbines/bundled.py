"""The power curves that ship with the app."""

import json
from functools import cache

from windapp.base.paths import RESOURCES
from windapp.engine.site.power_curve import PowerCurve

FILE = RESOURCES / "turbines" / "turbines.json"


@cache
def _entries() -> list[dict]:
    return json.loads(FILE.read_text(encoding="utf-8"))


@cache
def bundled_turbines() -> dict[str, PowerCurve]:
    """By name, from the smallest to the largest."""
    return {entry["curve"]["name"]: _curve(entry["curve"]) for entry in _entries()}


def _curve(fields: dict) -> PowerCurve:
    tuples: dict = {key: tuple(value) for key, value in fields.items() if isinstance(value, list)}
    return PowerCurve(**fields | tuples)


def source_names() -> dict[str, str]:
    """The names that the curves have in their source, with ours for each."""
    return {entry["id"]: entry["curve"]["name"] for entry in _entries()}


def turbine_for(hub_height_m: float) -> PowerCurve:
    """A turbine of the size that usually stands on such a tower."""
    usual = [entry for entry in _entries() if entry.get("default_from_m", float("inf")) <= hub_height_m]
    return bundled_turbines()[max(usual, key=lambda entry: entry["default_from_m"])["curve"]["name"]]
