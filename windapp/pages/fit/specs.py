"""The Distribution, Methods and Odd/even tabs."""

from collections.abc import Callable, Iterable

from windapp.model.analysis import Analysis
from windapp.pages.content import Block
from windapp.pages.data.controls import RECORD_CONTROLS
from windapp.pages.fit import by_period, diagnostics, distribution, energy, methods, odd_even, statistics
from windapp.pages.fit.controls import (
    COMPARE_BY,
    DAY_HOURS,
    FIT_CONTROLS,
    HALVED_METHOD,
    HEIGHT,
    PERIOD,
    RANK_BY,
    SEASONS,
    SHOWN_METHOD,
    SUBSETS,
)
from windapp.pages.page import Control, PageSpec
from windapp.pages.site.controls import AIR_DENSITY, BASIS

_TABS = {
    "distribution": ("Distribution", "methods.md#reading-the-distribution-pages"),
    "methods": ("Methods", "methods.md#comparing-methods-across-periods"),
    "odd": ("Odd/even", "methods.md#odd-and-even-classes"),
}
_SCORE, _QUANTITY, _HEIGHTS = (
    Control(setting, group="View") for setting in ("compare_score", "compare_quantity", "other_heights_m")
)


def _page(
    page_id: str,
    title: str,
    build: Callable[[Analysis], Iterable[Block]],
    *own: Control,
    estimators: bool = True,
) -> PageSpec:
    tab, manual = _TABS[page_id.partition("-")[0]]
    subsets = (SUBSETS,) if estimators else ()
    calendar = (SEASONS, *DAY_HOURS) if PERIOD in own or COMPARE_BY in own else ()
    controls = (*subsets, *own, *FIT_CONTROLS, *RECORD_CONTROLS, BASIS, *AIR_DENSITY, *calendar)
    return PageSpec(page_id, tab, title, build, controls, estimators, manual)


PAGES = (
    _page("distribution", "Histogram", distribution.build, PERIOD, RANK_BY),
    _page("distribution-cumulative", "Cumulative", diagnostics.build_cumulative, PERIOD),
    _page("distribution-residuals", "Residuals and Q-Q", diagnostics.build_residuals, PERIOD),
    _page("distribution-statistics", "Statistics and tests", statistics.build_statistics, PERIOD, RANK_BY),
    _page("distribution-classes", "Classes", statistics.build_classes, PERIOD),
    _page("distribution-energy", "Energy and heights", energy.build_energy, PERIOD, _HEIGHTS),
    _page("methods", "Scores", methods.build_scores, _SCORE, RANK_BY, COMPARE_BY),
    _page("methods-indicators", "Indicators", methods.build_indicators, _QUANTITY, COMPARE_BY),
    _page("methods-parameters", "k and c", methods.build_parameters, COMPARE_BY),
    _page("methods-measured", "Measured and fitted", methods.build_measured, _QUANTITY, COMPARE_BY),
    _page("methods-fits", "Fits by period", by_period.build_fits, COMPARE_BY),
    _page(
        "methods-energy",
        "Energy by period",
        energy.build_energy_by_period,
        SHOWN_METHOD,
        HEIGHT,
        COMPARE_BY,
        estimators=False,
    ),
    _page("methods-data", "Data by period", by_period.build_measured, COMPARE_BY, estimators=False),
    _page("odd-even", "Subsets", odd_even.build_overview, HALVED_METHOD, estimators=False),
    _page(
        "odd-even-relations",
        "Regressions",
        odd_even.build_relations,
        HALVED_METHOD,
        COMPARE_BY,
        estimators=False,
    ),
    _page(
        "odd-even-periods",
        "Subsets by period",
        odd_even.build_periods,
        HALVED_METHOD,
        COMPARE_BY,
        estimators=False,
    ),
)
