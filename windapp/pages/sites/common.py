"""What the pages that compare sites share."""

from collections.abc import Iterator, Sequence

import numpy as np

from windapp.base.notes import Action, Note, warning
from windapp.model.analysis import Analysis
from windapp.model.results.comparison import ComparedSite, compared_datasets
from windapp.model.results.record.wording import listed
from windapp.model.settings import declaration

_YEAR = np.timedelta64(360, "D")
_LEAST_OVERLAP = 0.8


def scope_notes(analysis: Analysis) -> Iterator[Note]:
    """Which open datasets are not compared, or that there is nothing to compare with."""
    datasets, compared = analysis.datasets(), compared_datasets(analysis)
    left_out = [each.name for at, each in enumerate(datasets) if at not in compared]
    if left_out and not analysis.settings.compared_datasets:
        everything = Action("Compare all", {"compared_datasets": tuple(each.dataset_id for each in datasets)})
        yield Note(f"A long-term reference is not compared: {listed(left_out, 4)}.", actions=(everything,))
    elif len(datasets) == 1:
        yield Note(
            "Open another site to compare it with this one.", actions=(Action("Open…", command="open"),)
        )


def height_text(sites: Sequence[ComparedSite]) -> str:
    heights = {site.wind.height_m for site in sites if site.wind}
    return f"at {heights.pop():g} m" if len(heights) == 1 else "each at its own height"


def comparability_notes(analysis: Analysis, sites: Sequence[ComparedSite]) -> Iterator[Note]:
    """Whatever makes the comparison unfair, and then each site's own warnings."""
    yield from scope_notes(analysis)
    winds = {site.analysis.name: site.wind for site in sites if site.wind}
    heights = sorted({wind.height_m for wind in winds.values()})
    if len(heights) > 1:
        limits = declaration("common_height_m")
        height_m = float(np.clip(analysis.settings.hub_height_m or heights[-1], limits.low, limits.high))
        yield warning(
            f"The heights differ, from {heights[0]:g} to {heights[-1]:g} m, which favours the higher sites.",
            Action(f"Compare at {height_m:g} m", {"common_height_m": height_m}),
        )
    spans = {name: wind.span for name, wind in winds.items() if wind.span}
    if short := [name for name, (first, last) in spans.items() if last - first < _YEAR]:
        yield warning(f"Less than a year of data stands for {listed(short, 6)}, so some seasons are missing.")
    if len(spans) > 1:
        firsts, lasts = zip(*spans.values(), strict=True)
        if min(lasts) - max(firsts) < (max(lasts) - min(firsts)) * _LEAST_OVERLAP:
            yield Note("The records cover different periods, and one year's wind differs from another's.")
    yield from named_notes([(name, wind.notes) for name, wind in winds.items()])
    yield from named_notes([(name, wind.air.notes) for name, wind in winds.items()])


def named_notes(notes_by_site: Sequence[tuple[str, Sequence[Note]]]) -> Iterator[Note]:
    """Each note once, after the names of its sites, and without buttons: those act on the selected site."""
    names: dict[str, dict[str, None]] = {}
    levels = {}
    for name, notes in notes_by_site:
        for note in notes:
            names.setdefault(note.text, {})[name] = None
            levels[note.text] = note.level
    for text, sites in names.items():
        yield Note(f"{listed(list(sites), 4)}: {text}", levels[text])
