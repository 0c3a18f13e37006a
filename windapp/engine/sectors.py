"""The one rule that assigns directions to sectors."""

import numpy as np

from windapp.base.arrays import Floats, Ints

NO_SECTOR = -1
_EDGE_TOLERANCE = 1e-9


def sector_index(direction_deg: Floats, count: int, calm: np.ndarray | None = None) -> Ints:
    """Sector of each direction: 0 is centred on north, and each is closed on its anticlockwise edge.

    Calms and missing directions get `NO_SECTOR`.
    """
    known = np.isfinite(direction_deg) if calm is None else np.isfinite(direction_deg) & ~calm
    position = np.where(known, direction_deg, 0.0) * (count / 360) + 0.5 + _EDGE_TOLERANCE
    return np.where(known, np.floor(position).astype(np.int64) % count, NO_SECTOR)


def sector_centres_deg(count: int) -> Floats:
    return np.arange(count, dtype=np.float64) * (360 / count)


def sector_labels(count: int) -> tuple[str, ...]:
    return tuple(f"{centre:g}°" for centre in sector_centres_deg(count))
