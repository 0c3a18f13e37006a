"""The periods over which methods are compared, laid end to end."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools, Floats
from windapp.base.errors import MissingInput
from windapp.base.notes import Action
from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.estimators.method import Method
from windapp.engine.fitting.derived import power_density_wm2
from windapp.engine.fitting.fits import Fits
from windapp.engine.fitting.study import Study
from windapp.engine.tally.periods import WHOLE
from windapp.engine.tally.tally import Tally
from windapp.model.analysis import Analysis
from windapp.model.results.fit.recommendation import recommended
from windapp.model.results.fit.study import study, whole_fits
from windapp.model.results.fit.tallies import period_kinds
from windapp.model.results.site.air import air_density

_SCRAP_VALUES = 100
_SCRAP_SHARE = 0.05  # of the fullest period of its kind


class Quantity(NamedTuple):
    label: str
    unit: str
    digits: int
    of: Callable[[Tally | Fits], Floats]  # measured or fitted, for each period


def quantity(analysis: Analysis, name: str) -> Quantity:
    if name == "mean":
        return Quantity("Mean speed", "m/s", 3, lambda figures: figures.mean_ms)
    if name == "std":
        return Quantity("Standard deviation", "m/s", 3, lambda figures: figures.std_ms)
    density = air_density(analysis).mean_kgm3
    return Quantity("Power density", "W/m²", 1, lambda figures: power_density_wm2(figures.mean_cube, density))


def compared_kinds(analysis: Analysis) -> tuple[str, ...]:
    """Those chosen that the record has, or else the first that it has."""
    if not analysis.settings.compare_by:
        raise MissingInput("No periods are chosen.", Action("Compare by month", {"compare_by": ("month",)}))
    available = period_kinds(analysis)
    return (
        tuple(kind for kind in available if kind in analysis.settings.compare_by)
        or available[1:2]
        or (WHOLE,)
    )


def scraps(tally: Tally) -> Bools:
    """Periods with a few values, such as the hours that a change of zone moves into the year before.

    Their fits are mostly chance, and would count for as much as any other period's.
    """
    return tally.count < min(_SCRAP_VALUES, _SCRAP_SHARE * tally.count.max(initial=0))


@dataclass(frozen=True, eq=False)
class Comparison:
    studies: tuple[Study, ...]

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(label for found in self.studies for label in found.labels)

    @property
    def fits(self) -> tuple[Fits, ...]:
        """For their names. The numbers in them are those of the first kind of period only."""
        return self.studies[0].fits

    @property
    def left_out(self) -> Bools:
        return np.concatenate([scraps(found.tally) for found in self.studies])

    def measured(self, figure: Callable[[Tally], Floats]) -> Floats:
        return np.concatenate([figure(found.tally) for found in self.studies])

    def fitted(self, figure: Callable[[Fits], Floats]) -> Floats:
        """Fits x periods."""
        values = np.hstack([[figure(fits) for fits in found.fits] for found in self.studies])
        return np.where(self.left_out, np.nan, values)

    def ranks(self, by: str) -> Floats:
        return np.where(self.left_out, np.nan, np.hstack([found.ranks(by) for found in self.studies]))


def comparison(analysis: Analysis) -> Comparison:
    whole_fits(analysis)  # a record that cannot be fitted at all says why, instead of giving empty tables
    return Comparison(tuple(study(analysis, kind) for kind in compared_kinds(analysis)))


def halved_method(analysis: Analysis) -> Method:
    """The estimator of the Odd/even pages: the user's, or else the one that the literature studies."""
    return METHODS[analysis.settings.shown_method or "mlm"]


def shown_method(analysis: Analysis) -> Method:
    """The Weibull estimator that a one-method page follows: the user's, or else the best of those chosen."""
    if analysis.settings.shown_method is not None:
        return METHODS[analysis.settings.shown_method]
    ranked = (recommended(analysis), *whole_fits(analysis))
    return next((fit.method for fit in ranked if fit.method.weibull), METHODS["mlm"])
