"""Settings that turn the record as read into the wind that is analysed."""

from datetime import date
from typing import Annotated

from windapp.base.units import Kind
from windapp.model.settings.declare import Setting, SettingGroup


class ChannelEdit(SettingGroup):
    """Corrections to a channel. None keeps what was read."""

    name: str
    kind: Kind | None = None
    unit: str | None = None  # the unit that the file's numbers are really in
    height_m: float | None = None
    slope: float = 1.0
    offset: float = 0.0  # in the kind's shown unit; for a vane, degrees clockwise


class RecordSettings(SettingGroup):
    channel: Annotated[
        str | None, Setting("Speed channel", "The mean speed that is analysed.", per_dataset=True)
    ] = None
    direction_channel: Annotated[
        str | None,
        Setting("Direction channel", "By default the nearest vane with good coverage.", per_dataset=True),
    ] = None
    first_day: Annotated[
        date | None, Setting("From", "The first day analysed.", automatic="Start", per_dataset=True)
    ] = None
    last_day: Annotated[
        date | None, Setting("To", "The last day analysed, included.", automatic="End", per_dataset=True)
    ] = None
    averaging_s: Annotated[
        int,
        Setting(
            "Average to",
            "A longer time step. Averaging smooths the wind, and so lowers its power density.",
            choices={
                0: "As recorded",
                600: "10 minutes",
                1800: "30 minutes",
                3600: "1 hour",
                10800: "3 hours",
                21600: "6 hours",
                86400: "1 day",
            },
            per_dataset=True,
        ),
    ] = 0
    averaging_coverage_pct: Annotated[
        float,
        Setting(
            "Least coverage",
            "A longer step counts only if this share of its values is valid.",
            "%",
            0,
            100,
            5,
            per_dataset=True,
        ),
    ] = 90.0
    month_weighting: Annotated[
        bool,
        Setting(
            "Weight by month",
            "Count each calendar month by its length, unless it has very little data, "
            "so that two winters and one summer do not bias the result.",
            per_dataset=True,
        ),
    ] = False
    sectors: Annotated[
        int,
        Setting(
            "Sectors",
            "Number of direction sectors. The first is centred on north.",
            choices={count: str(count) for count in (4, 8, 12, 16, 24, 36)},
        ),
    ] = 12
    latitude: Annotated[
        float | None,
        Setting(
            "Latitude", "North is positive.", "°", -90, 90, digits=5, automatic="As read", per_dataset=True
        ),
    ] = None
    longitude: Annotated[
        float | None,
        Setting(
            "Longitude", "East is positive.", "°", -180, 180, digits=5, automatic="As read", per_dataset=True
        ),
    ] = None
    elevation_m: Annotated[
        float | None,
        Setting(
            "Elevation", "Ground above sea level.", "m", -450, 6000, 10, automatic="As read", per_dataset=True
        ),
    ] = None
    time_offset_h: Annotated[
        float,
        Setting(
            "Time offset",
            "Added to every time stamp, to give local standard time.",
            "h",
            -24,
            24,
            1,
            2,
            per_dataset=True,
        ),
    ] = 0.0
    shown_channels: Annotated[
        tuple[str, ...],
        Setting("Channels shown", "The channels drawn in the time series.", per_dataset=True),
    ] = ()
    compare_x: Annotated[
        str | None,
        Setting("Horizontal", "The channel on the scatter plot's horizontal axis.", per_dataset=True),
    ] = None
    compare_y: Annotated[
        str | None, Setting("Vertical", "The channel on the scatter plot's vertical axis.", per_dataset=True)
    ] = None
    channel_edits: Annotated[
        tuple[ChannelEdit, ...],
        Setting("Channel corrections", "Kind, unit, height and calibration.", per_dataset=True),
    ] = ()
