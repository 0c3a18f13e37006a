"""The wind itself, for the next tool: time series as CSV, and the wind climate for WAsP."""

from typing import BinaryIO

from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Action, Note, warning
from windapp.base.progress import checkpoint
from windapp.base.units import Kind
from windapp.base.version import __version__
from windapp.formats.export.headers import channel_headers, plain_header, time_header
from windapp.formats.export.series import SeriesColumn, write_series_csv
from windapp.formats.export.wasp_tab import write_wasp_tab
from windapp.model.analysis import Analysis
from windapp.model.results.fit.tallies import source
from windapp.model.results.record.channels import channels, is_derived, site, speed_channel, times
from windapp.model.results.record.clean import clean_values, kept_rows
from windapp.model.results.record.corrected import rows_analysed
from windapp.model.results.record.series import measured
from windapp.model.results.wind import wind
from windapp.model.results.wind_climate import wind_climate


def write_series_file(file: BinaryIO, analysis: Analysis, which: str) -> tuple[Note, ...]:
    """In SI, whatever unit is shown, since other tools expect it."""
    if analysis.record.table is not None:
        raise MissingInput(f"{analysis.name} is a frequency table, so it has no series to export.")
    if which == "cleaned":
        return _write_cleaned(file, analysis)
    if which == "hub-height" and analysis.settings.hub_height_m is None:
        raise MissingInput("The hub-height series needs a hub height.", Action("Enter one", page="height"))
    if which == "long-term" and analysis.settings.reference is None:
        raise MissingInput("The long-term series needs a reference.", Action("Choose one", page="long-term"))
    if which not in ("hub-height", "long-term"):
        raise WindappError(f"There is no series called “{which}”: choose cleaned, hub-height or long-term.")
    series = wind(analysis.supposing(wind_basis=which, month_weighting=False))
    parts = ((Kind.SPEED, series.height_m, series.speed_ms), (Kind.DIRECTION, None, series.direction_deg))
    columns = [
        SeriesColumn(plain_header(kind, height_m), values, kind.shown_unit)
        for kind, height_m, values in parts
        if values is not None
    ]
    write_series_csv(file, _time_header(analysis), series.times, columns, slice(0, len(series.speed_ms)))
    return series.notes


def write_tab_file(file: BinaryIO, analysis: Analysis) -> tuple[Note, ...]:
    (edges_ms, weights), notes = wind_climate(analysis)
    place, origin = site(analysis), source(analysis)
    if place.latitude is None or place.longitude is None:
        unknown = "The site's position is not known, so the file gives latitude 0 and longitude 0."
        notes = (*notes, warning(unknown, Action("Enter the position", command="edit_site")))
    write_wasp_tab(
        file,
        weights,
        edges_ms,
        title=f"{analysis.name}, {origin.label} (Windapp {__version__})",
        latitude=place.latitude or 0.0,
        longitude=place.longitude or 0.0,
        height_m=origin.height_m,
    )
    return (*origin.notes, *notes)


def _write_cleaned(file: BinaryIO, analysis: Analysis) -> tuple[Note, ...]:
    """Every channel, the analysed speed first, with what is excluded left empty."""
    notes, main = measured(analysis).notes, speed_channel(analysis)
    ordered = sorted(channels(analysis).values(), key=lambda channel: channel is not main)
    columns = []
    for channel, header in zip(ordered, channel_headers(ordered), strict=True):
        checkpoint()
        kept = kept_rows(analysis, channel.name)
        values = clean_values(analysis, channel.name) if is_derived(channel) else channel.values
        columns.append(SeriesColumn(header, values, channel.kind.shown_unit, kept))
    start, stop, _ = rows_analysed(analysis).indices(len(main.values))
    write_series_csv(file, _time_header(analysis), times(analysis), columns, slice(start, stop))
    return notes


def _time_header(analysis: Analysis) -> str:
    return time_header(site(analysis).utc_offset_h)
