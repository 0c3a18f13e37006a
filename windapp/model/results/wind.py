"""The wind that the distribution and pattern pages describe."""

from dataclasses import replace

from windapp.base.notes import Action, Note, warning
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.series import WindSeries, measured, shaped
from windapp.model.results.site.climate import CHOOSE_REFERENCE, climate
from windapp.model.results.site.height import carried, hub_height_actions

_AS_MEASURED = Action("Describe the measured wind", {"wind_basis": "measured"})


def is_predicted(analysis: Analysis) -> bool:
    """Whether `wind` comes from the reference by regression, so that its zeros are no measured calms."""
    if analysis.record.table is not None or not analysis.settings.wind_basis.startswith("long-term"):
        return False
    correction = climate(analysis).correction
    return correction is not None and not correction.scaled


@cached
def wind(analysis: Analysis) -> WindSeries:
    """Measured, long-term, at hub height or both. A step that lacks its input is left out, with a warning."""
    settings, series = analysis.settings, measured(analysis)
    lacks: list[Note] = []
    if settings.wind_basis.startswith("long-term"):
        series = climate(analysis).series
        if settings.reference is None:
            text = "No reference is chosen, so this is the measured period and not the long term."
            lacks.append(warning(text, CHOOSE_REFERENCE, _AS_MEASURED))
    if settings.wind_basis.endswith("hub-height"):
        if settings.hub_height_m is None:
            text = f"No hub height is given, so this is the wind at {series.height_m:g} m."
            lacks.append(warning(text, *hub_height_actions(analysis), _AS_MEASURED))
        else:
            series = carried(analysis, series, settings.hub_height_m)
    return shaped(analysis, replace(series, notes=(*series.notes, *lacks)) if lacks else series)
