"""What the report holds, and how it looks."""

from typing import Annotated

from windapp.model.settings.declare import Setting, SettingGroup


class ReportSettings(SettingGroup):
    report_client: Annotated[str, Setting("Client", "Shown on the cover.")] = ""
