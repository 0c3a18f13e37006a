"""What reading gives: one site's measurements, in SI, never changed afterwards."""

from dataclasses import dataclass, field

from windapp.base.arrays import Floats, Times
from windapp.base.notes import Note
from windapp.base.units import Kind
from windapp.formats.options import ReadOptions

DEFAULT_HEIGHT_M = 10.0


@dataclass(frozen=True, eq=False)
class Channel:
    name: str  # unique in its record
    kind: Kind
    values: Floats  # SI (m/s, degrees, K, Pa, fraction); NaN where missing
    unit: str  # the key of `kind.units` that the values were converted from
    unit_in_file: str | None = None  # as the file words it; None where it does not say
    height_m: float | None = None  # None where the file does not say
    boom_deg: float | None = None
    parent: str | None = None  # for a deviation, gust or minimum: the mean channel of the same sensor
    # Before overlaps are removed and the record is thinned.
    valid_as_read: int = 0
    mean_as_read: float | None = None


@dataclass(frozen=True, eq=False)
class FrequencyTable:
    """Time spent in each speed class, for one period or several."""

    edges_ms: Floats  # rising; one more than the classes
    periods: tuple[str, ...]  # "whole", "Jan".."Dec", years, sectors ("30°") or the user's own names
    weights: Floats  # periods x classes; periods other than "whole" share one scale and may be pooled
    class_means_ms: Floats | None = None  # periods x classes; NaN where unknown
    counted: bool = True  # False where the weights are shares, so that the sample size is unknown
    by_sector: bool = False  # the periods are equal sectors, clockwise from north
    height_m: float | None = None


@dataclass(frozen=True)
class Site:
    name: str = ""
    latitude: float | None = None
    longitude: float | None = None
    elevation_m: float | None = None
    utc_offset_h: float | None = None  # of the record's times; None where unknown


@dataclass(frozen=True)
class Source:
    name: str
    sha256: str
    size_bytes: int


@dataclass(frozen=True)
class SkippedLine:
    source: str
    line: int
    text: str
    reason: str


@dataclass(frozen=True, eq=False)
class Record:
    """A time series, a bare column of speeds (no `times`), or a frequency table (no `channels`)."""

    format: str
    channels: tuple[Channel, ...] = ()
    times: Times | None = None  # rising and unique; start of each interval, in the site's standard time
    step_s: int | None = None  # the usual interval; gaps are not filled
    table: FrequencyTable | None = None
    main: str | None = None  # the highest mean-speed channel with good coverage
    site: Site = field(default_factory=Site)
    notes: tuple[Note, ...] = ()  # assumptions are warnings
    doubts: tuple[str, ...] = ()  # guesses that the user should be asked about
    credit: str = ""  # source and licence of a bundled example

    # As the files have them: before overlaps are removed, on the files' own clock, as ISO text.
    rows_as_read: int = 0
    start_as_read: str | None = None
    end_as_read: str | None = None

    sources: tuple[Source, ...] = ()
    origins: tuple[str, ...] = ()  # the paths that were opened, so that they can be read again
    options: ReadOptions = field(default_factory=ReadOptions)  # what the user chose
    guessed: ReadOptions = field(default_factory=ReadOptions)  # what was used, guesses included
    stations: tuple[str, ...] = ()  # the choice, where the files hold several
    skipped_count: int = 0
    skipped: tuple[SkippedLine, ...] = ()  # the first of them
