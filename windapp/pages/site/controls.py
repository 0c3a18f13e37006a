"""Controls of the site assessment that other pages offer too."""

from windapp.model.analysis import Analysis
from windapp.model.settings import declaration
from windapp.pages.page import Control


def _takes_constant(analysis: Analysis) -> bool:
    source = analysis.settings.air_density_source
    return source == "constant" or (source == "automatic" and analysis.settings.air_density_kgm3 is not None)


def _bases(analysis: Analysis) -> dict[object, str]:
    """The records whose inputs are given, and the one that is chosen."""
    settings = analysis.settings
    lacking = [
        part
        for part, given in (("long-term", settings.reference), ("hub-height", settings.hub_height_m))
        if given is None
    ]
    return {
        basis: label
        for basis, label in (declaration("wind_basis").choices or {}).items()
        if basis == settings.wind_basis or not any(part in str(basis) for part in lacking)
    }


AIR_DENSITY = (
    Control("air_density_source", group="Air"),
    Control("air_density_kgm3", when=_takes_constant, group="Air"),
)
BASIS = Control(
    "wind_basis",
    _bases,
    lambda analysis: analysis.record.table is None and len(_bases(analysis)) > 1,
    "Record",
)
