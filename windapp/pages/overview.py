"""What the window says of the dataset in view, whatever the page."""

from typing import NamedTuple

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import channels_of, speed_channel
from windapp.model.results.record.coverage import coverage_summary
from windapp.pages.data.controls import channel_label


class Overview(NamedTuple):
    status: str
    channels: dict[object, str]  # the mean speeds, by name
    chosen: str | None


def overview(analysis: Analysis) -> Overview:
    speeds: dict[object, str] = {item.name: channel_label(item) for item in channels_of(analysis, Kind.SPEED)}
    try:
        return Overview(extent_text(analysis), speeds, speed_channel(analysis).name if speeds else None)
    except WindappError:
        return Overview("", speeds, None)  # the page gives the cause


def extent_text(analysis: Analysis) -> str:
    extent = coverage_summary(analysis)
    if extent.values is None:
        return "Frequency table of shares"
    parts = [f"{extent.values:,} values" + (" in a frequency table" if analysis.record.table else "")]
    if extent.coverage is not None:
        parts.append(f"{extent.coverage:.1%} coverage")
    if extent.first is not None and extent.last is not None:
        parts.append(f"{extent.first.date()} to {extent.last.date()}")
    return ", ".join(parts)
