"""The best method for each site and month, and how every method scores at each site."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from windapp.engine.fitting.fits import Fit
from windapp.engine.fitting.ranking import ranking_rule
from windapp.engine.fitting.scores import SCORES
from windapp.engine.fitting.study import Study
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.model.analysis import Analysis
from windapp.model.results.comparison import SiteStudy, site_studies
from windapp.model.results.fit.study import chosen
from windapp.pages.charts import Axis, HeatMap
from windapp.pages.content import Block, Column, Row, Table
from windapp.pages.fit.style import method_style
from windapp.pages.sites.common import scope_notes

_WHOLE = "Whole record"


def methods_page(analysis: Analysis) -> Iterator[Block]:
    chosen(analysis)  # says what is lacking once, rather than for each site
    by = analysis.settings.rank_by
    sites = site_studies(analysis)
    winners = [_winners(site, by) for site in sites]
    yield from scope_notes(analysis)
    periods = (_WHOLE, *(month for month in MONTH_NAMES if any(month in best for best in winners)))
    named = {fit.abbreviation: fit.method.name for best in winners for fit in best.values()}
    yield Table(
        "Best method for each site and month",
        (Column("Site"), *map(Column, periods)),
        tuple(
            Row(
                (
                    site.analysis.name,
                    *(best[period].abbreviation if period in best else None for period in periods),
                ),
                reason="" if best else site.reason or "No method could be fitted.",
            )
            for site, best in zip(sites, winners, strict=True)
        ),
        f"Each site at its own height. {ranking_rule(by)} "
        + "".join(f"{short}: {name}. " for short, name in named.items()).strip(),
    )
    if studies := {site.analysis.name: site.whole for site in sites if site.whole}:
        yield _scores(studies, analysis.settings.compare_score)
        yield _wins(next(iter(studies.values())), winners)


def _winners(site: SiteStudy, by: str) -> dict[str, Fit]:
    periods: list[tuple[str, Study, int]] = [(_WHOLE, site.whole, 0)] if site.whole else []
    if site.months:
        periods += [(label, site.months, at) for at, label in enumerate(site.months.labels)]
    return {label: ranked[0] for label, study, at in periods if (ranked := study.ranked(at, by))}


def _scores(studies: dict[str, Study], name: str) -> HeatMap:
    score = SCORES[name]
    return HeatMap(
        f"{score.label} of each method at each site",
        Axis("Site", categories=tuple(studies)),
        Axis("", categories=tuple(fits.label for fits in next(iter(studies.values())).fits)),
        np.array([[fits.score(name)[0] for fits in study.fits] for study in studies.values()]).T,
        Axis(score.label, score.unit),
        score.digits,
        diverging=score.best == "zero",
        caption=f"For the whole record. {score.help} A blank marks a method that could not be fitted.",
    )


def _wins(study: Study, winners: Sequence[dict[str, Fit]]) -> Table:
    whole = Counter(best[_WHOLE].key for best in winners if _WHOLE in best)
    months = Counter(fit.key for best in winners for period, fit in best.items() if period != _WHOLE)
    return Table(
        "Wins of each method",
        (
            Column("Method"),
            Column("Sites won"),
            Column("Months won", help="Calendar months, over all sites."),
        ),
        tuple(
            Row(
                (fits.label, whole[fits.key], months[fits.key]),
                colour=method_style(fits.method.id, fits.subset).colour,
            )
            for fits in sorted(study.fits, key=lambda fits: (-whole[fits.key], -months[fits.key]))
        ),
        "How often each method ranks first in the table of best methods.",
    )
