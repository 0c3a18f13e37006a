"""Power curve files: CSV, WAsP's .wtg and WindPower's .pow."""

import math
import re
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from windapp.base.errors import WindappError
from windapp.engine.site.air import STANDARD_DENSITY_KGM3
from windapp.engine.site.power_curve import PowerCurve
from windapp.formats.turbines.points import Draft, finished
from windapp.formats.turbines.text import draft_from_text

SUFFIXES = (".csv", ".txt", ".wtg", ".pow")

_MOST_BYTES = 5 * 1024**2
_POW_SPEEDS = 30


def read_power_curve(path: str | Path) -> PowerCurve:
    path = Path(path)
    try:
        draft = _draft(path)
        draft.source = path.name
        return finished(draft)
    except OSError as error:
        raise WindappError(f"{path.name} cannot be read: {error.strerror or error}.") from error
    except WindappError as error:
        raise WindappError(f"{path.name}: {error}") from error


def _draft(path: Path) -> Draft:
    with path.open("rb") as file:
        data = file.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise WindappError("The file is too large to be a power curve.")
    text, name = _decoded(data), path.stem.replace("_", " ")
    if "\0" in text:
        raise WindappError(
            "This is not a CSV, .wtg or .pow file. From a workbook, paste the two columns instead."
        )
    if path.suffix.lower() == ".wtg" or text.lstrip().startswith("<"):
        return _wtg(text, name)
    return _pow(text, name) if path.suffix.lower() == ".pow" else _csv(text, name, path)


def _decoded(data: bytes) -> str:
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _number(text: str | None, what: str) -> float:
    try:
        number = float((text or "").replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise WindappError(f"{what} should be a number, not “{(text or '')[:40]}”.")
    return number


def _optional(text: str | None, what: str) -> float | None:
    """These formats write zero, or nothing, for what is not known."""
    return (_number(text, what) or None) if text and text.strip() else None


def _csv(text: str, name: str, path: Path) -> Draft:
    """NREL's curves keep the rating, the diameter and the cut-out in a .yaml file of the same name."""
    draft, beside = draft_from_text(text, name), path.with_suffix(".yaml")
    if beside.is_file() and beside.stat().st_size <= _MOST_BYTES:
        stated = dict(
            re.findall(r"^(\w+): *(\d+(?:\.\d+)?) *(?:#|\r?$)", _decoded(beside.read_bytes()), re.M)
        )
        draft.rated_kw, draft.rotor_diameter_m, draft.cut_out_ms, draft.hub_height_m = (
            _optional(stated.get(key), key)
            for key in ("rated_power", "rotor_diameter", "cut_out_wind_speed", "hub_height")
        )
    return draft


def _wtg(text: str, name: str) -> Draft:
    from defusedxml import ElementTree

    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ParseError, ValueError) as error:
        raise WindappError(f"The XML cannot be read ({error}).") from error
    tables = root.findall(".//PerformanceTable")
    if not tables:
        raise WindappError("There is no PerformanceTable, so this is not a WAsP turbine file.")

    def density(table: Element) -> float:
        return _optional(table.get("AirDensity"), "AirDensity") or STANDARD_DENSITY_KGM3

    table = min(tables, key=lambda table: abs(density(table) - STANDARD_DENSITY_KGM3))
    modes = sum(density(other) == density(table) for other in tables)
    strategy = table.find("StartStopStrategy")
    return Draft(
        name=(root.get("Description") or "").strip() or name,
        points=[
            (_number(point.get("WindSpeed"), "WindSpeed"), _number(point.get("PowerOutput"), "PowerOutput"))
            for point in table.iter("DataPoint")
        ],
        power_unit="W",
        rotor_diameter_m=_optional(root.get("RotorDiameter"), "RotorDiameter"),
        cut_out_ms=None
        if strategy is None
        else _optional(strategy.get("HighSpeedCutOut"), "HighSpeedCutOut"),
        density_kgm3=density(table),
        hub_height_m=_optional(root.findtext("SuggestedHeights/Height"), "Height"),
        warnings=[f"The file holds {modes} operating modes, and the first is used."] if modes > 1 else [],
    )


def _pow(text: str, name: str) -> Draft:
    """A value a line: name, diameter, one unused, cut-out, cut-in, then kW at 1 to 30 m/s, then a remark."""
    values = [line.strip().strip('"').strip() for line in text.splitlines()]
    if len(values) < 5 + _POW_SPEEDS:
        raise WindappError(
            f"A .pow file has at least {5 + _POW_SPEEDS} lines, and this one has {len(values)}."
        )
    return Draft(
        name=values[0] or name,
        points=[
            (speed, _number(values[4 + speed], f"Line {5 + speed}")) for speed in range(1, _POW_SPEEDS + 1)
        ],
        power_unit="kW",
        rotor_diameter_m=_optional(values[1], "Line 2, the rotor diameter,"),
        cut_out_ms=_optional(values[3], "Line 4, the cut-out speed,"),
    )
