"""The yearly energy of the chosen turbine at the hub height."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.notes import Action, Note, warning
from windapp.engine.quality.rules import ICING
from windapp.engine.record.calendar import months
from windapp.engine.site.energy import YEAR_H, annual_mwh, by_sector, by_speed, kept_share
from windapp.engine.site.power_curve import HIGHEST_SPEED_MS, PowerCurve
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.effects import cleaning
from windapp.model.results.record.flag_notes import flag_notes
from windapp.model.results.record.series import WindSeries
from windapp.model.results.record.wording import share_text
from windapp.model.results.site.air import AirDensity, air_density_at, density_through
from windapp.model.results.site.base import calm_rows, sectors_of, warnings_of, year_shares
from windapp.model.results.site.climate import assessed_wind, check_long_enough, climate, year_warnings
from windapp.model.results.site.height import carry_speeds, hub_height_m
from windapp.model.results.site.reference import concurrent, reference_sectors
from windapp.model.results.site.turbines import ADD_CURVE, AUTOMATIC_TURBINE, chosen_turbine
from windapp.model.settings import Settings, declaration

LOSSES = tuple(name for name in Settings.model_fields if name.startswith("loss_"))

_SPEED_NUDGE = 0.03
_AT_RATED = 0.99
_MUCH_HELD = 0.05
_PREDICTION_BIAS = 0.03
_LEAST_DIRECTED = 0.25
_MUCH_ICING = 0.03


class HubWind(NamedTuple):
    """Row for row; a missing speed is 0, and has no share."""

    series: WindSeries
    speed_ms: Floats
    shares: Floats  # of a year
    density_kgm3: Floats | float


class Breakdown(NamedTuple):
    """By month, sector or class of speed."""

    hours: Floats
    mean_ms: Floats
    gross_mwh: Floats
    zero_hours: Floats
    rated_hours: Floats


class Loss(NamedTuple):
    label: str
    share: float
    mwh: float


@dataclass(frozen=True, eq=False)
class Gross:
    turbine: PowerCurve
    hub_height_m: float
    label: str  # of the wind
    mean_ms: float
    air: AirDensity
    density_kgm3: float  # over the year
    gross_mwh: float
    sensitivity: float  # relative change of the yield over that of every speed
    zero_hours: float
    rated_hours: float
    held_share: float  # of the yield, made beyond the curve's last point
    by_speed: Breakdown  # in classes of 1 m/s
    by_month: Breakdown | None
    by_sector: Breakdown | None
    undirected_share: float  # of the time with wind
    notes: tuple[Note, ...]  # every warning from the file to here, and this step's remarks


@dataclass(frozen=True, eq=False)
class Yield(Gross):
    losses: tuple[Loss, ...]
    kept: float  # net over gross

    @property
    def net_mwh(self) -> float:
        return net_of(self.gross_mwh, self.kept)

    @property
    def full_load_hours(self) -> float:
        return self.net_mwh * 1000 / self.turbine.rated_kw

    @property
    def capacity_factor(self) -> float:
        """Net, from 0 to 1."""
        return self.full_load_hours / YEAR_H


def net_of(gross_mwh: float, kept: float) -> float:
    """Losses do not shrink what a becalmed turbine draws."""
    return min(gross_mwh * kept, gross_mwh)


def hub_wind(analysis: Analysis, height_m: float) -> HubWind:
    """Not cached."""
    series = assessed_wind(analysis, height_m)
    density = density_through(analysis, series.times, height_m)
    return HubWind(series, np.nan_to_num(series.speed_ms), year_shares(series), density)


def sensitivity(turbine: PowerCurve, wind: HubWind, gross_mwh: float) -> float:
    low, high = (
        annual_mwh(turbine.power_kw(wind.speed_ms * (1 + nudge), wind.density_kgm3), wind.shares)
        for nudge in (-_SPEED_NUDGE, _SPEED_NUDGE)
    )
    return (high - low) / (2 * _SPEED_NUDGE * abs(gross_mwh)) if gross_mwh else 0.0


@cached
def energy_yield(analysis: Analysis) -> Yield:
    """Raises `MissingInput` without a hub height, or with too little wind to stand for a year."""
    gross = _gross(analysis)
    left_mwh, losses = max(gross.gross_mwh, 0.0), []
    for name in LOSSES:
        share = getattr(analysis.settings, name) / 100
        losses.append(Loss(declaration(name).label, share, left_mwh * share))
        left_mwh -= losses[-1].mwh
    gross = replace(gross, notes=(*_icing_warnings(analysis), *gross.notes))
    return Yield(**vars(gross), losses=tuple(losses), kept=kept_share(loss.share for loss in losses))


@cached
def _gross(analysis: Analysis) -> Gross:
    height_m = hub_height_m(analysis)
    check_long_enough(analysis)
    turbine, wind = chosen_turbine(analysis.settings, height_m), hub_wind(analysis, height_m)
    power_kw = turbine.power_kw(wind.speed_ms, wind.density_kgm3)
    hours = wind.shares * YEAR_H
    full_kw = _AT_RATED * min(turbine.rated_kw, max(turbine.powers_kw))
    terms = (
        hours,
        hours * wind.speed_ms,
        hours * power_kw / 1000,
        hours * (power_kw <= 0),
        hours * (power_kw >= full_kw),
    )
    _, speed_hours, gross_mwh, zero_hours, rated_hours = (float(term.sum()) for term in terms)
    held_mwh = terms[2][turbine.is_held(wind.speed_ms, wind.density_kgm3)].sum()
    held_share = float(held_mwh / gross_mwh) if gross_mwh > 0 else 0.0

    sectors, undirected_share = _by_sector(analysis, wind, terms)
    month = None if wind.series.times is None else months(wind.series.times)
    air = air_density_at(analysis, height_m)
    standby_mwh = -float(np.minimum(terms[2], 0).sum())
    notes = (
        *warnings_of(
            year_warnings(analysis),
            wind.series.notes,
            flag_notes(analysis),
            air.notes,
            _prediction_check(analysis, turbine, height_m),
        ),
        *_choice_notes(analysis, turbine, height_m),
        *_turbine_notes(turbine, height_m, held_share, standby_mwh, gross_mwh),
        *(note for note in year_warnings(analysis) if note.level == "info"),
    )
    return Gross(
        turbine=turbine,
        hub_height_m=height_m,
        label=wind.series.label,
        mean_ms=speed_hours / YEAR_H,
        air=air,
        density_kgm3=float(np.sum(wind.density_kgm3 * wind.shares)),
        gross_mwh=gross_mwh,
        sensitivity=sensitivity(turbine, wind, gross_mwh),
        zero_hours=zero_hours,
        rated_hours=rated_hours,
        held_share=held_share,
        by_speed=_breakdown(by_speed(terms, wind.speed_ms)),
        by_month=None if month is None else _breakdown([np.bincount(month, term, 12) for term in terms]),
        by_sector=sectors,
        undirected_share=undirected_share,
        notes=notes,
    )


def _breakdown(sums: list) -> Breakdown:
    hours, speed_hours, *others = sums
    empty = np.where(hours > 0, 1, np.nan)
    return Breakdown(hours, speed_hours / (hours * empty), *others)


def _by_sector(
    analysis: Analysis, wind: HubWind, terms: tuple[Floats, ...]
) -> tuple[Breakdown | None, float]:
    """With the share of the wind, calms apart, that has no direction."""
    count, directions = analysis.settings.sectors, wind.series.direction_deg
    if analysis.record.table is not None and directions is not None:
        count = np.unique(directions).size
    sector = sectors_of(analysis, wind.series, count)
    if sector is None:
        return None, 1.0
    calm = calm_rows(analysis, wind.series)
    directed = float(wind.shares[sector >= 0].sum() / (wind.shares[~calm].sum() or 1))
    # With most directions missing, sharing out the rest would be invention.
    if directed < _LEAST_DIRECTED:
        return None, 1 - directed
    speed_class = np.where(calm, -1, np.clip(wind.speed_ms, 0, HIGHEST_SPEED_MS).astype(np.int64))
    return _breakdown(by_sector(terms, sector, count, speed_class)), 1 - directed


def _icing_warnings(analysis: Analysis) -> list[Note]:
    """Cleaning takes the iced hours out of the wind, and so would take their loss out of the yield."""
    if analysis.record.table is not None or ICING.id not in (done := cleaning(analysis)).excluded:
        return []
    share, loss_pct = (
        done.excluded[ICING.id].values / done.total.before.size,
        analysis.settings.loss_environment_pct,
    )
    if share < _MUCH_ICING or loss_pct / 100 >= share / 4:
        return []
    text = (
        f"The anemometer was iced for {share:.0%} of the record, but the environment loss is only "
        f"{loss_pct:g}%. If the blades ice too, the net yield is too high."
    )
    return [warning(text)]


def _choice_notes(analysis: Analysis, turbine: PowerCurve, height_m: float) -> list[Note]:
    if analysis.settings.turbine is not None:
        return []
    text = (
        f"{turbine.name} is taken as a usual size for a hub at {height_m:g} m, since no turbine was chosen."
    )
    return [Note(text, actions=(ADD_CURVE,))]


def _turbine_notes(
    turbine: PowerCurve, height_m: float, held_share: float, standby_mwh: float, gross_mwh: float
) -> list[Note]:
    notes = curve_warnings(turbine)
    if blades_strike(turbine, height_m):
        text = (
            f"The blades of {turbine.name}, on a rotor of {turbine.rotor_diameter_m:g} m, would strike the "
            f"ground from a hub at {height_m:g} m. This turbine cannot be built so."
        )
        notes.append(warning(text, AUTOMATIC_TURBINE))
    if turbine.stops_at_ms - turbine.last_speed_ms > 0.5:
        text = (
            f"The power curve ends at {turbine.last_speed_ms:g} m/s, and its last value is held to the "
            f"{'assumed ' * (turbine.cut_out_ms is None)}cut-out at {turbine.stops_at_ms:g} m/s. "
            f"{share_text(held_share).capitalize() if held_share else 'None'} of the yield rests on that."
        )
        notes.append(warning(text) if held_share > _MUCH_HELD else Note(text))
    if gross_mwh <= 0:
        notes.append(warning(f"{turbine.name} makes no energy in this wind. Check the unit of the speeds."))
    elif standby_mwh > 0.01 * gross_mwh:
        notes.append(
            Note(
                f"The yield is after the {standby_mwh * 1000:,.0f} kWh a year "
                "that the turbine draws on standby."
            )
        )
    return notes


def curve_warnings(turbine: PowerCurve) -> list[Note]:
    return [warning(f"Power curve of {turbine.name}: {text}") for text in turbine.warnings]


def blades_strike(turbine: PowerCurve, height_m: float) -> bool:
    return height_m <= (turbine.rotor_diameter_m or 0) / 2


def _prediction_check(analysis: Analysis, turbine: PowerCurve, height_m: float) -> list[Note]:
    """A line can match the mean and the spread and still miss the shape that the power curve feels."""
    correction = climate(analysis).correction
    if correction is None or correction.scaled:
        return []
    ours, theirs = concurrent(analysis).pairs
    sector = reference_sectors(analysis, theirs) if correction.by_sector else None
    predicted_kw, measured_kw = (
        turbine.power_kw(carry_speeds(analysis, speeds, correction.series.height_m, height_m)).mean()
        for speeds in (correction.lines.predict(theirs.speed_ms, sector), ours.speed_ms)
    )
    if measured_kw <= 0 or abs(bias := predicted_kw / measured_kw - 1) < _PREDICTION_BIAS:
        return []
    text = (
        f"Over the concurrent period, the predicted speeds give {abs(bias):.1%} "
        f"{'more' if bias > 0 else 'less'} energy than the measured ones, "
        "and the long-term yield is likely to be out by as much."
    )
    return [warning(text, Action("Scale the measurements instead", {"long_term_record": "scaled"}))]
