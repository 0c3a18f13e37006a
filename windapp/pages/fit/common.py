"""Rows, columns, lines and phrases that the fit pages share."""

from collections.abc import Iterable

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.fitting.fits import Named
from windapp.engine.fitting.scores import SCORES, ks_critical
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.engine.tally.periods import WHOLE
from windapp.engine.tally.tally import Tally
from windapp.model.analysis import Analysis
from windapp.model.results.fit.tallies import source
from windapp.model.results.site.air import air_density
from windapp.pages.charts import Axis, Line
from windapp.pages.content import Cell, Column, Row
from windapp.pages.fit.style import method_style

_NOTABLE_SWING = 0.01

METHOD = Column("Method")
PERIOD = Column("Period")
VALUES = Column("Values", digits=0)
K = Column("k", digits=3, help="Weibull shape: the higher, the steadier the wind.")
C = Column("c", "m/s", 3, "Weibull scale.")
MEAN = Column("Mean", "m/s", 3)
DEVIATION = Column("Deviation", "m/s", 3, "Standard deviation of speed.")
SKEWNESS = Column("Skewness", digits=3)
KURTOSIS = Column("Kurtosis", digits=3, help="Not the excess: 3 for a normal distribution.")
POWER = Column("Power density", "W/m²", 1)
KS_COLUMNS = (
    Column("D*", digits=4, help="Kolmogorov-Smirnov D times the root of the number of classes."),
    Column("Limit", digits=4, help="The fit is rejected at the 10% level where D* is above this."),
    Column("Test"),
)
SPEED_AXIS = Axis("Wind speed", "m/s", low=0)


def score_column(name: str) -> Column:
    score = SCORES[name]
    return Column(score.label, score.unit, score.digits, score.help)


def fit_row(fit: Named, cells: Iterable[Cell] = (), *, reason: str = "", strong: bool = False) -> Row:
    colour = method_style(fit.method.id, fit.subset).colour
    return Row((fit.label, *cells), fit.key, colour, strong, reason)


def fit_line(fit: Named, x: Floats, y: Floats, *, marked: bool = False) -> Line:
    style = method_style(fit.method.id, fit.subset)
    y = np.where(np.isfinite(y), y, np.nan)
    return Line(fit.abbreviation, x, y, style.colour, style.dash, style.marker if marked else "", fit.key)


def ks_cells(gap: float, classes: int) -> tuple[Cell, ...]:
    statistic, limit = gap * classes**0.5, float(ks_critical(gap, classes))
    return statistic, limit, "rejected" if statistic > limit else "passed"


def count_cell(tally: Tally, period: int = 0) -> int | None:
    return None if tally.rows is None else int(tally.count[period])


def period_name(label: str) -> str:
    return "Whole record" if label == WHOLE else label


def subject(analysis: Analysis) -> str:
    """Such as "Spd80mN at 80 m"."""
    fitted = source(analysis)
    return f"{fitted.label} at {fitted.height_m:g} m"


def air_sentence(analysis: Analysis, *, by_period: bool = False) -> str:
    """Periods share one density, to compare by their wind alone. `by_period` says what that hides."""
    air = air_density(analysis)
    text = f"Power density uses air of {air.mean_kgm3:.3f} kg/m³ ({air.source})"
    if not by_period:
        return f"{text}."
    if air.by_month_kgm3 is not None:
        excess = air.by_month_kgm3 / air.mean_kgm3 - 1
        thin, dense = np.nanargmin(excess), np.nanargmax(excess)
        if excess[dense] - excess[thin] > _NOTABLE_SWING:
            return (
                f"{text} in every period. With each month's own air, as in the yield, it would differ by "
                f"{excess[thin]:+.1%} ({MONTH_NAMES[thin]}) to {excess[dense]:+.1%} ({MONTH_NAMES[dense]})."
            )
    return f"{text} in every period."


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))
