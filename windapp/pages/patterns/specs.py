"""The sub-pages of the Patterns tab."""

from collections.abc import Callable, Iterable

from windapp.model.analysis import Analysis
from windapp.pages.content import Block
from windapp.pages.data.controls import DIRECTION_CHANNEL, RECORD_CONTROLS
from windapp.pages.fit.controls import DAY_HOURS, SEASONS
from windapp.pages.page import Control, PageSpec
from windapp.pages.patterns.by_direction import roses_page, sectors_page
from windapp.pages.patterns.duration import duration_page
from windapp.pages.patterns.through_the_day import day_page, month_hour_page
from windapp.pages.patterns.through_the_year import months_page, years_page
from windapp.pages.site.controls import AIR_DENSITY, BASIS

_SECTORS = (
    Control("sectors", when=lambda analysis: analysis.record.table is None, group="Sectors"),
    Control("calm_threshold_ms", group="Sectors"),
)
_RECORD = (BASIS, *RECORD_CONTROLS)


def _page(
    page_id: str, title: str, build: Callable[[Analysis], Iterable[Block]], *controls: Control
) -> PageSpec:
    anchor = title.lower().replace(" ", "-")
    return PageSpec(page_id, "Patterns", title, build, controls, manual=f"patterns.md#{anchor}")


PAGES = (
    _page("months", "Months", months_page, *_RECORD),
    _page("years", "Years and seasons", years_page, SEASONS, *_RECORD, *AIR_DENSITY),
    _page("time-of-day", "Time of day", day_page, SEASONS, *DAY_HOURS, *_RECORD),
    _page("month-by-hour", "Month by hour", month_hour_page, *_RECORD),
    _page("roses", "Roses", roses_page, *_SECTORS, DIRECTION_CHANNEL, *_RECORD),
    _page(
        "sector-weibull",
        "Weibull by sector",
        sectors_page,
        Control("sector_method", group="Sectors"),
        *_SECTORS,
        DIRECTION_CHANNEL,
        *_RECORD,
        *AIR_DENSITY,
    ),
    _page("duration", "Duration", duration_page, Control("class_width_ms", group="Classes"), *_RECORD),
)
