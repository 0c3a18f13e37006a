"""What the report prints from the pages, in what order, and how each part is introduced."""

from collections.abc import Callable
from dataclasses import dataclass

from windapp.engine.tally.periods import WHOLE
from windapp.model.analysis import Analysis
from windapp.model.results.fit.tallies import period_kinds
from windapp.model.results.site.shear import has_heights
from windapp.model.settings.report import SECTIONS

# A pick is "page id/start of a title", or a pair of those for two plots side by side.
Pick = str | tuple[str, str]
FIGURES, TEXT, PLOTS = "#figures", "#text", "#plots"  # in place of a title: all blocks of that kind


def _always(analysis: Analysis) -> bool:
    return True


@dataclass(frozen=True)
class Topic:
    title: str
    lead: str
    picks: tuple[Pick, ...]
    when: Callable[[Analysis], bool] = _always
    expected: bool = True  # whether the summary says so if it is left out
    lacks: str = ""  # why it is left out where `when` does not hold
    inherits_warnings: bool = False  # it rests on earlier topics, whose warnings are pointed to
    whole_record: bool = True  # else it follows the period that is chosen in the window


@dataclass(frozen=True)
class Section:
    id: str
    lead: str
    topics: tuple[Topic, ...]
    tabs: tuple[str, ...] = ()  # whose other pages add their tables to a workbook

    @property
    def title(self) -> str:
        return SECTIONS[self.id]


def _of(page: str, *titles: str) -> tuple[str, ...]:
    return tuple(f"{page}/{title}" for title in titles)


def _has_periods(analysis: Analysis) -> bool:
    return len(period_kinds(analysis)) > 1


def _has_profile(analysis: Analysis) -> bool:
    settings = analysis.settings
    given = (settings.hub_height_m, settings.shear_exponent, settings.roughness_m)
    return has_heights(analysis) or settings.shear_method != "automatic" or given != (None, None, None)


def _is_series(analysis: Analysis) -> bool:
    return analysis.record.table is None


_DATA = Section(
    "data",
    "This section describes the record on which the assessment rests, and the checks that were made on it.",
    (
        Topic(
            "The record",
            "",
            (
                *_of("source", "Record and site", "Channels", "Lines that were skipped"),
                "data/Frequency table",
            ),
        ),
        Topic(
            "Coverage",
            "A gap biases the mean where it falls in one season, so the mean of monthly means is given too.",
            _of("coverage", FIGURES, "Coverage by channel and month", "Longest gaps"),
            _is_series,
            expected=False,
        ),
        Topic(
            "Quality control",
            "Faulty readings are flagged and left out of every later figure. The measurements are not "
            "altered.",
            (
                f"quality/{FIGURES}",
                f"data/{PLOTS}",
                *_of("quality", "What each rule did", "Values excluded from each channel"),
            ),
            _is_series,
        ),
        Topic(
            "Tower shadow",
            "An anemometer reads low in the wake of its mast, which shows against another at the same "
            "height.",
            _of("shadow", PLOTS, "Shadowed directions"),
            expected=False,
        ),
    ),
    ("Data",),
)

_RANKED = _of("distribution", FIGURES, "Speed distribution", "Ranked fits")
_DISTRIBUTION = Section(
    "distribution",
    "The energy in the wind goes with the cube of its speed, so the spread of the speeds matters as much as "
    "their mean. This section fits distributions to the record and recommends one.",
    (
        Topic("Fitted distributions", "", _RANKED),
        Topic(
            "How well they fit",
            "The plots show the speeds at which each fit departs from the record.",
            (
                ("distribution-cumulative/Weibull probability", "distribution-residuals/Residuals"),
                *_of("distribution-statistics", "Descriptive statistics", "Confidence intervals"),
            ),
            expected=False,
        ),
        Topic(
            "Energy in the wind",
            "These figures describe the wind itself, whatever turbine is put in it.",
            ("distribution-energy/Characteristic speeds",),
            expected=False,
        ),
        Topic("Duration", "", _of("duration", FIGURES, PLOTS), expected=False),
        Topic(
            "A part of the record",
            "The same fits are made here to one period alone.",
            _RANKED,
            lambda analysis: analysis.settings.period != WHOLE,
            expected=False,
            whole_record=False,
        ),
    ),
    ("Distribution",),
)

_METHODS = Section(
    "methods",
    "Estimators give different parameters for the same record. This section shows by how much, and which of "
    "them follows the measurements best.",
    (
        Topic("The whole record", "", ("distribution-statistics/Goodness of fit",)),
        Topic(
            "Period by period",
            "Each estimator is fitted to each period on its own, and scored against that period's readings.",
            (
                *_of("methods", "Scores by method", "Periods won"),
                "methods-indicators/Indicators",
                ("methods-parameters/Shape k", "methods-parameters/Scale c"),
                "methods-energy/Energy by period",
            ),
            _has_periods,
            expected=False,
        ),
        Topic(
            "Odd and even classes",
            "A fit to every second speed class uses about half of the data, and is scored against all of it.",
            (*_of("odd-even", PLOTS, "Statistics of the subsets"), "odd-even-relations/Regressions"),
            lambda analysis: analysis.settings.subsets != ("all",),
            expected=False,
        ),
    ),
    ("Methods", "Odd/even"),
)

_PATTERNS = Section(
    "patterns",
    "When the wind blows, and from where, decides what its energy is worth and how turbines are best placed.",
    (
        Topic(
            "Months and seasons",
            "",
            (*_of("months", FIGURES, PLOTS, "Monthly mean speeds"), "years/Yearly and seasonal mean speeds"),
        ),
        Topic(
            "Time of day",
            "",
            (*_of("time-of-day", FIGURES, "Mean speed through the day"), f"month-by-hour/{PLOTS}"),
        ),
        Topic(
            "Direction",
            "Directions are those that the wind comes from, clockwise from north.",
            (*_of("roses", FIGURES, PLOTS), "sector-weibull/Weibull parameters by sector"),
        ),
    ),
    ("Patterns",),
)

_HEIGHT = Section(
    "height",
    "The power in the wind depends on the height above the ground and on the density of the air.",
    (
        Topic(
            "Wind shear",
            "",
            (
                *_of("height", FIGURES, PLOTS, "The profile at each anemometer"),
                ("shear/Shear exponent by sector", "shear/Shear exponent by hour"),
            ),
            _has_profile,
            lacks="The record has one height, and no hub height was given.",
        ),
        Topic("Air density", "", _of("air", FIGURES, PLOTS)),
    ),
)

_TURBULENCE = Section(
    "turbulence",
    "Turbulence and the strongest winds set the loads on a turbine, and so the class that suits the site. "
    "The classes follow IEC 61400-1; a suggestion here is no certification.",
    (
        Topic("Turbulence", "", _of("turbulence", FIGURES, "Turbulence by speed", "Turbulence by sector")),
        Topic("Extreme winds", "", _of("extremes", FIGURES, PLOTS, "Wind speed by return period")),
    ),
)

_LONG_TERM = Section(
    "long-term",
    "One year is windier than another. The record is therefore related to a long reference record over the "
    "time that they share, and that relation gives the site's wind over all the years of the reference.",
    (
        Topic(
            "Correction",
            "",
            _of("long-term", FIGURES, TEXT, PLOTS),
            lambda analysis: analysis.settings.reference is not None,
            lacks="No reference record was given, so the figures describe the measured period alone.",
            inherits_warnings=True,
        ),
        Topic(
            "Choice of regression",
            "Each regression is judged on data that it was not fitted to.",
            ("long-term-checks/Regressions scored",),
            expected=False,
        ),
    ),
    ("Long term",),
)

_YIELD = Section(
    "yield",
    "The wind at hub height and the power curve give the gross yield of one turbine. Losses bring that to "
    "the net yield, and its uncertainty gives the yields that are exceeded with a stated probability.",
    (
        Topic(
            "Gross and net yield",
            "",
            (
                *_of("yield", FIGURES, PLOTS, "From gross to net", "What the yield rests on"),
                *_of("yield-detail", PLOTS, "Yield by month"),
            ),
            lambda analysis: analysis.settings.hub_height_m is not None,
            lacks="No hub height was given.",
            inherits_warnings=True,
        ),
        Topic(
            "Uncertainty",
            "Each source of uncertainty is estimated, or else given a default.",
            _of("uncertainty", "Sources of uncertainty", "Yield by probability", PLOTS),
            expected=False,
        ),
        Topic(
            "Yield from the fitted distributions",
            "The yield from each fit, beside the yield from the record, shows what a choice of estimator "
            "costs.",
            ("yield-fits/Yield from each",),
            expected=False,
        ),
        Topic("Other turbines and hub heights", "", ("turbines/Turbines and hub heights",), expected=False),
    ),
    ("Yield",),
)

SITE_SECTIONS = (_DATA, _DISTRIBUTION, _METHODS, _PATTERNS, _HEIGHT, _TURBULENCE, _LONG_TERM, _YIELD)

COMPARISON = Section(
    "comparison",
    "This section sets the sites side by side. Each is then assessed in a section of its own.",
    (
        Topic("Ranking", "", _of("sites", "Sites compared", "Yield of one turbine", PLOTS)),
        Topic(
            "Statistics",
            "",
            _of("site-statistics", PLOTS, "Statistics of the wind speed", "Places and periods"),
        ),
        Topic("Best methods", "", _of("site-methods", "Best method for each", PLOTS)),
    ),
    ("Sites",),
)
