"""The one period that the Distribution pages show."""

from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.fitting.derived import power_density_wm2
from windapp.engine.fitting.fits import Failure, Fit
from windapp.engine.tally.periods import WHOLE
from windapp.engine.tally.tally import Tally
from windapp.model.analysis import Analysis
from windapp.model.results.fit.recommendation import recommendation
from windapp.model.results.fit.study import ranked_fits, study
from windapp.model.results.fit.tallies import period_kinds, periods
from windapp.model.results.site.air import air_density

_CURVE_POINTS = 240


@dataclass(frozen=True, eq=False)
class View:
    analysis: Analysis
    kind: str
    period: int
    label: str
    tally: Tally  # of this period alone
    fits: tuple[Fit, ...]  # best first
    failures: tuple[Failure, ...]
    recommended: Fit
    reason: str
    air_density_kgm3: float

    @property
    def best_weibull(self) -> Fit | None:
        return next((fit for fit in (self.recommended, *self.fits) if fit.method.weibull), None)

    @property
    def classes(self) -> int:
        return int(self.tally.spanned[0].sum())

    def titled(self, title: str) -> str:
        if self.kind == WHOLE:
            return title
        return f"{title}: sector {self.label}" if self.kind == "sector" else f"{title}: {self.label}"

    def power_wm2(self, mean_cube: float) -> float:
        return float(power_density_wm2(mean_cube, self.air_density_kgm3))


def chosen_period(analysis: Analysis) -> tuple[str, int]:
    """Kind and position of the user's period, or of the whole record if that period is gone."""
    kind, _, label = analysis.settings.period.partition(":")
    if kind in period_kinds(analysis) and label in (labels := periods(analysis, kind).labels):
        return kind, labels.index(label)
    return WHOLE, 0


def view_of(analysis: Analysis, kind: str, period: int) -> View:
    fits = ranked_fits(analysis, kind, period, analysis.settings.rank_by)
    found = study(analysis, kind)
    best, reason = recommendation(analysis, kind, period)
    return View(
        analysis,
        kind,
        period,
        found.labels[period],
        found.tally.periods([period]),
        fits,
        found.failures(period),
        next(fit for fit in fits if fit.key == best.key),
        reason,
        air_density(analysis).mean_kgm3,
    )


def chosen_view(analysis: Analysis) -> View:
    return view_of(analysis, *chosen_period(analysis))


def drawn_classes(tally: Tally) -> int:
    """Up to the highest occupied class, unless a stray reading would squeeze the rest into a corner."""
    shares = tally.histogram[0]
    bulk = int(np.searchsorted(np.cumsum(shares), 0.998)) + 1
    return int(np.flatnonzero(shares[: 2 * bulk + 2] > 0)[-1]) + 1


def curve_speeds(tally: Tally) -> Floats:
    top_ms = tally.columns.true_edges_ms[drawn_classes(tally)]
    return np.linspace(top_ms / 1000, top_ms, _CURVE_POINTS)
