"""How a method is declared. The panel, the settings, `--help` and the report are made from this."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from windapp.engine.distributions.distribution import Distribution

SALAMI_2018 = "Salami et al. (2018), Int. J. Renewable Energy Development 7(2), 139-150"
SALAMI_ML = (
    "Salami, Kodjo, Ajavon, Dotche and Bédja, "
    "Maximum Likelihood Based Approach for Weibull's Distribution Parameters Estimation"
)
KIDMO = "Kidmo et al. (2015), Revue des Energies Renouvelables 18(1), 105-125"
GUENOUKPATI = "Guenoukpati et al. (2024), Edelweiss Applied Science and Technology 8(4), 1937-1955"
OTUNLA = "Otunla and Umoren (2022), J. Science and Technology, doi 10.30880/jst.2022.14.02.005"
USTA = "Usta (2016), Energy 106, 301-314"
TEXTBOOK = "The standard definition, as in SciPy's statistics module"


@dataclass(frozen=True, eq=False)
class Method:
    id: str
    name: str
    abbreviation: str
    estimate: Callable[..., Distribution]  # of a tally; NaN for a period that it cannot fit
    formula: str  # in words, with m the mean, s the deviation and Γ the gamma function
    use: str  # when to choose it
    reference: str
    odd_even: tuple[str, str] | None = None  # the literature's abbreviations for the subsets
    matches: tuple[Literal["mean", "deviation", "power density"], ...] = ()  # by construction
    takes_calms: bool = True  # False where it needs ln v
    weibull: bool = True
    options: tuple[str, ...] = ()  # fields of `FitOptions` that `estimate` takes as keywords
    failure: str = "The search for its parameters did not converge."

    def abbreviation_for(self, subset: str) -> str:
        if subset == "all":
            return self.abbreviation
        odd, even = self.odd_even or (f"{self.abbreviation}-OB", f"{self.abbreviation}-EB")
        return odd if subset == "odd" else even

    def label_for(self, subset: str) -> str:
        classes = "" if subset == "all" else f", {subset} classes"
        abbreviation = self.abbreviation_for(subset)
        return self.name if abbreviation == self.name else f"{self.name}{classes} ({abbreviation})"
