"""One method, applied to one subset of the classes, for all periods at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.distribution import Distribution
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.estimators.method import Method
from windapp.engine.estimators.solve import HIGHEST_SHAPE, LOWEST_SHAPE
from windapp.engine.fitting.scores import score
from windapp.engine.tally.tally import Tally

FEWEST_VALUES = 5


@dataclass(frozen=True)
class FitOptions:
    hybrid: bool = False  # calms are a mass at zero, and the rest is fitted
    entropy_order: int = 3


@dataclass(frozen=True, eq=False)
class Named:
    method: Method
    subset: str

    @property
    def key(self) -> str:
        return f"{self.method.id}/{self.subset}"

    @property
    def label(self) -> str:
        return self.method.label_for(self.subset)

    @property
    def abbreviation(self) -> str:
        return self.method.abbreviation_for(self.subset)


@dataclass(frozen=True, eq=False)
class Fit(Named):
    """The fit of one period."""

    distribution: Distribution
    scores: Mapping[str, float]

    @property
    def k(self) -> float | None:
        return float(self.distribution.k) if isinstance(self.distribution, Weibull) else None

    @property
    def c(self) -> float | None:
        return float(self.distribution.c) if isinstance(self.distribution, Weibull) else None


@dataclass(frozen=True, eq=False)
class Failure(Named):
    reason: str


@dataclass(frozen=True, eq=False)
class Fits(Named):
    """Arrays over the periods. They are NaN wherever there is a reason."""

    distribution: Distribution | None  # None where no period could be fitted
    scores: Mapping[str, Floats]
    reasons: tuple[str, ...]  # "" for a period that was fitted

    def __getitem__(self, period: int) -> Fit | Failure:
        if self.distribution is None or self.reasons[period]:
            return Failure(self.method, self.subset, self.reasons[period])
        scores = {name: float(values[period]) for name, values in self.scores.items()}
        return Fit(self.method, self.subset, self.distribution.periods(period), scores)

    def _blank(self) -> Floats:
        return np.full(len(self.reasons), np.nan)

    @property
    def k(self) -> Floats:
        return self.distribution.k if isinstance(self.distribution, Weibull) else self._blank()

    @property
    def c(self) -> Floats:
        return self.distribution.c if isinstance(self.distribution, Weibull) else self._blank()

    @property
    def mean_ms(self) -> Floats:
        return self._blank() if self.distribution is None else self.distribution.mean_ms

    @property
    def std_ms(self) -> Floats:
        return self._blank() if self.distribution is None else self.distribution.std_ms

    @property
    def mean_cube(self) -> Floats:
        return self._blank() if self.distribution is None else self.distribution.raw_moment(3)

    def score(self, name: str) -> Floats:
        return self.scores[name] if self.scores else self._blank()


def fit_tally(tally: Tally, method: Method, subset: str, options: FitOptions) -> Fits:
    """Fit the subset as if it were the whole sample, and score the fit against all the data."""
    distribution, reasons = estimate(tally.subset(subset), method, options)
    if distribution is None:
        return Fits(method, subset, None, {}, reasons)
    with np.errstate(all="ignore"):
        failed = np.array(reasons, dtype=bool)
        scores = {
            name: np.where(failed, np.nan, values) for name, values in score(distribution, tally).items()
        }
    return Fits(method, subset, distribution, scores, reasons)


def estimate(
    tally: Tally, method: Method, options: FitOptions
) -> tuple[Distribution | None, tuple[str, ...]]:
    """The distribution of each period, and the reason wherever there is none."""
    reasons = obstacles(tally)
    usable = ~np.array(reasons, dtype=bool)
    if not usable.any():
        return None, reasons
    used = tally if method.takes_calms and not options.hybrid else tally.without_calms
    if not usable.all():
        used = used.periods(np.flatnonzero(usable))
    # A period with no answer gives NaN, which becomes a reason below.
    with np.errstate(all="ignore"):
        distribution = method.estimate(used, **{name: getattr(options, name) for name in method.options})
        sound = np.isfinite(distribution.raw_moment(4)) & (distribution.std_ms > 0)
    if isinstance(distribution, Weibull):
        sound &= (distribution.k > LOWEST_SHAPE) & (distribution.k < HIGHEST_SHAPE)
    if options.hybrid:
        distribution = replace(distribution, calm_share=tally.calm_share[usable])
    if usable.all() and sound.all():
        return distribution, reasons
    fitted = usable.copy()
    fitted[usable] = sound
    reasons = tuple(
        reason or ("" if good else method.failure) for reason, good in zip(reasons, fitted, strict=True)
    )
    return _spread(distribution.periods(sound), fitted), reasons


def _spread(distribution: Distribution, fitted: np.ndarray) -> Distribution:
    """Put the fitted periods back among the others, which get NaN."""
    arrays = {name: value for name, value in vars(distribution).items() if np.ndim(value)}
    spread = {name: np.full((len(fitted), *value.shape[1:]), np.nan) for name, value in arrays.items()}
    for name, value in arrays.items():
        spread[name][fitted] = value
    return replace(distribution, **spread)


def obstacles(tally: Tally) -> tuple[str, ...]:
    """Why no method can fit each period; "" where one can."""
    windy = tally.without_calms
    reasons = [""] * len(tally)
    for period in np.flatnonzero((windy.count < FEWEST_VALUES) | ~windy.varies):
        count, moving = tally.count[period], windy.count[period]
        if tally.total[period] == 0:
            reasons[period] = "There are no values."
        elif windy.total[period] == 0:
            reasons[period] = "Every value is a calm."
        elif moving < FEWEST_VALUES:
            values = "1 value" if moving == 1 else f"{moving:.0f} values"
            beside = " besides calms" if math.isfinite(count) and moving < count else ""
            reasons[period] = f"Too few values: only {values}{beside}, and a fit needs {FEWEST_VALUES}."
        else:
            beside = "Apart from calms, every" if tally.calm_share[period] else "Every"
            reasons[period] = f"{beside} value is the same, {windy.mean_ms[period]:.4g} m/s."
    return tuple(reasons)
