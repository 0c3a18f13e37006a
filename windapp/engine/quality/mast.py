"""What the rules look at, and what they give back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints, Times
from windapp.base.units import Kind
from windapp.engine.quality.spans import Spans
from windapp.engine.record.calendar import HOUR_S

T = TypeVar("T")

# A cup at rest reads its calibration offset, which can be over 1 m/s.
CALM_MS = 1.5
# Every working anemometer turns in this wind.
BREEZE_MS = 3.0

_EVERY_ROW = slice(None)
_MOST_NEIGHBOURS = 4
_LEAST_CORRELATION = 0.6
_LEAST_COMPARED = 30
_MOST_COMPARED = 10_000


class Limits(Protocol):
    """The thresholds, by the names of their settings."""

    highest_speed_ms: float
    spike_speed_ms: float
    spike_temperature_k: float
    spike_pressure_hpa: float
    icing_temperature_c: float
    icing_hours: float
    icing_speed_pct: float
    still_speed_deviation_ms: float
    still_direction_deviation_deg: float
    stuck_hours: float
    long_calm_hours: float
    shadow_dip_pct: float
    suspect_deviation_ms: float
    suspect_gust_factor: float
    suspect_disagreement_ms: float


@dataclass(frozen=True, eq=False)
class Sensor:
    name: str
    kind: Kind
    values: Floats  # SI
    height_m: float | None = None
    parent: str | None = None  # for a deviation or gust: the mean of the same instrument
    file_unit: float = 1.0  # the file's unit of speed, in m/s


class Finding(NamedTuple):
    channel: str
    spans: Spans
    reason: str
    excludes: bool = True  # else the values are only suspect
    as_one: bool = False  # the spans are scattered through the record, and make a single flag


class Neighbour(NamedTuple):
    sensor: Sensor
    ratio: float  # the usual speed of the anemometer in question, over this one's


class Readings:
    """A sensor's usable values side by side, so that a missing one does not break a run."""

    def __init__(self, values: Floats) -> None:
        usable = np.isfinite(values)
        self._rows = None if usable.all() else np.flatnonzero(usable)
        self.values = self.beside(values)

    def beside(self, column: np.ndarray) -> np.ndarray:
        """The rows of another column that go with these readings."""
        return column if self._rows is None else column[self._rows]

    def in_record(self, spans: Spans) -> Spans:
        return (
            spans if self._rows is None else Spans(self._rows[spans.starts], self._rows[spans.stops - 1] + 1)
        )


@dataclass(eq=False)
class Mast:
    """One record under inspection. Each rule sees it without what the rules before have excluded."""

    sensors: tuple[Sensor, ...]
    times: Times | None = None
    step_s: int | None = None
    _excluded: dict[str, Bools] = field(default_factory=dict)
    _neighbours: dict[str, list[Neighbour]] = field(default_factory=dict)
    _remembered: dict[str, Any] = field(default_factory=dict)

    def of(self, *kinds: Kind) -> list[Sensor]:
        return [sensor for sensor in self.sensors if sensor.kind in kinds]

    def rows_in(self, hours: float) -> float:
        return hours * HOUR_S / (self.step_s or HOUR_S)

    def exclude(self, finding: Finding) -> None:
        marked = finding.spans.mask(self.sensors[0].values.size)
        self._excluded[finding.channel] = marked | self._excluded.get(finding.channel, False)
        self._remembered.clear()

    def until_excluded(self, key: str, work: Callable[[], T]) -> T:
        """The result of `work`, which is done again only after more values are excluded."""
        if key not in self._remembered:
            self._remembered[key] = work()
        return self._remembered[key]

    def values(self, sensor: Sensor, rows: Ints | slice = _EVERY_ROW) -> Floats:
        excluded, values = self._excluded.get(sensor.name), sensor.values[rows]
        return values if excluded is None else np.where(excluded[rows], np.nan, values)

    def companion(self, sensor: Sensor, kind: Kind) -> Floats | None:
        """The sensor's own deviation or gust. A column of zeros is one that the logger did not fill."""
        for other in self.of(kind):
            if other.parent == sensor.name and ((values := self.values(other)) > 0).any():
                return values
        return None

    def nearest(self, sensor: Sensor, kind: Kind) -> list[Sensor]:
        others = [other for other in self.of(kind) if other is not sensor]
        return sorted(others, key=lambda other: -height_ratio(sensor, other))

    def first_usable(self, sensors: Iterable[Sensor]) -> Floats | None:
        """Row by row, the value of the first of `sensors` that has one."""
        merged = None
        for sensor in sensors:
            values = self.values(sensor)
            merged = values if merged is None else np.where(np.isnan(merged), values, merged)
            if not np.isnan(merged).any():
                break
        return merged

    def neighbours(self, anemometer: Sensor) -> list[Neighbour]:
        """The nearest anemometers that follow the same wind. Columns from other sites do not."""
        if anemometer.name not in self._neighbours:
            others = self.nearest(anemometer, Kind.SPEED)[:_MOST_NEIGHBOURS]
            ratios = ((other, self._usual_ratio(anemometer, other)) for other in others)
            self._neighbours[anemometer.name] = [Neighbour(other, ratio) for other, ratio in ratios if ratio]
        return self._neighbours[anemometer.name]

    def _usual_ratio(self, anemometer: Sensor, other: Sensor) -> float | None:
        rows = slice(None, None, anemometer.values.size // _MOST_COMPARED + 1)
        own, theirs = self.values(anemometer, rows), self.values(other, rows)
        turning = _turning(own) & _turning(theirs)
        if np.count_nonzero(turning) < _LEAST_COMPARED:
            # One that never turned cannot be compared, and must not escape for that.
            return 1.0
        own, theirs = own[turning], theirs[turning]
        with np.errstate(all="ignore"):
            follows = np.corrcoef(own, theirs)[0, 1] >= _LEAST_CORRELATION
        return float(np.median(own / theirs)) if follows else None


def _turning(speed_ms: Floats) -> Bools:
    return (speed_ms > CALM_MS) & np.append(True, speed_ms[1:] != speed_ms[:-1])[: speed_ms.size]


def height_ratio(one: Sensor, other: Sensor) -> float:
    """The lower height over the higher; 1 where either is unknown."""
    if not one.height_m or not other.height_m:
        return 1.0
    return abs(min(one.height_m, other.height_m) / max(one.height_m, other.height_m))
