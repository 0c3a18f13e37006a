"""How sectors and sites are compared."""

from typing import Annotated, Literal

from windapp.engine.estimators.catalogue import METHODS
from windapp.model.settings.declare import Setting, SettingGroup


class ComparisonSettings(SettingGroup):
    sector_method: Annotated[
        str | None,
        Setting(
            "Method",
            "The estimator that is fitted to each sector. Automatic takes the whole record's Weibull.",
            choices={method.id: method.label_for("all") for method in METHODS.values() if method.weibull},
        ),
    ] = None
    compared_datasets: Annotated[
        tuple[str, ...],
        Setting(
            "Compare only", "With none ticked, all datasets are compared but those that serve as a reference."
        ),
    ] = ()
    common_height_m: Annotated[
        float | None,
        Setting(
            "Common height",
            "Carry every site's wind to this height, each by its own shear.",
            "m",
            2,
            300,
            10,
            1,
            automatic="Each its own",
        ),
    ] = None
    rank_sites_by: Annotated[
        Literal["power", "mean", "energy"] | None,
        Setting(
            "Rank sites by",
            "Automatic is net energy once there is a hub height, and until then power density.",
            choices={"power": "Power density", "mean": "Mean speed", "energy": "Net energy"},
        ),
    ] = None
