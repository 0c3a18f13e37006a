"""Every page, in the order of the tabs."""

from windapp.pages import summary
from windapp.pages.data import specs as data
from windapp.pages.fit import specs as fit
from windapp.pages.page import PageSpec
from windapp.pages.patterns import specs as patterns
from windapp.pages.site import specs as site
from windapp.pages.sites import specs as sites

_TAB_ORDER = (
    "Summary",
    "Data",
    "Distribution",
    "Methods",
    "Odd/even",
    "Patterns",
    "Site",
    "Long term",
    "Yield",
    "Sites",
)
_DECLARED = (
    *summary.PAGES,
    *data.PAGES,
    *fit.PAGES,
    *patterns.PAGES,
    *sites.PAGES,
    *site.PAGES,
)

PAGES: dict[str, PageSpec] = {
    spec.id: spec for spec in sorted(_DECLARED, key=lambda spec: _TAB_ORDER.index(spec.tab))
}
TABS: dict[str, list[PageSpec]] = {}
for _spec in PAGES.values():
    TABS.setdefault(_spec.tab, []).append(_spec)
