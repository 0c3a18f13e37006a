"""The fits as plain data, for `windapp fit --json`."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from windapp.engine.fitting.columns import fit_columns
from windapp.engine.fitting.derived import power_density_wm2
from windapp.engine.fitting.fits import Fit
from windapp.engine.fitting.study import Study
from windapp.model.analysis import Analysis
from windapp.model.results.fit.notes import fit_notes, record_notes
from windapp.model.results.fit.recommendation import recommendation
from windapp.model.results.fit.study import check_fittable, study
from windapp.model.results.fit.tallies import resolution, source
from windapp.model.results.record.flag_notes import flag_notes
from windapp.model.results.record.reading_notes import reading_notes
from windapp.model.results.site.air import air_density


def fit_json(analysis: Analysis, by: Sequence[str]) -> dict[str, Any]:
    """A figure that does not exist is None. A method that does not apply has a `reason`."""
    check_fittable(analysis)
    air, fitted = air_density(analysis), source(analysis)
    notes = [*reading_notes(analysis), *flag_notes(analysis), *record_notes(analysis), *air.notes]
    best = None
    if study(analysis, "whole").ranked(0):
        fit, reason = recommendation(analysis, "whole", 0)
        best = {"method": fit.method.id, "subset": fit.subset, "reason": reason}
        notes += fit_notes(analysis, fit)
    return {
        "channel": fitted.label if analysis.record.table is None else None,
        "height_m": float(fitted.height_m),
        "air_density": float(air.mean_kgm3),
        "air_density_source": air.source,
        "calms": analysis.settings.calms,
        "rounding_ms": resolution(analysis).step.size_ms or None,
        "recommended": best,
        "notes": list(dict.fromkeys(note.text for note in notes)),
        "warnings": list(dict.fromkeys(note.text for note in notes if note.level != "info")),
        "periods": [
            period for kind in dict.fromkeys(by) for period in _periods(study(analysis, kind), air.mean_kgm3)
        ],
    }


def _periods(found: Study, air_density_kgm3: float) -> Iterator[dict[str, Any]]:
    tally = found.tally
    columns = [fit_columns(fits, air_density_kgm3) for fits in found.fits]
    for period, label in enumerate(found.labels):
        fits = []
        for each, numbers in zip(found.fits, columns, strict=True):
            outcome = each[period]
            parameters = outcome.distribution.parameters if isinstance(outcome, Fit) else ()
            fits.append(
                {
                    "method": each.method.id,
                    "subset": each.subset,
                    **{name: _number(values[period]) for name, values in numbers.items()},
                    "parameters": {parameter.name: _number(parameter.value) for parameter in parameters},
                    "reason": each.reasons[period] or None,
                }
            )
        yield {
            "period": label,
            "by": found.kind,
            "n": None if tally.rows is None else int(tally.count[period]),
            "mean_ms": _number(tally.mean_ms[period]),
            "std_ms": _number(tally.std_ms[period]),
            "power_density_wm2": _number(power_density_wm2(tally.mean_cube[period], air_density_kgm3)),
            "calm_share": _number(tally.calm_share[period]),
            "fits": fits,
        }


def _number(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
