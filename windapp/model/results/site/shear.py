"""The shear that a record of several heights shows."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints
from windapp.base.errors import MissingInput
from windapp.base.notes import Action, Note, warning
from windapp.engine.record.calendar import DAY_S, MONTH_NAMES, hours, months
from windapp.engine.sectors import sector_labels
from windapp.engine.site.shear import Profiles, fit_profiles, usable_steps
from windapp.formats.record import Channel
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import speed_channel
from windapp.model.results.record.clean import SHADOW_FREE, clean_values, kept_rows
from windapp.model.results.record.neighbours import anemometers
from windapp.model.results.record.series import WindSeries, measured
from windapp.model.results.record.wording import counted, listed
from windapp.model.results.site.base import sectors_of

Grouping = Literal["sector", "hour", "month"]
GROUPINGS: tuple[Grouping, ...] = ("sector", "hour", "month")
LEAST_STEPS = 30  # for a profile of its own

OTHER_METHODS = (
    Action("Enter an exponent", {"shear_method": "exponent"}, page="height"),
    Action("Choose the terrain", {"shear_method": "roughness"}, page="height"),
    Action("Use Justus", {"shear_method": "justus"}, page="height"),
)

# A height joins the profile only if it is valid for this share of the analysed speeds.
_LEAST_SHARE = 0.5
_GOOD_SHARE = 0.9
_USUAL_EXPONENTS = (0.0, 0.45)
_LEAST_HEIGHT_RATIO = 1.2
_MOST_MISFIT = 0.03


@dataclass(frozen=True, eq=False)
class MeasuredShear:
    channels: tuple[str, ...]  # lowest first
    heights_m: Floats
    profile: Profiles  # of one group
    valid_steps: int  # in which every height is valid
    notes: tuple[Note, ...]

    @property
    def steps(self) -> int:
        return int(self.profile.counts[0])

    @property
    def exponent(self) -> float:
        return float(self.profile.exponent[0])

    @property
    def roughness_m(self) -> float:
        return float(self.profile.roughness_m[0])


def has_heights(analysis: Analysis) -> bool:
    return len({one.height_m for one in anemometers(analysis)}) > 1


def _ticked_channels(analysis: Analysis) -> list[Channel]:
    """Lowest first; none unless they span two heights."""
    ticked = [one for one in anemometers(analysis) if one.name in analysis.settings.shear_channels]
    spans = len({one.height_m for one in ticked}) > 1
    return sorted(ticked, key=lambda one: one.height_m or 0) if spans else []


def _automatic_channels(analysis: Analysis) -> list[Channel]:
    sensors = anemometers(analysis)
    main = speed_channel(analysis)
    measuring = kept_rows(analysis, main.name)
    shares = {
        one.name: (kept_rows(analysis, one.name) & measuring).sum() / measuring.sum() for one in sensors
    }

    def preference(one: Channel) -> tuple[object, ...]:
        # On booms that point the same way, the tower's shadow cancels.
        apart_deg = 180.0
        if one.boom_deg is not None and main.boom_deg is not None:
            apart_deg = abs((one.boom_deg - main.boom_deg + 180) % 360 - 180)
        is_main = one.name == main.name.removesuffix(SHADOW_FREE)
        return (is_main, shares[one.name] >= _GOOD_SHARE, -apart_deg, shares[one.name])

    working = sorted((one for one in sensors if shares[one.name] >= _LEAST_SHARE), key=preference)
    best = {one.height_m or 0: one for one in working}
    return [best[height_m] for height_m in sorted(best)]


def _speeds(analysis: Analysis, names: tuple[str, ...]) -> tuple[list[Floats], Bools]:
    speeds = [clean_values(analysis, name) for name in names]
    return speeds, usable_steps(speeds, analysis.settings.shear_least_speed_ms)


@cached
def measured_shear(analysis: Analysis) -> MeasuredShear:
    if not has_heights(analysis):
        raise MissingInput(f"Shear needs two heights, and {analysis.name} has one.", *OTHER_METHODS)
    analysed = np.count_nonzero(np.isfinite(measured(analysis).speed_ms))
    ticked = _ticked_channels(analysis)
    sensors = ticked or _automatic_channels(analysis)
    if len(sensors) < 2:
        raise MissingInput(
            "Shear needs two heights that are valid together for half the record.", *OTHER_METHODS
        )
    notes = []
    if analysis.settings.shear_channels and not ticked:
        notes.append(Note("Until anemometers at two heights are ticked, they are chosen automatically."))
    names, heights_m = tuple(one.name for one in sensors), np.array([one.height_m for one in sensors])
    speeds, usable = _speeds(analysis, names)
    profile = fit_profiles(heights_m, speeds, usable)
    steps = int(profile.counts[0])
    if steps < LEAST_STEPS:
        raise MissingInput(
            f"Shear needs {LEAST_STEPS} time steps in which {listed(names)} are all valid and above "
            f"{analysis.settings.shear_least_speed_ms:g} m/s, and there are {steps}.",
            *OTHER_METHODS,
        )
    notes += _doubts(names, heights_m, profile)
    if steps < analysed / 4:
        notes.append(
            warning(
                f"The shear rests on {counted(steps, 'time step')}, {steps / analysed:.0%} of the record."
            )
        )
    valid_steps = int(np.count_nonzero(usable_steps(speeds, -np.inf)))
    return MeasuredShear(names, heights_m, profile, valid_steps, tuple(notes))


def _doubts(names: tuple[str, ...], heights_m: Floats, profile: Profiles) -> list[Note]:
    exponent, notes = profile.exponent[0], []
    if not _USUAL_EXPONENTS[0] <= exponent <= _USUAL_EXPONENTS[1]:
        text = (
            f"The measured shear exponent of {exponent:.3f} is outside the usual 0 to 0.45. "
            f"Check the heights and units of {listed(names)}."
        )
        notes.append(warning(text, Action("Check the channels", command="edit_channels")))
    if heights_m[-1] / heights_m[0] < _LEAST_HEIGHT_RATIO:
        error = 0.01 / np.log(heights_m[-1] / heights_m[0])
        notes.append(
            warning(
                f"The shear is measured from only {heights_m[0]:g} to {heights_m[-1]:g} m, "
                f"so an error of 1% in one anemometer moves the exponent by {error:.2f}."
            )
        )
    misfit = profile.means_ms[0] / profile.power_law_ms(heights_m) - 1
    if abs(misfit[worst := np.abs(misfit).argmax()]) > _MOST_MISFIT:
        text = (
            f"The shear is uncertain: {names[worst]} reads {abs(misfit[worst]):.1%} "
            f"{'above' if misfit[worst] > 0 else 'below'} the fitted profile. "
            "Check its height and calibration, or leave it out."
        )
        notes.append(warning(text, Action("See the profile", page="height")))
    return notes


def group_labels(analysis: Analysis, by: Grouping) -> tuple[str, ...]:
    if by == "sector":
        return sector_labels(analysis.settings.sectors)
    return MONTH_NAMES if by == "month" else tuple(f"{hour:02}:00" for hour in range(24))


def groups_of(analysis: Analysis, series: WindSeries, by: Grouping) -> Ints | None:
    """The group of each row, or -1; None if the series cannot be divided so."""
    if by == "sector":
        return sectors_of(analysis, series, analysis.settings.sectors)
    if series.times is None or (by == "hour" and (series.step_s or DAY_S) >= DAY_S):
        return None
    return months(series.times) if by == "month" else hours(series.times)


@cached
def shear_by(analysis: Analysis, by: Grouping) -> Profiles | None:
    """A profile for each of `group_labels`; None if the record lacks the directions or times."""
    shear = measured_shear(analysis)
    group = groups_of(analysis, measured(analysis), by)
    if group is None:
        return None
    return fit_profiles(
        shear.heights_m, *_speeds(analysis, shear.channels), group, len(group_labels(analysis, by))
    )
