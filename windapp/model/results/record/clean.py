"""Channels without the values that flags or the date range exclude."""

import numpy as np

from windapp.base.arrays import Bools, Floats
from windapp.base.units import Kind
from windapp.engine.quality.shadow import Pair, takes_other
from windapp.formats.record import Channel
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.corrected import measured_channels, rows_analysed
from windapp.model.results.record.flags import flagged_rows, pairs

SHADOW_FREE = " (shadow-free)"


@cached
def clean_values(analysis: Analysis, channel: str) -> Floats:
    """A channel's values, row for row with `times`, and NaN where they are excluded."""
    if channel not in measured_channels(analysis):
        own, other, swapped = shadow_free_parts(analysis, channel)
        return np.where(swapped, _cleaned(analysis, other.name), _cleaned(analysis, own.name))
    return _cleaned(analysis, channel)


def _cleaned(analysis: Analysis, channel: str) -> Floats:
    values, kept = measured_channels(analysis)[channel].values, kept_rows(analysis, channel)
    return values if (kept | np.isnan(values)).all() else np.where(kept, values, np.nan)


def kept_rows(analysis: Analysis, channel: str) -> Bools:
    """Where `clean_values` has a value. For counting, since it keeps no copy of a measured channel."""
    if channel not in measured_channels(analysis):
        return np.isfinite(clean_values(analysis, channel))
    kept = np.isfinite(measured_channels(analysis)[channel].values)
    kept &= ~flagged_rows(analysis, channel, excludes=True)
    rows = rows_analysed(analysis)
    kept[: rows.start] = kept[rows.stop :] = False
    return kept


def marked_rows(analysis: Analysis, channel: str, rule: str, *, excludes: bool) -> Bools:
    """Where one rule flags a channel. A shadow-free one has the flags of the anemometer that it takes."""
    if channel in measured_channels(analysis):
        return flagged_rows(analysis, channel, excludes=excludes, rule=rule)
    own, other, swapped = shadow_free_parts(analysis, channel)
    return np.where(
        swapped, *(flagged_rows(analysis, one.name, excludes=excludes, rule=rule) for one in (other, own))
    )


def shadow_free_pairs(analysis: Analysis) -> dict[str, Pair]:
    """The derived speed channels on offer: one for each anemometer that the tower shadows."""
    measured = measured_channels(analysis)
    if sum(one.kind is Kind.SPEED for one in measured.values()) < 2:
        return {}
    named = {pair.own + SHADOW_FREE: pair for pair in pairs(analysis) if pair.shadowed.any()}
    return {name: pair for name, pair in named.items() if name not in measured}


def shadow_free_parts(analysis: Analysis, derived: str) -> tuple[Channel, Channel, Bools]:
    """The two channels behind a shadow-free speed or its deviation, and the rows that take the second."""
    measured = measured_channels(analysis)
    own = measured[derived.removesuffix(SHADOW_FREE)]
    pair = shadow_free_pairs(analysis)[(own.parent or own.name) + SHADOW_FREE]
    other = next(
        one for one in measured.values() if one.kind is own.kind and (one.parent or one.name) == pair.other
    )
    return own, other, takes_other(pair, _cleaned(analysis, pair.own), _cleaned(analysis, pair.other))
