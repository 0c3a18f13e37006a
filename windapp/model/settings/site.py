"""Settings of the site assessment."""

from typing import Annotated, Literal

from windapp.model.settings.declare import Setting, SettingGroup
from windapp.model.settings.energy import UncertaintySettings, YieldSettings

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


class SiteSettings(
    UncertaintySettings, YieldSettings, _LongTermSettings, _ExtremeSettings, _HeightSettings, _AirSettings
):
    pass
