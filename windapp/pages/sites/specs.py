"""The sub-pages of the Sites tab."""

from windapp.model.results.comparison import ranking_basis
from windapp.pages.fit.controls import RANK_BY, SUBSETS
from windapp.pages.page import Control, PageSpec
from windapp.pages.site.controls import HUB_HEIGHT, TURBINE
from windapp.pages.sites.methods import methods_page
from windapp.pages.sites.ranking import ranking_page
from windapp.pages.sites.statistics import statistics_page

_DATASETS = Control(
    "compared_datasets",
    lambda analysis: {each.dataset_id: each.name for each in analysis.datasets()},
    lambda analysis: len(analysis.datasets()) > 1,
    "Sites",
)
_HEIGHT = Control("common_height_m", group="Comparison")
_MANUAL = "patterns.md#comparing-sites"

PAGES = (
    PageSpec(
        "sites",
        "Sites",
        "Ranking",
        ranking_page,
        (
            _HEIGHT,
            Control("rank_sites_by", group="Comparison", automatic=ranking_basis),
            HUB_HEIGHT,
            TURBINE,
            _DATASETS,
        ),
        manual=_MANUAL,
    ),
    PageSpec("site-statistics", "Sites", "Statistics", statistics_page, (_HEIGHT, _DATASETS), manual=_MANUAL),
    PageSpec(
        "site-methods",
        "Sites",
        "Best methods",
        methods_page,
        (SUBSETS, RANK_BY, Control("compare_score", group=RANK_BY.group), _DATASETS),
        estimators=True,
        manual=_MANUAL,
    ),
)
