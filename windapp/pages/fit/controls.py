"""Controls that the fit pages, and other pages with periods, share."""

from windapp.engine.tally.periods import PERIOD_KINDS, WHOLE
from windapp.model.analysis import Analysis
from windapp.model.results.fit.comparison import halved_method, shown_method
from windapp.model.results.fit.tallies import period_kinds, periods, resolution, source
from windapp.pages.page import Control


def _is_series(analysis: Analysis) -> bool:
    return analysis.record.table is None


def _has_periods(analysis: Analysis) -> bool:
    return len(period_kinds(analysis)) > 1


def _periods(analysis: Analysis) -> dict[object, str]:
    # The months of each year come last, since there can be hundreds.
    kinds = sorted(period_kinds(analysis)[1:], key=lambda kind: kind == "year-month")
    return {WHOLE: PERIOD_KINDS[WHOLE]} | {
        f"{kind}:{label}": f"Sector {label}" if kind == "sector" else label
        for kind in kinds
        for label in periods(analysis, kind).labels
    }


def _kinds(analysis: Analysis) -> dict[object, str]:
    return {kind: PERIOD_KINDS[kind] for kind in period_kinds(analysis)}


def _detected_step(analysis: Analysis) -> str | None:
    step = resolution(analysis).step
    return None if step.uneven else step.id


def _has_seasons(analysis: Analysis) -> bool:
    return {"month", "season"} <= set(period_kinds(analysis))


def _has_hours(analysis: Analysis) -> bool:
    return "day-night" in period_kinds(analysis)


PERIOD = Control("period", _periods, _has_periods, "View")
COMPARE_BY = Control("compare_by", _kinds, _has_periods, "View")
SHOWN_METHOD = Control("shown_method", group="View", automatic=lambda analysis: shown_method(analysis).id)
HALVED_METHOD = Control("shown_method", group="View", automatic=lambda analysis: halved_method(analysis).id)
HEIGHT = Control("energy_height_m", group="View", automatic=lambda analysis: source(analysis).height_m)
RANK_BY = Control("rank_by", group="View")
SUBSETS = Control("subsets")
CALM_CONTROLS = (Control("calms", group="Fit"), Control("calm_threshold_ms", group="Fit"))
FIT_CONTROLS = (
    *CALM_CONTROLS,
    Control("class_width_ms", when=_is_series, group="Fit"),
    Control("rounding", when=_is_series, group="Fit", automatic=_detected_step),
    Control(
        "entropy_order",
        when=lambda analysis: "mep" in analysis.settings.methods,
        group="Fit",
    ),
)
SEASONS = Control("seasons", when=_has_seasons, group="Seasons and day")
DAY_HOURS = tuple(
    Control(name, when=_has_hours, group="Seasons and day") for name in ("day_start_h", "day_end_h")
)
