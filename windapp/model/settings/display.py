"""How results are shown."""

from typing import Annotated

from windapp.base.units import SPEED_UNITS
from windapp.model.settings.declare import Setting, SettingGroup


class DisplaySettings(SettingGroup):
    speed_unit: Annotated[
        str,
        Setting(
            "Speed unit",
            "The unit of speeds in figures, tables and charts.",
            choices={unit: unit for unit in SPEED_UNITS},
        ),
    ] = "m/s"
