"""The air density of a dataset: measured, from its elevation, standard or constant."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from windapp.base.arrays import Floats, Times
from windapp.base.notes import Action, Note, warning
from windapp.base.units import Kind
from windapp.engine.record.calendar import MONTH_DAYS, MONTH_NAMES, monthly_means, months
from windapp.engine.site import air
from windapp.formats.record import DEFAULT_HEIGHT_M
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import site, speed_channel, times
from windapp.model.results.record.clean import clean_values
from windapp.model.results.record.wording import listed
from windapp.model.results.site.weather import GIVE_ELEVATION, Sensor, credible_sensor, pressure_beside

Method = Literal["measured", "elevation", "standard", "constant"]


@dataclass(frozen=True, eq=False)
class AirDensity:
    mean_kgm3: float
    source: str  # a few words to follow the number: "measured, at 80 m", "standard"
    method: Method
    height_m: float
    detail: str  # a sentence on how it was found
    notes: tuple[Note, ...] = ()
    by_month_kgm3: Floats | None = None  # NaN for a month without readings


@dataclass(frozen=True, eq=False)
class _Air:
    """The air at one height, from which that at any other follows."""

    method: Method
    detail: str
    mean_kgm3: float
    height_m: float = 0.0
    temperature_k: float | None = None  # None where the density is the same at every height
    rows_kgm3: Floats | None = None  # row for row with the record, without gaps
    by_month_kgm3: Floats | None = None
    notes: tuple[Note, ...] = ()

    def ratio(self, height_m: float) -> float:
        if self.temperature_k is None:
            return 1.0
        return air.density_ratio(self.temperature_k, height_m - self.height_m)


def measurement_height_m(analysis: Analysis) -> float:
    return (analysis.record.table or speed_channel(analysis)).height_m or DEFAULT_HEIGHT_M


def air_density(analysis: Analysis) -> AirDensity:
    """At the height of the wind that the distribution and pattern pages describe."""
    settings = analysis.settings
    carried = analysis.record.table is None and settings.wind_basis.endswith("hub-height")
    hub_height_m = settings.hub_height_m if carried else None
    return air_density_at(analysis, hub_height_m or measurement_height_m(analysis))


def air_density_at(analysis: Analysis, height_m: float) -> AirDensity:
    found = _air(analysis)
    ratio = found.ratio(height_m)
    sources = {
        "measured": f"measured, at {height_m:g} m",
        "elevation": "from elevation" + ("" if found.rows_kgm3 is None else " and temperature"),
    }
    return AirDensity(
        mean_kgm3=found.mean_kgm3 * ratio,
        source=sources.get(found.method, found.method),
        method=found.method,
        height_m=height_m,
        detail=found.detail,
        notes=found.notes,
        by_month_kgm3=None if found.by_month_kgm3 is None else found.by_month_kgm3 * ratio,
    )


def density_through(analysis: Analysis, stamps: Times | None, height_m: float) -> Floats | float:
    """The density at each of `stamps`: as read on the record's own times, and its month's mean on others."""
    found, own = _air(analysis), times(analysis)
    ratio = found.ratio(height_m)
    same_rows = own is stamps or (own is not None and stamps is not None and np.array_equal(own, stamps))
    if found.rows_kgm3 is not None and same_rows:
        return found.rows_kgm3 * ratio
    if found.by_month_kgm3 is not None and stamps is not None:
        return (np.nan_to_num(found.by_month_kgm3, nan=found.mean_kgm3) * ratio)[months(stamps)]
    return found.mean_kgm3 * ratio


@cached
def _air(analysis: Analysis) -> _Air:
    wanted, constant_kgm3 = analysis.settings.air_density_source, analysis.settings.air_density_kgm3
    standard = _Air("standard", "The standard atmosphere at sea level and 15 °C.", air.STANDARD_DENSITY_KGM3)
    if wanted in ("automatic", "constant") and constant_kgm3 is not None:
        return _Air("constant", "The constant that you gave.", constant_kgm3)
    if wanted == "standard":
        return standard
    if wanted == "constant":
        return replace(
            standard, notes=(warning("No constant air density is given, so 1.225 kg/m³ is used."),)
        )

    notes: list[Note] = []
    thermometer = credible_sensor(analysis, Kind.TEMPERATURE, notes)
    found = _measured(analysis, thermometer, notes) if thermometer and wanted != "elevation" else None
    if found is None and wanted == "measured":
        notes.append(warning("The air density is not measured: that needs temperature and pressure."))
    found = found or _from_elevation(analysis, thermometer)
    if found is None:
        wanting = (
            "an elevation or the pressure at the site"
            if thermometer
            else "temperature and pressure or an elevation"
        )
        text = (
            f"The air density is taken as 1.225 kg/m³, for want of {wanting}. "
            "At a high or hot site that overstates the power, by about 1% for each 100 m or 3 °C."
        )
        constant = Action("Enter a density", {"air_density_source": "constant"}, page="air")
        found = replace(standard, notes=(warning(text, GIVE_ELEVATION, constant),))
    return replace(found, notes=(*notes, *found.notes))


def _measured(analysis: Analysis, thermometer: Sensor, notes: list[Note]) -> _Air | None:
    pressure = pressure_beside(analysis, thermometer, notes)
    if pressure is None:
        return None
    source, pressure_pa = pressure
    hygrometer = credible_sensor(analysis, Kind.HUMIDITY, notes)
    humidity = np.clip(hygrometer.filled(), 0, 1) if hygrometer else air.ASSUMED_HUMIDITY
    moisture = hygrometer.name if hygrometer else "an assumed humidity of 50%"
    rows = air.moist_air_density(thermometer.values, pressure_pa, humidity)
    return _from_rows(
        analysis, "measured", f"From {thermometer.name}, {source} and {moisture}.", rows, thermometer
    )


def _from_elevation(analysis: Analysis, thermometer: Sensor | None) -> _Air | None:
    elevation_m = site(analysis).elevation_m
    if elevation_m is None:
        return None
    density, usual_k = air.density_from_elevation(elevation_m), air.standard_temperature_k(elevation_m)
    detail = f"From the elevation of {elevation_m:g} m"
    if thermometer is None:
        # The formula is used with station winds, so it stands for their height.
        return _Air("elevation", f"{detail}.", density, DEFAULT_HEIGHT_M, usual_k)
    rows = density * usual_k / thermometer.values * float(air.pressure_ratio(usual_k, thermometer.height_m))
    return _from_rows(analysis, "elevation", f"{detail} and {thermometer.name}.", rows, thermometer)


def _from_rows(analysis: Analysis, method: Method, detail: str, rows: Floats, thermometer: Sensor) -> _Air:
    """Gaps take their calendar month's mean, so that a thermometer's dead winter does not bias the year."""
    stamps, read = times(analysis), np.isfinite(rows)
    mean_kgm3 = float(rows[read].mean())
    found = _Air(method, detail, mean_kgm3, thermometer.height_m, thermometer.median)
    if stamps is None:
        return replace(found, rows_kgm3=np.where(read, rows, mean_kgm3))
    month = months(stamps)
    by_month, counts = monthly_means(month, rows)
    rows = np.where(read, rows, np.nan_to_num(by_month, nan=mean_kgm3)[month])
    in_use = read | np.isfinite(clean_values(analysis, speed_channel(analysis).name))
    settings = analysis.settings
    long_term = settings.reference is not None  # and so every month has wind
    if settings.month_weighting or (long_term and settings.wind_basis.startswith("long-term")):
        mean_kgm3 = float(np.average(by_month[counts > 0], weights=MONTH_DAYS[counts > 0]))
    else:
        mean_kgm3 = float(rows[in_use].mean())
    unread = np.flatnonzero((counts == 0) & (long_term | (np.bincount(month[in_use], minlength=12) > 0)))
    if unread.size:
        text = (
            f"{thermometer.name} has no readings in {listed([MONTH_NAMES[index] for index in unread])}, "
            "so the mean air density of the other months is used there. "
            "Summer and winter air can differ by 10%, and the wind's power with it."
        )
        found = replace(found, notes=(warning(text),))
    return replace(found, mean_kgm3=mean_kgm3, rows_kgm3=rows, by_month_kgm3=by_month)
