import re
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from tests.support import analysis_of, channel, example, record_of
from windapp.model.results.record.breaks import break_warnings
from windapp.model.results.site.as_json import assess_json

MAST = example("mast")
SPEEDS = {one.name: one.values for one in MAST.channels}
IN_2017 = MAST.times >= np.datetime64("2017-01-01")


def mast(**factors):
    """Each anemometer named, with its readings of 2017 multiplied."""
    channels = (
        channel(name, SPEEDS[name] * np.where(IN_2017, factor, 1), height_m=float(name[3:5]))
        for name, factor in factors.items()
    )
    return replace(record_of(*channels, step_s=600), times=MAST.times)


@pytest.mark.parametrize(
    ("factors", "words"),
    [
        ({"Spd80mN": 3600 / 1852}, r"From about 2017-01 on, Spd80mN reads \d+.\d% higher than in the same"),
        ({"Spd80mN": 0.85, "Spd60mN": 1}, r"From about 2017-01 on, Spd80mN reads 1[45].\d% lower .* Spd60mN"),
        ({"Spd80mN": 1, "Spd80mS": 0.94}, r"From about 2017-01 on, Spd80mN reads 6.\d% higher .* Spd80mS"),
    ],
)
def test_a_change_of_scale_is_dated_follows_the_yield_and_goes_with_either_offer(factors, words):
    record = mast(**factors)
    (note,) = break_warnings(analysis_of(record))
    assert re.match(words, note.text)
    assert note.text in assess_json(analysis_of(record, hub_height_m=80))["warnings"]
    assert note.actions[1].settings == {"first_day": date(2017, 1, 1)}
    for action in note.actions:
        assert break_warnings(analysis_of(record, **action.settings)) == ()


@pytest.mark.parametrize("name", ["mast", "reanalysis", "jfk"])
def test_weather_alone_is_no_change_of_scale(name):
    assert break_warnings(analysis_of(example(name))) == ()


def test_no_twenty_months_of_the_reanalysis_raise_an_alarm():
    for year in range(2000, 2016):
        days = {"first_day": date(year, 1, 1), "last_day": date(year + 1, 8, 31)}
        assert break_warnings(analysis_of(example("reanalysis"), automatic_flags=False, **days)) == ()
