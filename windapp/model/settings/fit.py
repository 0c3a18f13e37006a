"""Which distributions are fitted, to what, and how they are ranked."""

from typing import Annotated, Literal

from pydantic import AfterValidator

from windapp.engine.estimators.catalogue import DEFAULT_METHODS, METHODS
from windapp.engine.fitting.ranking import OVERALL, RANKINGS
from windapp.engine.fitting.scores import SCORES
from windapp.engine.tally.periods import FOUR_SEASONS, PERIOD_KINDS, RAINY_AND_DRY, WHOLE, parse_seasons
from windapp.engine.tally.rounding import STEPS
from windapp.engine.tally.tally import SUBSETS
from windapp.model.settings.declare import Setting, SettingGroup


def _readable_seasons(text: str) -> str:
    parse_seasons(text)
    return text


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


class FitSettings(SettingGroup):
    methods: Annotated[
        tuple[str, ...],
        Setting(
            "Estimators",
            "The methods that are compared.",
            choices={method.id: method.label_for("all") for method in METHODS.values()},
        ),
    ] = DEFAULT_METHODS
    subsets: Annotated[
        tuple[str, ...],
        Setting(
            "Classes",
            "Fit to all speed classes, or to the odd or even ones alone.",
            choices=dict[object, str](SUBSETS.items()),
        ),
    ] = ("all",)
    calms: Annotated[
        Literal["published", "hybrid"],
        Setting(
            "Calms",
            "As published: moment methods count calms, and those that take ln v leave them out. "
            "Hybrid: calms are a share of the time at zero, and the rest is fitted.",
            choices={"published": "As published", "hybrid": "Hybrid"},
        ),
    ] = "published"
    calm_threshold_ms: Annotated[
        float,
        Setting(
            "Calm threshold", "Speeds at or under this are calms.", "m/s", 0, 3, 0.1, 3, per_dataset=True
        ),
    ] = 0.0
    class_width_ms: Annotated[
        float, Setting("Class width", "The width of the histogram's speed classes.", "m/s", 0.1, 5, 0.25, 2)
    ] = 1.0
    rounding: Annotated[
        str | None,
        Setting(
            "Rounding",
            "The step in which the speeds were reported.",
            choices={step.id: _capitalised(step.label) for step in STEPS.values()},
            per_dataset=True,
        ),
    ] = None
    entropy_order: Annotated[
        int, Setting("Entropy order", "How many moments the maximum-entropy distribution keeps.", "", 2, 6)
    ] = 3
    rank_by: Annotated[
        str,
        Setting(
            "Rank by",
            "Overall weighs the histogram and the power density alike.",
            choices=dict[object, str](RANKINGS.items()),
        ),
    ] = OVERALL
    period: Annotated[
        str,  # "whole", or a kind and a label, as in "month:Mar"
        Setting("Period", "The part of the record whose distribution is shown.", per_dataset=True),
    ] = WHOLE
    compare_by: Annotated[
        tuple[str, ...],
        Setting(
            "Periods",
            "The periods over which the methods are compared.",
            choices=dict[object, str](PERIOD_KINDS.items()),
        ),
    ] = ("month",)
    compare_score: Annotated[
        str,
        Setting(
            "Score",
            "The score that is shown for each method and period.",
            choices={name: score.label for name, score in SCORES.items()},
        ),
    ] = "power_error"
    compare_quantity: Annotated[
        Literal["power", "mean", "std"],
        Setting(
            "Quantity",
            "The figure that is compared with the measured one.",
            choices={"power": "Power density", "mean": "Mean speed", "std": "Standard deviation"},
        ),
    ] = "power"
    shown_method: Annotated[
        str | None,
        Setting(
            "Method",
            "The Weibull estimator that this page follows.",
            choices={method.id: method.label_for("all") for method in METHODS.values() if method.weibull},
        ),
    ] = None
    other_heights_m: Annotated[
        tuple[float, ...],
        Setting("Other heights", "Heights to which k and c are carried by Justus's rule.", "m", 2, 300),
    ] = (10.0, 30.0, 50.0, 80.0, 100.0)
    energy_height_m: Annotated[
        float | None,
        Setting(
            "At height",
            "The height to which each period's k and c are carried by Justus's rule.",
            "m",
            2,
            300,
            10,
            automatic="As measured",
        ),
    ] = None
    seasons: Annotated[
        str,
        AfterValidator(_readable_seasons),
        Setting(
            "Seasons",
            f"Sets of months, with names if you wish, as in “{RAINY_AND_DRY}”.",
            suggestions=(FOUR_SEASONS, RAINY_AND_DRY),
        ),
    ] = FOUR_SEASONS
    day_start_h: Annotated[
        int, Setting("Day starts", "The hour at which day begins, in local standard time.", "h", 0, 23)
    ] = 6
    day_end_h: Annotated[
        int, Setting("Day ends", "The hour at which night begins, in local standard time.", "h", 1, 24)
    ] = 18
