from dataclasses import replace

import pytest

from tests.model.results.site.made_up import LINEAR
from windapp.base.errors import WindappError
from windapp.model.results.site.turbines import (
    adding_turbine,
    choosing_turbine,
    chosen_turbine,
    removing_turbine,
)
from windapp.model.settings import Settings, validated


def having(changes):
    return Settings(**validated(changes))


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("ge 1.5mw", "GE 1.5 MW"),
        ("NREL_Reference_5MW_126", "NREL reference 5 MW"),
        ("nrel 5MW", "NREL reference 5 MW"),
        ("IEA 15 MW", "IEA reference 15 MW"),
        ("bergey excel 10", "Bergey Excel 10 8.9 kW"),
        ("BergeyExcel10", "Bergey Excel 10 8.9 kW"),
        ("V82", "Vestas V82 1.65 MW"),
        ("10 kW", "CF10A 10 kW"),
    ],
)
def test_names_are_forgiving(typed, name):
    assert choosing_turbine(Settings(), typed) == {"turbine": name}


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("vestas", "any of: Vestas V27 225 kW; Vestas V47"),
        ("windmill", "one of: SWIFT 1 kW; .*IEA reference 15 MW"),
        ("", "no turbine or file"),
        ("absent.wtg", "absent.wtg cannot be read"),
    ],
)
def test_a_name_that_picks_no_one_turbine_is_an_error(typed, words):
    with pytest.raises(WindappError, match=words):
        choosing_turbine(Settings(), typed)


def test_a_file_is_kept_in_the_settings_and_survives_saving(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text("m/s,kW\n3,0\n8,40\n12,100\n", encoding="utf-8")
    saved = having(choosing_turbine(Settings(), str(path))).model_dump(mode="json", exclude_defaults=True)
    assert chosen_turbine(having(saved), 30).powers_kw == (0, 40, 100)


def test_a_damaged_curve_in_a_project_is_refused():
    saved = having(adding_turbine(Settings(), LINEAR)).model_dump(mode="json", include={"own_turbines"})
    saved["own_turbines"][0]["speeds_ms"].reverse()
    with pytest.raises(WindappError, match="must rise"):
        validated(saved)


def test_adding_replaces_nothing_and_repeats_nothing():
    once = having(adding_turbine(Settings(), LINEAR))
    assert having(adding_turbine(once, LINEAR)) == once
    twice = having(adding_turbine(once, replace(LINEAR, rated_kw=5000.0)))
    assert ([curve.name for curve in twice.own_turbines], twice.turbine) == (
        ["Linear", "Linear (2)"],
        "Linear (2)",
    )
    assert removing_turbine(twice, "Linear (2)") == {"own_turbines": (LINEAR,), "turbine": None}


def test_the_automatic_turbine_clears_the_ground_at_every_height():
    assert all(chosen_turbine(Settings(), hub_m).rotor_diameter_m < 1.5 * hub_m for hub_m in range(2, 301))
