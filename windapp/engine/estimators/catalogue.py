"""Every method, in the order shown, and each paper's choice of them."""

from typing import NamedTuple

from windapp.engine.estimators import energy, entropy, graphical, interval, likelihood, moments
from windapp.engine.estimators.method import Method
from windapp.engine.tally.periods import RAINY_AND_DRY

# A method's place fixes its colour and dash, so add new ones at the end.
METHODS: dict[str, Method] = {
    method.id: method
    for method in (
        likelihood.LIKELIHOOD,
        interval.INTERVAL_LIKELIHOOD,
        energy.WIND_ATLAS,
        moments.JUSTUS,
        moments.LYSEN,
        moments.PATTERN_FACTOR,
        moments.MOMENTS,
        graphical.GRAPHICAL,
        energy.EQUIVALENT_ENERGY,
        likelihood.MODIFIED_LIKELIHOOD,
        moments.MOROCCAN,
        moments.L_MOMENTS,
        energy.WEIGHTED_MOMENTS,
        moments.RAYLEIGH,
        entropy.MAXIMUM_ENTROPY,
        interval.MIXTURE,
        likelihood.GAMMA,
        likelihood.LOGNORMAL,
        likelihood.GUMBEL,
    )
}
DEFAULT_METHODS = ("mlm", "iml", "wasp", "emj")


class Preset(NamedTuple):
    label: str
    methods: tuple[str, ...]
    subsets: tuple[str, ...] = ("all",)
    compare_by: tuple[str, ...] = ("month",)
    rank_by: str = "overall"
    seasons: str | None = None  # None keeps the user's

    @property
    def settings(self) -> dict[str, object]:
        return {name: value for name, value in self._asdict().items() if name != "label" and value}


_THREE_SUBSETS = ("all", "odd", "even")
PRESETS = (
    Preset("Standard", DEFAULT_METHODS),
    Preset("All Weibull estimators", tuple(method.id for method in METHODS.values() if method.weibull)),
    Preset("Other distributions", ("iml", *(method.id for method in METHODS.values() if not method.weibull))),
    Preset("Salami: odd and even likelihood", ("mlm",), _THREE_SUBSETS, ("whole", "month", "year")),
    Preset(
        "Salami 2018: 18 methods",
        ("mlm", "emj", "eml", "epf", "mom", "gm"),
        _THREE_SUBSETS,
        ("whole", "month", "year-month"),
    ),
    Preset("Kidmo 2015", ("mlm", "emj", "epf", "mom", "gm", "mmlm"), compare_by=("whole", "month")),
    Preset("Guenoukpati 2024", ("mlm", "emj", "eml", "epf", "gm", "mma"), rank_by="power_error"),
    Preset(
        "Otunla 2022",
        ("emj", "mep"),
        compare_by=("whole", "month", "season", "season-day-night"),
        seasons=RAINY_AND_DRY,
    ),
)
