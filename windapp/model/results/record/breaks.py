"""Warnings that the analysed anemometer changed its scale part of the way through the record."""

from datetime import date, timedelta

import numpy as np

from windapp.base.notes import Action, Note, warning
from windapp.base.units import Kind
from windapp.engine.quality.breaks import Break, level_break, ratio_break
from windapp.engine.record.calendar import DAY_S, THIN_MONTH_DAYS, year_months
from windapp.formats.record import Channel
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import speed_channel, times
from windapp.model.results.record.clean import SHADOW_FREE, clean_values, kept_rows
from windapp.model.results.record.corrected import measured_channels
from windapp.model.results.record.wording import share_text

_LEAST_SHARED = 0.75  # of the analysed anemometer's values


@cached
def break_warnings(analysis: Analysis) -> tuple[Note, ...]:
    stamps, step_s, speed = times(analysis), analysis.record.step_s, speed_channel(analysis)
    if stamps is None or step_s is None:
        return ()
    month, own_ms = year_months(stamps), clean_values(analysis, speed.name)
    least_rows = THIN_MONTH_DAYS * DAY_S / step_s
    if found := level_break(month, own_ms, least_rows):
        cause = "Its unit, sensor or surroundings may have changed"
        return (_warning(speed.name, found, "in the same months before", cause),)
    if other := _nearest_anemometer(analysis, speed):
        ratio = (speed.height_m or 1) / (other.height_m or 1)
        if found := ratio_break(month, own_ms, clean_values(analysis, other.name), ratio, least_rows):
            cause = "One of the two may have been replaced, worn or given another slope"
            return (_warning(speed.name, found, f"before, beside {other.name}", cause),)
    return ()


def _nearest_anemometer(analysis: Analysis, speed: Channel) -> Channel | None:
    if not speed.height_m:
        return None
    own, name = kept_rows(analysis, speed.name), speed.name.removesuffix(SHADOW_FREE)
    others = [
        (max(one.height_m / speed.height_m, speed.height_m / one.height_m), one)
        for one in measured_channels(analysis).values()
        if one.kind is Kind.SPEED and one.height_m and one.name != name
    ]
    for _, other in sorted(others, key=lambda pair: pair[0]):
        if np.count_nonzero(own & kept_rows(analysis, other.name)) >= _LEAST_SHARED * own.sum():
            return other
    return None


def _warning(name: str, found: Break, against: str, cause: str) -> Note:
    first: date = np.datetime64(found.month, "M").item()
    size = f"{share_text(found.factor - 1)} {'higher' if found.factor > 1 else 'lower'}"
    return warning(
        f"From about {first:%Y-%m} on, {name} reads {size} than {against}. {cause}, "
        "and every result mixes the two scales.",
        Action("Use the time before", {"last_day": first - timedelta(days=1)}),
        Action("Use the time since", {"first_day": first}),
    )
