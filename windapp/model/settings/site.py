"""Settings of the site assessment."""

from typing import Annotated, Literal

from windapp.engine.site.power_curve import PowerCurve
from windapp.model.settings.declare import Setting, SettingGroup

# Roughness lengths [m] of Davenport's classes, as revised by Wieringa (1992).
TERRAINS = {
    "sea": ("Open water", 0.0002),
    "smooth": ("Sand, snow, mud flats", 0.005),
    "open": ("Open grass, airfield", 0.03),
    "roughly-open": ("Low crops, few obstacles", 0.1),
    "rough": ("High crops, hedges", 0.25),
    "very-rough": ("Bushes, orchards", 0.5),
    "closed": ("Forest, suburb", 1.0),
    "chaotic": ("City centre", 2.0),
}


def _loss(label: str, help: str) -> Setting:
    return Setting(label, f"{help} A share of the energy.", "%", 0, 90, 0.5, 1)


def _uncertainty(label: str, help: str, *, per_dataset: bool = False) -> Setting:
    return Setting(label, f"One standard deviation. {help}", "%", 0, 50, 0.5, 1, per_dataset=per_dataset)


class _AirSettings(SettingGroup):
    air_density_source: Annotated[
        Literal["automatic", "measured", "elevation", "standard", "constant"],
        Setting(
            "Air density",
            "Automatic takes your constant, else measured temperature and pressure, else the elevation, "
            "else 1.225 kg/m³.",
            choices={
                "automatic": "Automatic",
                "measured": "Measured",
                "elevation": "From elevation",
                "standard": "Standard (1.225)",
                "constant": "Constant",
            },
            per_dataset=True,
        ),
    ] = "automatic"
    air_density_kgm3: Annotated[
        float | None,
        Setting(
            "Constant density",
            "Used at every height and time.",
            "kg/m³",
            0.5,
            1.6,
            0.005,
            3,
            automatic="Not given",
            per_dataset=True,
        ),
    ] = None


class _HeightSettings(SettingGroup):
    hub_height_m: Annotated[
        float | None,
        Setting(
            "Hub height",
            "Height of the rotor's centre above ground.",
            "m",
            2,
            300,
            5,
            1,
            automatic="Not given",
        ),
    ] = None
    wind_basis: Annotated[
        Literal["measured", "long-term", "hub-height", "long-term-hub-height"],
        Setting(
            "Wind described",
            "The record that the distribution and pattern pages describe.",
            choices={
                "measured": "As measured",
                "long-term": "Long-term",
                "hub-height": "At hub height",
                "long-term-hub-height": "Long-term, at hub height",
            },
            per_dataset=True,
        ),
    ] = "measured"
    shear_method: Annotated[
        Literal["automatic", "power-law", "log-law", "exponent", "roughness", "justus"],
        Setting(
            "Shear",
            "How speeds are carried to another height. Automatic takes your exponent or roughness, else the "
            "measured power law, else an exponent of 1/7.",
            choices={
                "automatic": "Automatic",
                "power-law": "Measured power law",
                "log-law": "Measured log law",
                "exponent": "Given exponent",
                "roughness": "Terrain roughness",
                "justus": "Justus",
            },
            per_dataset=True,
        ),
    ] = "automatic"
    shear_by: Annotated[
        Literal["overall", "sector", "hour", "month"],
        Setting(
            "Apply shear",
            "One measured profile for the whole record, or one for each sector, hour or month.",
            choices={"overall": "Overall", "sector": "By sector", "hour": "By hour", "month": "By month"},
            per_dataset=True,
        ),
    ] = "overall"
    shear_channels: Annotated[
        tuple[str, ...],
        Setting(
            "Anemometers",
            "The speeds that the profile is fitted to. With none ticked, one at each height, "
            "on the same side of the mast.",
            per_dataset=True,
        ),
    ] = ()
    shear_least_speed_ms: Annotated[
        float,
        Setting(
            "Least speed",
            "A time step counts towards the shear only if every height is above this.",
            "m/s",
            0,
            15,
            0.5,
            1,
            per_dataset=True,
        ),
    ] = 3.0
    shear_exponent: Annotated[
        float | None,
        Setting(
            "Exponent",
            "Of the power law: about 0.10 over water, 0.14 over open land, 0.25 over woods and towns.",
            "",
            -0.2,
            0.8,
            0.01,
            3,
            automatic="Not given",
            per_dataset=True,
        ),
    ] = None
    terrain: Annotated[
        str,
        Setting(
            "Terrain",
            "The ground for a few kilometres upwind. It sets the roughness length.",
            choices={key: f"{name} ({length_m:g} m)" for key, (name, length_m) in TERRAINS.items()},
            per_dataset=True,
        ),
    ] = "open"
    roughness_m: Annotated[
        float | None,
        Setting(
            "Roughness length",
            "Takes the place of the terrain's.",
            "m",
            0.0001,
            3,
            0.01,
            4,
            automatic="The terrain's",
            per_dataset=True,
        ),
    ] = None


class _ExtremeSettings(SettingGroup):
    extreme_method: Annotated[
        Literal["automatic", "annual", "storms"],
        Setting(
            "Extremes from",
            "Automatic takes annual maxima where there are seven years, and else independent storms.",
            choices={"automatic": "Automatic", "annual": "Annual maxima", "storms": "Independent storms"},
            per_dataset=True,
        ),
    ] = "automatic"
    storm_threshold_ms: Annotated[
        float | None,
        Setting(
            "Storm threshold",
            "A storm exceeds this speed. Automatic gives four storms a year, and at least twelve in all.",
            "m/s",
            1,
            60,
            0.5,
            1,
            per_dataset=True,
        ),
    ] = None
    storm_separation_h: Annotated[
        float,
        Setting(
            "Storms apart",
            "The least time under the threshold between two storms.",
            "h",
            48,
            336,
            12,
            per_dataset=True,
        ),
    ] = 48.0


class _LongTermSettings(SettingGroup):
    reference: Annotated[
        str | None,
        Setting(
            "Reference", "The long record that this one is corrected to.", automatic="None", per_dataset=True
        ),
    ] = None
    long_term_method: Annotated[
        Literal["variance-ratio", "least-squares", "orthogonal"],
        Setting(
            "Regression",
            "Variance ratio keeps the spread of the speeds. Least squares narrows it, "
            "and so understates energy.",
            choices={
                "variance-ratio": "Variance ratio",
                "least-squares": "Least squares",
                "orthogonal": "Orthogonal",
            },
            per_dataset=True,
        ),
    ] = "variance-ratio"
    long_term_by_sector: Annotated[
        bool,
        Setting(
            "By sector",
            "A line for each sector of the reference's direction. A thin sector takes the all-sector line.",
            per_dataset=True,
        ),
    ] = False
    reference_lag_h: Annotated[
        float | None,
        Setting(
            "Reference lag",
            "Added to the reference's times. Automatic takes the lag of the best correlation.",
            "h",
            -48,
            48,
            1,
            1,
            per_dataset=True,
        ),
    ] = None
    long_term_coverage_pct: Annotated[
        float,
        Setting(
            "Least coverage",
            "A common time step counts only if this share of its values is valid.",
            "%",
            0,
            100,
            5,
            per_dataset=True,
        ),
    ] = 90.0
    long_term_record: Annotated[
        Literal["automatic", "predicted", "scaled"],
        Setting(
            "Long-term record",
            "Predicted for every step of the reference, or the measurements scaled to the long-term mean. "
            "Automatic scales them where the reference is too coarse to give the spread of the speeds.",
            choices={"automatic": "Automatic", "predicted": "Predicted", "scaled": "Measurements, scaled"},
            per_dataset=True,
        ),
    ] = "automatic"


class _YieldSettings(SettingGroup):
    turbine: Annotated[
        str | None,
        Setting("Turbine", "The power curve. Automatic takes a bundled one that suits the hub height."),
    ] = None
    own_turbines: Annotated[
        tuple[PowerCurve, ...], Setting("Your turbines", "The power curves that you added.")
    ] = ()
    compared_turbines: Annotated[
        tuple[str, ...],
        Setting(
            "Turbines compared",
            "Compared with the chosen one. With none ticked, "
            "your own and the two bundled ones nearest in size.",
        ),
    ] = ()
    compared_heights_m: Annotated[
        tuple[float, ...],
        Setting(
            "Heights compared",
            "Hub heights, such as 80 100 120. If empty, a lower and a higher one than yours.",
            "m",
            2,
            300,
        ),
    ] = ()
    loss_wake_pct: Annotated[
        float, _loss("Wakes", "None for a lone turbine; commonly 5 to 15% in a wind farm.")
    ] = 0.0
    loss_availability_pct: Annotated[
        float, _loss("Availability", "Stops of the turbine and the grid, for faults and service.")
    ] = 3.0
    loss_electrical_pct: Annotated[
        float, _loss("Electrical", "Cables and transformers, up to the meter.")
    ] = 2.0
    loss_performance_pct: Annotated[
        float, _loss("Performance", "Running under the power curve, and restarting after storms.")
    ] = 2.0
    loss_environment_pct: Annotated[float, _loss("Environment", "Ice, heat, dirt and worn blades.")] = 1.0
    loss_curtailment_pct: Annotated[
        float, _loss("Curtailment", "Limits for the grid, noise, shadow or wildlife.")
    ] = 0.0


class _UncertaintySettings(SettingGroup):
    uncertainty_measurement_pct: Annotated[
        float | None,
        _uncertainty(
            "Measurement",
            "In speed. Automatic is 2.5% for a record of 10-minute steps or shorter, as from a mast or "
            "lidar, and 8% for any other, as from a weather station or a model.",
            per_dataset=True,
        ),
    ] = None
    uncertainty_long_term_pct: Annotated[
        float | None,
        _uncertainty(
            "Long-term correction",
            "In speed. Automatic is the year-to-year variation of the concurrent period that the reference "
            "does not explain.",
            per_dataset=True,
        ),
    ] = None
    uncertainty_height_pct: Annotated[
        float | None,
        _uncertainty(
            "Hub-height speed",
            "In speed. Automatic is the effect of an error in the shear exponent: 0.04 if measured, "
            "else 0.08.",
            per_dataset=True,
        ),
    ] = None
    uncertainty_terrain_pct: Annotated[
        float,
        _uncertainty(
            "Turbine's position",
            "In speed: how the wind there may differ from the record's.",
            per_dataset=True,
        ),
    ] = 2.0
    year_to_year_pct: Annotated[
        float, _uncertainty("Year to year", "In speed: how one year's mean varies.", per_dataset=True)
    ] = 6.0
    uncertainty_power_curve_pct: Annotated[float, _uncertainty("Power curve", "In energy.")] = 5.0
    uncertainty_losses_pct: Annotated[float, _uncertainty("Losses", "In energy.")] = 2.0
    record_years: Annotated[
        float | None,
        Setting(
            "Years of data",
            "The years behind the estimate. Automatic counts them; "
            "a record without times is taken as one year.",
            "",
            0.05,
            100,
            1,
            1,
            per_dataset=True,
        ),
    ] = None
    horizon_years: Annotated[
        int,
        Setting(
            "P90 over",
            "The years ahead that the headline P90 is the mean of.",
            choices={1: "1 year", 10: "10 years", 20: "20 years"},
        ),
    ] = 10


class SiteSettings(
    _UncertaintySettings, _YieldSettings, _LongTermSettings, _ExtremeSettings, _HeightSettings, _AirSettings
):
    pass
