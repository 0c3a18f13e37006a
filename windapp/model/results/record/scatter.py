"""Two cleaned channels against each other."""

from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import MissingInput
from windapp.base.units import Kind
from windapp.formats.record import DEFAULT_HEIGHT_M, Channel
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import channels, speed_channel
from windapp.model.results.record.clean import kept_rows

_GRID = 50  # every occupied cell of a grid this fine keeps a point, so that outliers are always drawn
_EVEN_SAMPLE = 2000


@dataclass(frozen=True, eq=False)
class Scatter:
    """In each channel's shown unit."""

    count: int
    x: Floats  # a sample that keeps the outliers
    y: Floats
    mean_x: float
    mean_y: float
    # Least squares of y on x. NaN for a direction, which has no straight line, and for a constant.
    slope: float = np.nan
    offset: float = np.nan
    r2: float = np.nan
    veer_deg: float = np.nan  # of two directions: the mean turn from x to y, clockwise


def compared_channels(analysis: Analysis) -> tuple[Channel, Channel]:
    """The user's two, or else the analysed speed and the channel most like it."""
    known, settings = channels(analysis), analysis.settings
    if len(known) < 2:
        raise MissingInput(
            f"A comparison needs two channels, and {analysis.name} has {'one' if known else 'none'}."
        )
    x = known.get(settings.compare_x or "") or speed_channel(analysis)
    height_m, kinds = x.height_m or DEFAULT_HEIGHT_M, [x.kind, *Kind]
    y = known.get(settings.compare_y or "") or min(
        (other for other in known.values() if other is not x),
        key=lambda other: (
            not np.isfinite(other.values).any(),
            kinds.index(other.kind),
            abs((other.height_m or DEFAULT_HEIGHT_M) - height_m),
        ),
    )
    return x, y


@cached
def scatter(analysis: Analysis) -> Scatter:
    pair = compared_channels(analysis)
    both = kept_rows(analysis, pair[0].name) & kept_rows(analysis, pair[1].name)
    if not both.any():
        raise MissingInput(f"{pair[0].name} and {pair[1].name} are never valid at the same time.")
    x, y = (channel.kind.shown_unit.from_si(channel.values[both]) for channel in pair)
    vanes, drawn = sum(channel.kind is Kind.DIRECTION for channel in pair), _sample(x, y)
    means = (
        np.nan if one.kind is Kind.DIRECTION else float(v.mean()) for one, v in zip(pair, (x, y), strict=True)
    )
    fit = {}
    if vanes == 2:
        fit = {"veer_deg": float(np.angle(np.exp(1j * np.radians(y - x)).sum(), deg=True))}
    elif vanes == 0 and np.ptp(x) > 0 and np.ptp(y) > 0:
        (xx, xy), (_, yy) = np.cov(x, y)
        fit = {"slope": xy / xx, "offset": y.mean() - xy / xx * x.mean(), "r2": xy * xy / (xx * yy)}
    return Scatter(x.size, x[drawn], y[drawn], *means, **fit)


def _sample(x: Floats, y: Floats) -> np.ndarray:
    column, row = (((v - v.min()) * ((_GRID - 1) / (np.ptp(v) or 1))).astype(np.int64) for v in (x, y))
    one_in_cell = np.full(_GRID * _GRID, -1)
    one_in_cell[column * _GRID + row] = np.arange(x.size)
    return np.union1d(one_in_cell[one_in_cell >= 0], np.arange(0, x.size, x.size // _EVEN_SAMPLE + 1))
