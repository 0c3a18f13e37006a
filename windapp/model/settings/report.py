"""What the report holds, and how it looks."""

from datetime import date
from typing import Annotated, Literal

from windapp.model.settings.declare import Setting, SettingGroup

SECTIONS: dict[str, str] = {
    "comparison": "Comparison of sites",
    "data": "Data and quality",
    "distribution": "Distribution of wind speed",
    "methods": "Comparison of methods",
    "patterns": "Wind patterns",
    "height": "Height and air density",
    "turbulence": "Turbulence and extreme winds",
    "long-term": "Long-term wind climate",
    "yield": "Energy yield and uncertainty",
    "appendices": "Methods, settings and sources",
}


class ReportSettings(SettingGroup):
    report_format: Annotated[
        Literal[".pdf", ".docx", ".xlsx"],
        Setting(
            "Format",
            "PDF and Word hold the same report. Excel holds every table.",
            choices={".pdf": "PDF", ".docx": "Word", ".xlsx": "Excel (tables only)"},
        ),
    ] = ".pdf"
    report_paper: Annotated[
        Literal["a4", "letter"],
        Setting("Paper", "The size of the page.", choices={"a4": "A4", "letter": "US Letter"}),
    ] = "a4"
    report_sections: Annotated[
        tuple[str, ...],
        Setting(
            "Sections",
            "A section without data is left out, and the summary says so.",
            choices=dict(SECTIONS.items()),
        ),
    ] = tuple(SECTIONS)
    report_title: Annotated[str, Setting("Title", "Shown on the cover, over the name of the site.")] = (
        "Wind resource assessment"
    )
    report_client: Annotated[str, Setting("Client", "Whom the report is for.")] = ""
    report_author: Annotated[str, Setting("Author", "Who signs the report.")] = ""
    report_organisation: Annotated[str, Setting("Organisation", "Whom the author works for.")] = ""
    report_number: Annotated[str, Setting("Document number", "Your own reference and revision.")] = ""
    report_date: Annotated[
        date | None, Setting("Date", "The date on the cover.", automatic="The day of export")
    ] = None
    report_logo: Annotated[str, Setting("Logo", "A PNG picture for the cover, in Base64.")] = ""
    report_comments: Annotated[
        str, Setting("Comments", "Your own remarks, printed after the results. Each line is a paragraph.")
    ] = ""
