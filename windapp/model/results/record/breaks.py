"""Warnings that the analysed anemometer changed its scale part of the way through the record."""

from datetime import date, timedelta

import numpy as np

from windapp.base.notes import Action, Note, warning
from windapp.engine.quality.breaks import Break, level_break, ratio_break
from windapp.engine.record.calendar import DAY_S, THIN_MONTH_DAYS, year_months
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import speed_channel, times
from windapp.model.results.record.clean import clean_values
from windapp.model.results.record.neighbours import nearest_anemometer
from windapp.model.results.record.wording import share_text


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
    if speed.height_m and (other := nearest_anemometer(analysis, speed.height_m)):
        ratio = speed.height_m / (other.height_m or speed.height_m)
        if found := ratio_break(month, own_ms, clean_values(analysis, other.name), ratio, least_rows):
            cause = "One of the two may have been replaced, worn or given another slope"
            return (_warning(speed.name, found, f"before, beside {other.name}", cause),)
    return ()


def _warning(name: str, found: Break, against: str, cause: str) -> Note:
    first: date = np.datetime64(found.month, "M").item()
    size = f"{share_text(found.factor - 1)} {'higher' if found.factor > 1 else 'lower'}"
    return warning(
        f"From about {first:%Y-%m} on, {name} reads {size} than {against}. {cause}, "
        "and every result mixes the two scales.",
        Action("Use the time before", {"last_day": first - timedelta(days=1)}),
        Action("Use the time since", {"first_day": first}),
    )
