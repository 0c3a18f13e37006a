"""The wind that the distribution and pattern pages describe."""

from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.series import WindSeries, measured, shaped


@cached
def wind(analysis: Analysis) -> WindSeries:
    return shaped(analysis, measured(analysis))
