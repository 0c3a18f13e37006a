"""Several fits of several periods, side by side."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.fitting.fits import Failure, Fit, Fits
from windapp.engine.fitting.ranking import OVERALL, ranks
from windapp.engine.tally.tally import Tally


class Periods(NamedTuple):
    labels: tuple[str, ...]
    tally: Tally

    def occupied(self) -> "Periods":
        kept = np.flatnonzero(self.tally.total > 0)
        if len(kept) == len(self.labels):
            return self
        return Periods(tuple(self.labels[index] for index in kept), self.tally.periods(kept))


@dataclass(frozen=True, eq=False)
class Study:
    kind: str
    labels: tuple[str, ...]
    tally: Tally  # the measured figures
    fits: tuple[Fits, ...]

    @cached_property
    def overall_ranks(self) -> Floats:
        return ranks(self.fits)

    def ranks(self, by: str = OVERALL) -> Floats:
        """Fits x periods."""
        return self.overall_ranks if by == OVERALL else ranks(self.fits, by)

    def ranked(self, period: int, by: str = OVERALL) -> tuple[Fit, ...]:
        """The fits of one period that succeeded, best first."""
        outcomes = (
            self.fits[index][period] for index in np.argsort(self.ranks(by)[:, period], kind="stable")
        )
        return tuple(outcome for outcome in outcomes if isinstance(outcome, Fit))

    def failures(self, period: int) -> tuple[Failure, ...]:
        return tuple(outcome for fits in self.fits if isinstance(outcome := fits[period], Failure))
