"""Which distributions are fitted, to what, and how they are ranked."""

from typing import Annotated, Literal

from windapp.model.settings.declare import Setting, SettingGroup


class FitSettings(SettingGroup):
    methods: Annotated[tuple[str, ...], Setting("Estimators", "The methods that are compared.")] = (
        "mlm",
        "iml",
        "wasp",
        "emj",
    )
    subsets: Annotated[
        tuple[str, ...],
        Setting(
            "Classes",
            "Fit to all speed classes, or to the odd or even ones alone.",
            choices={"all": "All", "odd": "Odd", "even": "Even"},
        ),
    ] = ("all",)
    calms: Annotated[
        Literal["published", "hybrid"],
        Setting("Calms", "How calms enter a fit.", choices={"published": "As published", "hybrid": "Hybrid"}),
    ] = "published"
    calm_threshold_ms: Annotated[
        float,
        Setting(
            "Calm threshold", "Speeds at or under this are calms.", "m/s", 0, 3, 0.1, 2, per_dataset=True
        ),
    ] = 0.0
