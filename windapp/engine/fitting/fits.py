"""One method, applied to one subset of the classes, for all periods at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.distribution import Distribution
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.estimators.method import Method
from windapp.engine.estimators.solve import HIGHEST_SHAPE, LOWEST_SHAPE
from windapp.engine.fitting.scores import SCORES, score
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
    _among: "Fits"
    _period: int

    @cached_property
    def scores(self) -> Mapping[str, float]:
        return {name: float(values[self._period]) for name, values in self._among.scores.items()}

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
    reasons: tuple[str, ...]  # "" for a period that was fitted
    _measured: Tally

    @cached_property
    def scores(self) -> Mapping[str, Floats]:
        if self.distribution is None:
            return {name: self._blank() for name in SCORES}
        with np.errstate(all="ignore"):
            scores = score(self.distribution, self._measured)
        failed = np.array([bool(reason) for reason in self.reasons])
        return {name: np.where(failed, np.nan, values) for name, values in scores.items()}

    def __getitem__(self, period: int) -> Fit | Failure:
        if self.distribution is None or self.reasons[period]:
            return Failure(self.method, self.subset, self.reasons[period])
        return Fit(self.method, self.subset, self.distribution.periods(period), self, period)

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
        return self.scores[name]


def fit_tally(tally: Tally, method: Method, subset: str, options: FitOptions) -> Fits:
    """Fit the subset as if it were the whole sample, and score the fit against all the data."""
    return Fits(method, subset, *estimate(tally.subset(subset), method, options), tally)


def estimate(
    tally: Tally, method: Method, options: FitOptions
) -> tuple[Distribution | None, tuple[str, ...]]:
    """The distribution of each period, and the reason wherever there is none."""
    reasons = obstacles(tally)
    if all(reasons):
        return None, reasons
    usable = np.array([not reason for reason in reasons])
    used = tally if method.takes_calms and not options.hybrid else tally.without_calms
    if any(reasons):
        used = used.periods(np.flatnonzero(usable))
    # A period with no answer gives NaN, which becomes a reason below.
    with np.errstate(all="ignore"):
        distribution = method.estimate(used, **{name: getattr(options, name) for name in method.options})
        if isinstance(distribution, Weibull):
            sound = (distribution.k > LOWEST_SHAPE) & (distribution.k < HIGHEST_SHAPE) & (distribution.c > 0)
        else:
            sound = np.isfinite(distribution.raw_moment(4)) & (distribution.std_ms > 0)
    if options.hybrid:
        distribution = replace(distribution, calm_share=tally.calm_share[usable])
    if not any(reasons) and sound.all():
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
    for period in ((windy.count < FEWEST_VALUES) | ~windy.varies).nonzero()[0]:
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
