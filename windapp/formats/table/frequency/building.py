"""From classes and columns of frequencies to a frequency table."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.formats.record import FrequencyTable
from windapp.formats.table.frequency.classes import Span, edges_of
from windapp.formats.table.remarks import Remarks, quoted
from windapp.formats.table.rows.layout import unique
from windapp.formats.table.words import compass_degrees, fold, month_of, word_set, words_in

WHOLE = "whole"
COUNT_WORDS = word_set(
    "count counts hours hrs h heures horas stunden n ni nombre number numero anzahl effectif effectifs "
    "occurrences occurrence observations obs readings records samples days jours dias tage minutes"
)
SHARE_WORDS = word_set(
    "percent percentage pct pourcentage porcentaje porcentagem prozent probability probabilite probabilidad "
    "probabilidade prob wahrscheinlichkeit share fraction anteil relative relativa rel pdf "
    "permille"
)
FREQUENCY_WORDS = word_set("frequency frequencies freq frequence frecuencia frequencia haufigkeit fi")
WHOLE_WORDS = word_set(
    "whole total totals all annual year yearly annuel annee anual ano gesamt jahr sum summe"
)
_WEIGHT_WORDS = (
    COUNT_WORDS
    | SHARE_WORDS
    | FREQUENCY_WORDS
    | word_set("f p v vi vj fj i j of de d time per por par absolute no observed measured")
)


@dataclass
class Period:
    heading: str
    weights: Floats  # for each span; NaN where the cell is empty
    means: Floats | None = None


def period_name(heading: str) -> str:
    words = [word for word in words_in(heading) if word not in _WEIGHT_WORDS]
    if len(words) == 1 and (month := month_of(words[0])) and not re.search(r"\d", heading):
        return MONTH_NAMES[month - 1][:3]
    if compass_degrees(heading) is not None:
        return heading
    return WHOLE if set(words) <= WHOLE_WORDS and not re.search(r"\d", heading) else heading


def build_table(
    spans: Sequence[Span],
    periods: Sequence[Period],
    unit: str,
    height_m: float | None,
    told: Remarks,
    shares: bool = False,
) -> FrequencyTable:
    """Raises an error whose message names the class and the period, but not the file."""
    labels = [_label(span) for span in spans]
    _check_classes(spans, labels)
    edges, classes = edges_of(spans)
    if len(edges) < 3 or np.any(np.diff(edges) <= 0):
        raise WindappError("A frequency table needs at least two speed classes that do not overlap.")
    for period in periods:
        _check_period(period, spans, labels, edges[classes], edges[classes + 1])
    empty = [period.heading for period in periods if not np.nansum(period.weights)]
    periods = [period for period in periods if np.nansum(period.weights)]
    if not periods:
        raise WindappError("All the frequencies are empty or zero.")
    if empty:
        told.tell(f"Left out, for lack of frequencies: {quoted(*empty)}.")
    if math.isinf(spans[-1].upper):
        told.warn(f"The last class is open. It was taken to end at {edges[-1]:g} {unit}.")
    size = len(edges) - 1
    weights = np.array(
        [np.bincount(classes, np.nan_to_num(period.weights), size) for period in periods], float
    )
    means = np.array([_class_means(period, spans, classes, edges) for period in periods])
    names = [period_name(period.heading) for period in periods]
    names = [WHOLE] if len(names) == 1 else names
    sectors = _sector_names([name for name in names if name != WHOLE])
    names = [name if name == WHOLE or sectors is None else sectors[name] for name in names]
    order = sorted(
        range(len(names)),
        key=lambda i: (names[i] != WHOLE, float(names[i][:-1]) if sectors and names[i] != WHOLE else 0),
    )
    counted = not shares and _is_counted(periods, weights)
    parts = weights[[name != WHOLE for name in names]].sum(axis=1)
    if len(parts) > 1 and not counted and WHOLE not in names and np.allclose(parts, parts[0], rtol=0.03):
        told.warn("Each column's shares add up to the same total, so all weigh the same in the whole record.")
    to_si = Kind.SPEED.units[unit].to_si
    return FrequencyTable(
        edges_ms=to_si(edges),
        periods=tuple(unique([names[index] for index in order])),
        weights=weights[order],
        class_means_ms=to_si(means[order]) if np.isfinite(means).any() else None,
        counted=counted,
        by_sector=sectors is not None,
        height_m=height_m,
    )


def _label(span: Span) -> str:
    if math.isinf(span.upper):
        return f"over {span.lower:g}"
    return f"{span.lower:g}–{span.upper:g}" if span.upper or span.lower else "calm"


def _check_classes(spans: Sequence[Span], labels: Sequence[str]) -> None:
    for index, span in enumerate(spans):
        if not 0 <= span.lower <= span.upper:
            raise WindappError(f"The class {labels[index]} ends before it begins.")
        if index and (span.lower < spans[index - 1].upper - 1e-9 or span == spans[index - 1]):
            raise WindappError(f"The class {labels[index]} overlaps {labels[index - 1]}. Classes must rise.")


def _check_period(
    period: Period, spans: Sequence[Span], labels: Sequence[str], lower: Floats, upper: Floats
) -> None:
    of_period = f" in {quoted(period.heading)}" if period.heading else ""
    for index, label in enumerate(labels):
        if period.weights[index] < 0 or period.weights[index] > 1e15:
            raise WindappError(
                f"The class {label} has the impossible frequency {period.weights[index]:g}{of_period}."
            )
        mean = math.nan if period.means is None or not period.weights[index] > 0 else period.means[index]
        if mean < lower[index] - 1e-6 or (mean > upper[index] + 1e-6 and math.isfinite(spans[index].upper)):
            raise WindappError(f"The mean {mean:g}{of_period} lies outside its class, {label}.")


def _class_means(period: Period, spans: Sequence[Span], classes: np.ndarray, edges: Floats) -> Floats:
    """Calms count as 0 in the class that takes them in."""
    weights = np.nan_to_num(period.weights)
    means = np.full(len(spans), np.nan) if period.means is None else period.means.copy()
    if spans[0].upper == 0 and weights[0]:
        means[0] = 0
        if classes[1] == 0 and np.isnan(means[1]):
            means[1] = edges[1] / 2
    totals = np.bincount(classes, weights, len(edges) - 1)
    sums = np.bincount(classes, np.where(weights > 0, weights * means, 0), len(edges) - 1)
    return np.where(totals > 0, sums / np.where(totals > 0, totals, 1), np.nan)


def _sector_names(names: Sequence[str]) -> dict[str, str] | None:
    """Where the names are those of equal sectors, the first of them centred on north."""
    bearings = []
    for name in names:
        number = re.fullmatch(r"(?:sector ?)?(\d{1,3}(?:[.,]\d+)?) ?(?:°|deg)?", fold(name))
        bearing = float(number[1].replace(",", ".")) % 360 if number else compass_degrees(name, "W" in names)
        if bearing is None:
            return None
        bearings.append(bearing)
    if len(names) < 4 or not np.allclose(
        sorted(bearings), np.arange(len(names)) * 360 / len(names), atol=0.6
    ):
        return None
    return {name: f"{bearing:g}°" for name, bearing in zip(names, bearings, strict=True)}


def _is_counted(periods: Sequence[Period], weights: Floats) -> bool:
    headings = " ".join(period.heading for period in periods)
    words = set(words_in(headings))
    if "%" in headings or "‰" in headings or words & SHARE_WORDS:
        return False
    totals = [*weights.sum(axis=1), weights.sum()]
    like_shares = any(
        np.allclose(sums, whole, rtol=0.015) for sums in (totals[:-1], totals[-1]) for whole in (1, 100)
    )
    return bool(np.all(weights % 1 == 0)) and (bool(words & COUNT_WORDS - {"n"}) or not like_shares)
