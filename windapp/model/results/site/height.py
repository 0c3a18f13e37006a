"""Carrying the wind to another height."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Action, Note, warning
from windapp.engine.fitting.heights import speeds_at_height
from windapp.engine.site.shear import Profiles, log_law_factor
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import speed_channel
from windapp.model.results.record.clean import clean_values
from windapp.model.results.record.neighbours import nearest_anemometer, times_apart
from windapp.model.results.record.series import WindSeries, calm_threshold_ms
from windapp.model.results.record.wording import movement_text, share_text
from windapp.model.results.site.air import measurement_height_m
from windapp.model.results.site.base import calm_rows, site_wind
from windapp.model.results.site.shear import (
    LEAST_STEPS,
    OTHER_METHODS,
    Grouping,
    groups_of,
    measured_shear,
    shear_by,
)
from windapp.model.settings.site import TERRAINS

ASSUMED_EXPONENT = 1 / 7

# MEASNET asks for measurements at two thirds of the hub height or more.
_LONGEST_RATIO = 1.5
_NOTABLE_CHANGE = 0.01
_USUAL_HUB_HEIGHTS_M = (30.0, 80.0, 100.0, 120.0)


@dataclass(frozen=True, eq=False)
class ShearRule:
    """How this dataset's speeds change with height."""

    method: Literal["power-law", "log-law", "exponent", "roughness", "justus", "assumed"]
    text: str  # such as "a measured exponent of 0.143"
    exponent: float | None = None
    roughness_m: float | None = None
    by: Grouping | None = None
    notes: tuple[Note, ...] = ()

    @property
    def is_measured(self) -> bool:
        return self.method in ("power-law", "log-law")


def hub_height_m(analysis: Analysis) -> float:
    """Raises `MissingInput`, with some heights to choose from, if none is given."""
    if analysis.settings.hub_height_m is not None:
        return analysis.settings.hub_height_m
    raise MissingInput("Enter the turbine's hub height to go on.", *hub_height_actions(analysis))


def hub_height_actions(analysis: Analysis) -> tuple[Action, ...]:
    own_m = min(max(measurement_height_m(analysis), 2), 300)
    heights_m = sorted({own_m, *[height_m for height_m in _USUAL_HUB_HEIGHTS_M if height_m > own_m][:2]})
    return tuple(Action(f"Hub at {height_m:g} m", {"hub_height_m": height_m}) for height_m in heights_m)


@cached
def shear_rule(analysis: Analysis) -> ShearRule:
    settings = analysis.settings
    method = settings.shear_method
    if method in ("automatic", "exponent") and settings.shear_exponent is not None:
        return ShearRule("exponent", f"your exponent of {settings.shear_exponent:g}", settings.shear_exponent)
    if method == "roughness" or (method == "automatic" and settings.roughness_m is not None):
        terrain, roughness_m = TERRAINS[settings.terrain]
        text = f"a roughness length of {settings.roughness_m or roughness_m:g} m"
        text += "" if settings.roughness_m else f" ({terrain.lower()})"
        return ShearRule("roughness", text, roughness_m=settings.roughness_m or roughness_m)
    if method == "justus":
        return ShearRule("justus", "Justus's exponent for each speed")
    if method == "exponent":
        return _assumed("No shear exponent is entered yet.")
    try:
        shear = measured_shear(analysis)
    except MissingInput as lack:
        return _assumed(str(lack), *lack.actions)
    by = None if settings.shear_by == "overall" else settings.shear_by
    grouped = f", by {by}" if by else ""
    if method == "log-law" and shear.roughness_m > 0:
        text = f"a measured roughness length of {shear.roughness_m:.3g} m{grouped}"
        return ShearRule("log-law", text, roughness_m=shear.roughness_m, by=by, notes=shear.notes)
    notes = shear.notes
    if method == "log-law":
        notes += (
            warning("The speed does not grow with height as the log law needs, so the power law is used."),
        )
    text = f"a measured exponent of {shear.exponent:.3f}{grouped}"
    return ShearRule("power-law", text, shear.exponent, by=by, notes=notes)


def _assumed(cause: str, *actions: Action) -> ShearRule:
    text = (
        f"{cause} An exponent of 1/7 is assumed, which suits open, flat land; "
        "woods and towns have 0.25 or more."
    )
    return ShearRule(
        "assumed", "an assumed exponent of 1/7", ASSUMED_EXPONENT, notes=(warning(text, *actions),)
    )


def carry_speeds(analysis: Analysis, speeds_ms: Floats, from_m: float, to_m: float) -> Floats:
    """By the overall rule, without regard to sector, hour or month."""
    rule = shear_rule(analysis)
    if from_m == to_m:
        return speeds_ms
    if rule.exponent is not None:
        return speeds_ms * (to_m / from_m) ** rule.exponent
    if rule.roughness_m is None:
        return speeds_at_height(speeds_ms, from_m, to_m, analysis.settings.calm_threshold_ms)
    if min(from_m, to_m) < 2 * rule.roughness_m:
        raise WindappError(
            f"The log law does not hold at {min(from_m, to_m):g} m with {rule.text}: "
            "that is down among the obstacles.",
            OTHER_METHODS[0],
        )
    return speeds_ms * log_law_factor(from_m, to_m, rule.roughness_m)


def carried(analysis: Analysis, series: WindSeries, height_m: float) -> WindSeries:
    """`series`, which is this dataset's wind, at another height. Not cached."""
    if height_m == series.height_m:
        return series
    rule = shear_rule(analysis)
    notes = [Note(f"Carried from {series.height_m:g} m to {height_m:g} m with {rule.text}."), *rule.notes]
    speed_ms = carry_speeds(analysis, series.speed_ms, series.height_m, height_m)
    if rule.by is not None:
        speed_ms = _by_group(analysis, series, height_m, rule.by, speed_ms, notes)
    notes += _distance_notes(analysis, series.height_m, height_m)
    light_ms = calm_threshold_ms(analysis, series) or 1.0
    calm_factor = carry_speeds(analysis, np.array([light_ms]), series.height_m, height_m)[0] / light_ms
    return replace(
        series,
        label=f"{series.label}, carried to {height_m:g} m",
        speed_ms=speed_ms,
        height_m=height_m,
        notes=(*series.notes, *notes),
        as_reported=False,
        calm_factor=series.calm_factor * float(calm_factor),
    )


def at_height(analysis: Analysis, height_m: float) -> WindSeries:
    """Any dataset's measured wind at a height, by its own shear settings. Not cached."""
    return carried(analysis, site_wind(analysis), height_m)


def _by_group(
    analysis: Analysis,
    series: WindSeries,
    height_m: float,
    by: Grouping,
    overall_ms: Floats,
    notes: list[Note],
) -> Floats:
    """Calms, rows without a group (as under a dead vane) and thin groups keep the overall profile."""
    profiles, group = shear_by(analysis, by), groups_of(analysis, series, by)
    if profiles is None or group is None:
        notes.append(warning(f"{series.label} cannot be divided by {by}, so the overall shear is used."))
        return overall_ms
    factors = np.append(_factors(profiles, shear_rule(analysis), series.height_m, height_m), np.nan)[group]
    moving = np.isfinite(series.speed_ms) & ~calm_rows(analysis, series)
    own = np.isfinite(factors) & moving
    if share := float(np.sum(moving & ~own) / (moving.sum() or 1)):
        text = (
            f"{share_text(share).capitalize()} of the speeds take the overall shear: their {by} is unknown, "
            f"or has under {LEAST_STEPS} time steps of its own."
        )
        notes.append(warning(text) if share > 0.1 else Note(text))
    return np.where(own, series.speed_ms * factors, overall_ms)


def _factors(profiles: Profiles, rule: ShearRule, from_m: float, to_m: float) -> Floats:
    law = profiles.log_law_ms if rule.method == "log-law" else profiles.power_law_ms
    sound = (profiles.counts >= LEAST_STEPS) & (law(from_m) > 0) & (law(to_m) > 0)
    return law(to_m) / np.where(sound, law(from_m), np.nan)


def _distance_notes(analysis: Analysis, from_m: float, to_m: float) -> list[Note]:
    ratio, notes = times_apart(from_m, to_m), _nearer_anemometer(analysis, from_m, to_m)
    if ratio > _LONGEST_RATIO + 1e-9:
        text = (
            f"From {from_m:g} m to {to_m:g} m is a long extrapolation: the heights should be within a factor "
            f"of {_LONGEST_RATIO:g}. An error of 0.05 in the exponent moves "
            f"the speed by {ratio**0.05 - 1:.0%}."
        )
        notes.append(warning(text))
    return notes


def _nearer_anemometer(analysis: Analysis, from_m: float, to_m: float) -> list[Note]:
    """A lidar's top height, which is analysed by default, may be far above the hub."""
    nearer = nearest_anemometer(analysis, to_m, within=times_apart(from_m, to_m) - 1e-9)
    if nearer is None:
        return []
    own, other = (clean_values(analysis, one.name) for one in (speed_channel(analysis), nearer))
    both = np.isfinite(own + other)
    own_ms, other_ms = (
        float(carry_speeds(analysis, values[both], start_m, to_m).mean())
        for values, start_m in ((own, from_m), (other, nearer.height_m or from_m))
    )
    change = other_ms / (own_ms or np.nan) - 1
    text = (
        f"{nearer.name} stands nearer to {to_m:g} m than the anemometer analysed. "
        f"Starting from it {movement_text('the mean there', change)}."
    )
    use = Action(f"Use {nearer.name}", {"channel": nearer.name})
    return [warning(text, use) if abs(change) > _NOTABLE_CHANGE else Note(text, actions=(use,))]
