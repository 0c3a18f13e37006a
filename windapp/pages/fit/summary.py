"""The fit's part of the Summary page, which is always about the whole record."""

from collections.abc import Iterator
from dataclasses import replace

from windapp.base.notes import Action, Note
from windapp.engine.tally.periods import WHOLE
from windapp.model.analysis import Analysis
from windapp.model.results.fit.notes import fit_notes, record_notes
from windapp.model.results.fit.tallies import source
from windapp.model.results.site.air import air_density
from windapp.model.results.site.base import warnings_of
from windapp.pages.charts import Chart
from windapp.pages.content import Figures
from windapp.pages.fit import distribution
from windapp.pages.fit.view import view_of


def headline(analysis: Analysis) -> Figures:
    return distribution.headline(view_of(analysis, WHOLE, 0))


def recommendation(analysis: Analysis) -> Iterator[Note]:
    view = view_of(analysis, WHOLE, 0)
    yield Note(view.reason, actions=(Action("Compare the fits", page="distribution"),))
    yield from fit_notes(analysis, view.recommended)
    yield from warnings_of(record_notes(analysis), air_density(analysis).notes)
    yield from source(analysis).notes  # what was done to the wind that the headline describes


def chart(analysis: Analysis) -> Chart:
    view = view_of(analysis, WHOLE, 0)
    drawn = distribution.histogram(view, (view.recommended,))
    bars, curve = drawn.layers
    return replace(
        drawn, title="Recommended fit", layers=(bars, replace(curve, label=view.recommended.label))
    )
