"""The quality rules' switches and thresholds, and the user's own flags."""

from typing import Annotated, Literal

from pydantic import NaiveDatetime

from windapp.model.settings.declare import Setting, SettingGroup


class UserFlag(SettingGroup):
    channel: str | None  # None for every channel
    start: NaiveDatetime  # on the record's clock as read, so that a time offset moves the flag with the data
    stop: NaiveDatetime  # not included
    reason: str
    excludes: bool = True  # else it only marks the data as suspect
    active: bool = True


def _switch(label: str, help: str) -> Setting:
    return Setting(label, help, per_dataset=True)


def _limit(label: str, help: str, unit: str, low: float, high: float, step: float, digits: int) -> Setting:
    return Setting(label, help, unit, low, high, step, digits, per_dataset=True)


class QualitySettings(SettingGroup):
    automatic_flags: Annotated[bool, _switch("Automatic rules", "Look for faults and leave them out.")] = True
    user_flags: Annotated[
        tuple[UserFlag, ...], Setting("Manual flags", "Spans that you flagged.", per_dataset=True)
    ] = ()
    flags_off: Annotated[
        tuple[str, ...],
        Setting("Flags switched off", "Automatic flags that you overruled.", per_dataset=True),
    ] = ()
    listed_flags: Annotated[
        Literal["excluding", "suspect", "user", "off"],
        Setting(
            "Flags listed",
            "Which flags the list shows. Suspect values are shaded while they are listed.",
            choices={
                "excluding": "Exclusions and manual",
                "suspect": "Suspect values",
                "user": "Manual flags",
                "off": "Switched off",
            },
            per_dataset=True,
        ),
    ] = "excluding"

    flag_impossible: Annotated[
        bool,
        _switch("Impossible values", "Exclude values outside a sensor's physical range, and logger codes."),
    ] = True
    highest_speed_ms: Annotated[
        float, _limit("Highest speed", "A mean speed above this is impossible.", "m/s", 10, 150, 5, 0)
    ] = 75.0

    flag_spike: Annotated[
        bool, _switch("Spikes", "Exclude one reading far from both neighbours that no other sensor supports.")
    ] = True
    spike_speed_ms: Annotated[
        float,
        _limit("Speed jump", "The least jump of a spike. A jumpy record needs more.", "m/s", 2, 75, 1, 0),
    ] = 10.0
    spike_temperature_k: Annotated[
        float, _limit("Temperature jump", "The least jump of a spike in temperature.", "K", 1, 100, 1, 0)
    ] = 10.0
    spike_pressure_hpa: Annotated[
        float, _limit("Pressure jump", "The least jump of a spike in pressure.", "hPa", 1, 500, 1, 0)
    ] = 10.0

    flag_icing: Annotated[
        bool, _switch("Icing", "Exclude an anemometer or vane that stops or drags near or below freezing.")
    ] = True
    icing_temperature_c: Annotated[
        float, _limit("At or below", "Ice is looked for up to this temperature.", "°C", -20, 10, 0.5, 1)
    ] = 2.0
    icing_hours: Annotated[
        float,
        _limit(
            "Iced for", "The shortest spell in wind. In a calm it is six times this.", "h", 0.1, 48, 0.5, 1
        ),
    ] = 0.5
    icing_speed_pct: Annotated[
        float,
        _limit("Dragging under", "Share of the speed that the other anemometers show.", "%", 5, 95, 5, 0),
    ] = 50.0
    still_speed_deviation_ms: Annotated[
        float,
        _limit("Still cup", "An anemometer is still up to this standard deviation.", "m/s", 0, 0.5, 0.01, 2),
    ] = 0.02
    still_direction_deviation_deg: Annotated[
        float, _limit("Still vane", "A vane is still up to this standard deviation.", "°", 0, 5, 0.1, 1)
    ] = 0.5

    flag_stuck: Annotated[
        bool,
        _switch("Stuck sensors", "Exclude a sensor that repeats one value, or is dead while the wind blows."),
    ] = True
    stuck_hours: Annotated[
        float,
        _limit("Stuck for", "The shortest spell. Coarsely rounded records need longer.", "h", 0.5, 720, 1, 1),
    ] = 6.0
    long_calm_hours: Annotated[
        float, _limit("Long calm", "An unbroken calm of this length is suspect.", "h", 6, 2000, 6, 0)
    ] = 48.0

    flag_shadow: Annotated[
        bool,
        _switch(
            "Tower shadow", "Mark as suspect the directions in which one of a pair of anemometers reads low."
        ),
    ] = True
    shadow_dip_pct: Annotated[
        float,
        _limit("Dip in ratio", "How far the pair's ratio falls under its usual value.", "%", 1, 50, 1, 0),
    ] = 5.0

    flag_handbook: Annotated[
        bool,
        _switch(
            "Handbook limits", "Mark as suspect a high deviation or gust, and anemometers that disagree."
        ),
    ] = True
    suspect_deviation_ms: Annotated[
        float, _limit("Deviation over", "A higher standard deviation is suspect.", "m/s", 0.5, 20, 0.5, 1)
    ] = 3.0
    suspect_gust_factor: Annotated[
        float, _limit("Gust factor over", "A gust above this times the mean is suspect.", "", 1.1, 10, 0.1, 1)
    ] = 2.5
    suspect_disagreement_ms: Annotated[
        float,
        _limit("Mismatch over", "From the other anemometers, allowing for height.", "m/s", 0.5, 20, 0.5, 1),
    ] = 3.0
