"""One speed and its direction through time."""

from dataclasses import dataclass

from windapp.base.arrays import Floats, Times
from windapp.base.errors import MissingInput
from windapp.base.notes import Note
from windapp.base.units import Kind
from windapp.formats.record import DEFAULT_HEIGHT_M
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import channels_of, speed_channel, times
from windapp.model.results.record.clean import clean_values


@dataclass(frozen=True, eq=False)
class WindSeries:
    label: str  # what this is, such as "Spd80mN" or "Spd80mN, long-term"
    speed_ms: Floats  # NaN where missing or excluded
    height_m: float
    times: Times | None = None
    step_s: int | None = None
    direction_deg: Floats | None = None
    weights: Floats | None = None  # of each row, averaging 1 over the valid ones; None if all are equal
    notes: tuple[Note, ...] = ()  # what was done to it, and warnings that must follow its numbers


@cached
def measured(analysis: Analysis) -> WindSeries:
    """The chosen channel, cleaned, row for row with the record."""
    if analysis.record.table is not None:
        raise MissingInput(f"This needs a time series, and {analysis.name} is a frequency table.")
    speed = speed_channel(analysis)
    vanes = channels_of(analysis, Kind.DIRECTION)
    return WindSeries(
        label=speed.name,
        speed_ms=clean_values(analysis, speed.name),
        height_m=speed.height_m or DEFAULT_HEIGHT_M,
        times=times(analysis),
        step_s=analysis.record.step_s,
        direction_deg=clean_values(analysis, vanes[0].name) if vanes else None,
    )
