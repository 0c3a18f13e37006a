"""Settings of the yield: the turbine, its losses and the uncertainties."""

from typing import Annotated

from windapp.engine.site.power_curve import PowerCurve
from windapp.model.settings.declare import Setting, SettingGroup


def _loss(label: str, help: str) -> Setting:
    return Setting(label, f"{help} A share of the energy.", "%", 0, 90, 0.5, 1)


def _uncertainty(label: str, help: str, *, per_dataset: bool = False) -> Setting:
    return Setting(label, f"One standard deviation. {help}", "%", 0, 50, 0.5, 1, per_dataset=per_dataset)


class YieldSettings(SettingGroup):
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


class UncertaintySettings(SettingGroup):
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
