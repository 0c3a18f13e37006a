"""Axes and wording that the pages of the site assessment share."""

import math

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.model.results.record.wording import counted
from windapp.model.results.site.energy import Yield
from windapp.pages.charts import Axis

MONTH_AXIS = Axis("Month", categories=MONTH_NAMES)
ENERGY = "MWh/year"


def positions(count: int) -> Floats:
    return np.arange(count, dtype=np.float64)


def energy_digits(mwh: float) -> int:
    """Decimals that give about four figures, for a turbine of 1 kW as for one of 15 MW."""
    return min(max(3 - math.floor(math.log10(max(abs(mwh), 1e-9))), 0), 3)


def subject(result: Yield) -> str:
    return f"{result.turbine.name} at {result.hub_height_m:g} m"


def horizon_text(years: int) -> str:
    return "any one year" if years == 1 else f"mean of {counted(years, 'year')}"
