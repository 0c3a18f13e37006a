"""What the pattern pages share."""

import numpy as np

from windapp.base.units import SPEED_UNITS
from windapp.model.analysis import Analysis
from windapp.model.results.fit.tallies import source
from windapp.pages import palette
from windapp.pages.charts import Axis

MEAN_SPEED = Axis("Mean speed", "m/s")
DENSITY = Axis("Frequency", "% per m/s", low=0)

# Darkens steadily, so that its order survives a grey print, and shows on a light or a dark background.
_RAMP = np.array(
    [(250, 208, 72), (122, 198, 108), (38, 166, 154), (44, 123, 182), (98, 88, 178), (140, 48, 130)]
)


def ramp(count: int) -> list[str]:
    """Colours for things that have an order, such as speed bands."""
    places = np.linspace(0, len(_RAMP) - 1, count) if count > 1 else [3]
    parts = np.array([np.interp(places, range(len(_RAMP)), channel) for channel in _RAMP.T]).round()
    return [f"#{bytes(colour).hex()}" for colour in parts.T.astype(np.uint8)]


def line_colours(count: int) -> list[str]:
    return list(palette.COLOURS[:count]) if count <= len(palette.COLOURS) else ramp(count)


def subject(analysis: Analysis) -> str:
    """Which wind a caption is about."""
    label, height_m, _ = source(analysis)
    height = f"{height_m:g} m"
    return label if height in label else f"{label}, at {height}"


def speed_range(analysis: Analysis, low_ms: float, high_ms: float | None) -> str:
    """A label, in the user's unit, since text is not converted later."""
    unit = SPEED_UNITS[analysis.settings.speed_unit]
    low = f"{round(low_ms / unit.factor, 2):.3g}"
    if high_ms is None:
        return f"{low} {unit.id} or more"
    return f"{low} to {round(high_ms / unit.factor, 2):.3g} {unit.id}"


def known_count(count: float) -> int | None:
    """A table of shares has no count."""
    return int(count) if np.isfinite(count) else None
