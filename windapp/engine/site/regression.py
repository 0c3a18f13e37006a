"""Lines that predict a site's speed from a reference's (measure-correlate-predict), and their scores."""

from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints

METHODS = ("variance-ratio", "least-squares", "orthogonal")
LEAST_SECTOR_COUNT = 50
HELD_OUT_BLOCKS = 6

# Variance ratio would give noise a full-sized slope.
_LEAST_SECTOR_CORRELATION = 0.3


class Lines(NamedTuple):
    """A line for each sector, and last the all-sector line, which is also that of sector -1."""

    slope: Floats
    offset_ms: Floats
    r2: Floats
    counts: Ints
    own: Bools  # False where a sector is too thin or too loosely related, and takes the all-sector line

    def predict(self, reference_ms: Floats, sector: Ints | None = None) -> Floats:
        """Never negative."""
        which = -1 if sector is None else sector
        return np.maximum(self.slope[which] * reference_ms + self.offset_ms[which], 0.0)


class Score(NamedTuple):
    """Relative errors, predicted over measured, on blocks that the line was not fitted to."""

    mean_error: float  # of all blocks together
    power_error: float
    mean_scatter: float  # root mean square of the single blocks' errors
    power_scatter: float


def fit_lines(
    reference_ms: Floats, site_ms: Floats, method: str, sector: Ints | None = None, sectors: int = 0
) -> Lines:
    """Fit valid pairs. Variance ratio follows Rogers, Rogers and Manwell (2005)."""
    return _lines(_sums(reference_ms, site_ms, sector, sectors), method)


def held_out_score(
    reference_ms: Floats, site_ms: Floats, method: str, sector: Ints | None = None, sectors: int = 0
) -> Score:
    """Predict each of six consecutive blocks of the pairs from the other five."""
    edges = np.linspace(0, site_ms.size, HELD_OUT_BLOCKS + 1).astype(int)
    blocks = [
        (reference_ms[rows], site_ms[rows], None if sector is None else sector[rows])
        for rows in map(slice, edges[:-1], edges[1:])
    ]
    sums = np.array([_sums(*block, sectors) for block in blocks])
    predicted, measured = [], []
    for (x, y, block_sector), own_sums in zip(blocks, sums, strict=True):
        guess = _lines(sums.sum(axis=0) - own_sums, method).predict(x, block_sector)
        predicted.append((guess.sum(), (guess * guess * guess).sum()))
        measured.append((y.sum(), (y * y * y).sum()))
    with np.errstate(divide="ignore", invalid="ignore"):  # a block of calms has no relative error
        errors = np.divide(predicted, measured) - 1
    overall = np.sum(predicted, axis=0) / np.sum(measured, axis=0) - 1
    return Score(*overall.tolist(), *np.sqrt(np.mean(errors**2, axis=0)).tolist())


def _sums(x: Floats, y: Floats, sector: Ints | None, sectors: int) -> Floats:
    """The sums of 1, x, y, xx, xy and yy: a column for each sector, and last one for all pairs."""
    terms = (np.ones_like(x), x, y, x * x, x * y, y * y)
    if sector is None:
        return np.array([[term.sum()] for term in terms])
    return np.array([[*np.bincount(sector + 1, term, sectors + 1)[1:], term.sum()] for term in terms])


def _lines(sums: Floats, method: str) -> Lines:
    counts = np.rint(sums[0]).astype(np.int64)
    with np.errstate(divide="ignore", invalid="ignore"):  # an empty or constant sector falls back below
        x, y, xx, xy, yy = sums[1:] / counts
        xx, xy, yy = xx - x * x, xy - x * y, yy - y * y
        r = xy / np.sqrt(xx * yy)
        slope = {
            "least-squares": xy / xx,
            "variance-ratio": np.sqrt(yy / xx),
            "orthogonal": (yy - xx + np.hypot(yy - xx, 2 * xy)) / (2 * xy),
        }[method]
        offset = y - slope * x
    own = (counts >= LEAST_SECTOR_COUNT) & (r >= _LEAST_SECTOR_CORRELATION) & np.isfinite(slope)
    own[-1] = True
    return Lines(np.where(own, slope, slope[-1]), np.where(own, offset, offset[-1]), r * r, counts, own)
