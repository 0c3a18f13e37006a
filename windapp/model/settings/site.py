"""Settings of the site assessment."""

from typing import Annotated

from windapp.model.settings.declare import Setting, SettingGroup


class SiteSettings(SettingGroup):
    hub_height_m: Annotated[
        float | None, Setting("Hub height", "Height of the rotor's centre above ground.", "m", 2, 300, 5, 1)
    ] = None
    reference: Annotated[
        str | None,
        Setting(
            "Reference", "The long record that this one is corrected to.", automatic="None", per_dataset=True
        ),
    ] = None
