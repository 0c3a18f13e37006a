"""The quality rules' switches and thresholds, and the user's own flags."""

from datetime import datetime
from typing import Annotated

from windapp.model.settings.declare import Setting, SettingGroup


class UserFlag(SettingGroup):
    channel: str | None  # None for every channel
    start: datetime  # on the record's clock as read, so that a time offset moves the flag with the data
    stop: datetime  # not included
    reason: str
    excludes: bool = True  # else it only marks the data as suspect


class QualitySettings(SettingGroup):
    automatic_flags: Annotated[
        bool, Setting("Automatic rules", "Look for faults and leave them out.", per_dataset=True)
    ] = True
    user_flags: Annotated[
        tuple[UserFlag, ...], Setting("Your flags", "Spans that you flagged.", per_dataset=True)
    ] = ()
