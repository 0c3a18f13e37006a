"""From the points of a power curve, as a file or a person gives them, to a checked `PowerCurve`."""

import re
from dataclasses import dataclass, field

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import WindappError
from windapp.engine.site.air import STANDARD_DENSITY_KGM3
from windapp.engine.site.power_curve import PowerCurve, peak_power_coefficient

KW_IN = {"W": 0.001, "kW": 1.0, "MW": 1000.0}

_LARGEST_TURBINE_KW = 40_000
_BETZ_LIMIT = 16 / 27
_POOREST_ROTOR = 0.05
_RATING = re.compile(r"(\d+(?:[.,]\d+)?)[ _]*([kM]W)(?![a-z])", re.IGNORECASE)


@dataclass
class Draft:
    name: str
    points: list[tuple[float, float]]  # speed [m/s] and power
    power_unit: str | None = None  # a key of KW_IN; None where it is not stated
    rated_kw: float | None = None
    rotor_diameter_m: float | None = None
    cut_out_ms: float | None = None
    density_kgm3: float = STANDARD_DENSITY_KGM3
    hub_height_m: float | None = None
    source: str = ""
    warnings: list[str] = field(default_factory=list)


def finished(draft: Draft) -> PowerCurve:
    """Puts right what has one plain reading, with a warning that stays with the curve. Refuses the rest."""
    if len(draft.points) < 3:
        raise WindappError("A power curve needs at least three lines, each with a wind speed and its power.")
    warnings = list(draft.warnings)
    speeds, powers = np.array(_in_order(draft.points, warnings)).T
    powers = powers * KW_IN[_power_unit(draft, speeds, powers, warnings)]
    peak_kw, named_kw = float(powers.max()), _rating_in(draft.name)
    rated_kw = draft.rated_kw or (named_kw if named_kw and _is_near(named_kw, peak_kw) else peak_kw)
    if peak_kw > 0:
        warnings += _doubts(speeds, powers, rated_kw, draft.rotor_diameter_m)
    return PowerCurve(
        name=" ".join(draft.name.split()),
        speeds_ms=tuple(speeds.tolist()),
        powers_kw=tuple(powers.round(9).tolist()),
        rated_kw=rated_kw,
        rotor_diameter_m=draft.rotor_diameter_m,
        cut_out_ms=draft.cut_out_ms,
        density_kgm3=draft.density_kgm3,
        hub_height_m=draft.hub_height_m,
        source=draft.source,
        warnings=tuple(warnings),
    )


def _in_order(points: list[tuple[float, float]], warnings: list[str]) -> list[tuple[float, float]]:
    ordered = sorted(points, key=lambda point: point[0])
    if ordered != points:
        warnings.append("The speeds were out of order, and have been sorted. Check them for a typing error.")
    kept = [ordered[0]]
    for speed, power in ordered[1:]:
        if speed > kept[-1][0]:
            kept.append((speed, power))
        elif power != kept[-1][1] and 0 in (power, kept[-1][1]):
            kept.append((speed + 1e-6, power))  # a step, at the cut-in or the cut-out
        elif power != kept[-1][1]:
            raise WindappError(
                f"The speed {speed:g} m/s comes twice, with the powers {kept[-1][1]:g} and {power:g}. "
                "Give one curve, with the speed first and then the power."
            )
    return kept


def _rating_in(name: str) -> float | None:
    found = _RATING.search(name)
    return float(found[1].replace(",", ".")) * (1 if found[2].lower() == "kw" else 1000) if found else None


def _is_near(rated_kw: float, peak_kw: float) -> bool:
    """Small turbines are rated at 11 m/s, and may peak far above that."""
    return 0.8 <= peak_kw / rated_kw <= 2


def _power_unit(draft: Draft, speeds: Floats, powers: Floats, warnings: list[str]) -> str:
    """The stated unit, unless the turbine's size rules it out."""
    peak, diameter_m = powers.max(), draft.rotor_diameter_m
    rated_kw = draft.rated_kw or _rating_in(draft.name)

    def suits(unit: str) -> bool:
        factor = KW_IN[unit]
        if peak * factor > _LARGEST_TURBINE_KW:
            return False
        if diameter_m:
            return _POOREST_ROTOR / 5 < peak_power_coefficient(speeds, powers * factor, diameter_m) < 5
        return not rated_kw or 0.5 < peak * factor / rated_kw < 2.5

    expected = draft.power_unit or "kW"
    possible = expected if peak * KW_IN[expected] <= _LARGEST_TURBINE_KW else "W"
    unit = next(filter(suits, (expected, "kW", "W", "MW")), possible)
    peak_text = f"which makes the highest {peak * KW_IN[unit]:,.6g} kW"
    if unit != expected:
        warnings.append(
            f"The power cannot be in {expected} for this turbine, and was read as {unit}, {peak_text}."
        )
    elif not (draft.power_unit or ((diameter_m or rated_kw) and suits(unit))):
        warnings.append(f"The power has no unit, and was read as kW, {peak_text}.")
    return unit


def _doubts(speeds: Floats, powers: Floats, rated_kw: float, diameter_m: float | None) -> list[str]:
    doubts, peak_kw = [], powers.max()
    if not _is_near(rated_kw, peak_kw):
        doubts.append(
            f"The curve peaks at {peak_kw:,.6g} kW, far from the rated power of {rated_kw:,.6g} kW."
        )
    if diameter_m:
        share = peak_power_coefficient(speeds, powers, diameter_m)
        if not _POOREST_ROTOR <= share <= _BETZ_LIMIT:
            doubts.append(
                f"The curve takes up to {share:.0%} of the wind's power through a rotor of {diameter_m:g} m. "
                "Real turbines take 20 to 50%, and none can pass 59%: check the units and the diameter."
            )
    # A dip that the curve recovers from; falling for good is stall or storm control.
    ridge = np.minimum(np.maximum.accumulate(powers), np.maximum.accumulate(powers[::-1])[::-1])
    if (ridge - powers).max() > peak_kw / 4:
        doubts.append(
            f"The power dips sharply at {speeds[(ridge - powers).argmax()]:g} m/s. Check the points there."
        )
    half_power_ms = speeds[np.argmax(powers >= peak_kw / 2)]
    if not 4 <= half_power_ms <= 16:
        doubts.append(
            f"The curve reaches half its power at {half_power_ms:g} m/s, where 6 to 12 m/s is usual. "
            "Check the columns and the unit of the speeds."
        )
    return doubts
