import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import sample
from windapp.base.errors import WindappError
from windapp.formats.turbines.bundled import bundled_turbines, source_names
from windapp.formats.turbines.files import read_power_curve
from windapp.formats.turbines.points import finished
from windapp.formats.turbines.text import draft_from_text

SPEEDS, POWERS = (3, 5.5, 8, 12, 25), (0, 210, 815, 2050, 2050)
WTG = """<?xml version="1.0"?>
<WindTurbineGenerator Description="Test 2 MW" RotorDiameter="82">{}</WindTurbineGenerator>"""


def wtg_table(density, factor):
    points = "".join(
        f'<DataPoint WindSpeed="{v}" PowerOutput="{p * factor}"/>'
        for v, p in zip(SPEEDS, POWERS, strict=True)
    )
    inside = f'<StartStopStrategy HighSpeedCutOut="24"/><DataTable>{points}</DataTable>'
    return f'<PerformanceTable AirDensity="{density}">{inside}</PerformanceTable>'


@pytest.fixture
def read(tmp_path):
    def read(text, name="curve.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return read_power_curve(tmp_path / name)

    return read


def sample_curves():
    listed = json.loads(sample("mast/expected.json").read_text(encoding="utf-8"))
    return [entry for entry in listed if "turbines/" in entry["file"]]


def test_every_sample_gives_its_expected_figures():
    assert sample_curves()
    for expected in sample_curves():
        curve = read_power_curve(sample("mast") / expected["file"])
        found = (
            curve.rated_kw,
            max(curve.powers_kw),
            curve.rotor_diameter_m,
            curve.power_kw(np.array(8.0)),
            len(curve.speeds_ms),
        )
        keys = ("rated_power_kw", "max_power_kw", "rotor_diameter_m", "power_at_8ms_kw", "points")
        assert found == pytest.approx([expected[key] for key in keys], abs=1e-5), expected["file"]
        assert curve.warnings == (), expected["file"]


def test_the_bundled_curves_are_their_sources():
    by_source = {entry["file"].rpartition("/")[2].removesuffix(".csv"): entry for entry in sample_curves()}
    shared = by_source.keys() & source_names().keys()
    assert shared
    for source in shared:
        curve, expected = bundled_turbines()[source_names()[source]], by_source[source]
        assert curve.rated_kw == expected["rated_power_kw"]
        assert curve.power_kw(np.array(8.0)) == pytest.approx(expected["power_at_8ms_kw"], rel=1e-4)


def test_the_bundled_curves_run_from_1_kw_to_15_mw():
    ratings = [curve.rated_kw for curve in bundled_turbines().values()]
    assert (ratings[0], ratings[-1], ratings) == (1, 15_000, sorted(ratings))


@pytest.mark.parametrize(
    "text",
    [
        "Wind Speed [m/s],Power [kW],Cp\n3,0,0\n5.5,210,.3\n8,815,.4\n12,2050,.3\n25,2050,.1\n,,\n",
        "Éolienne\r\nVitesse;Puissance (kW)\r\n3;0\r\n5,5;210\r\n8;815\r\n12;2 050\r\n25;2 050\r\n",
        "v\tP\nm/s\tW\n3\t0\n5.5\t210000\n8\t815000\n12\t2050000\n25\t2050000",
        "Speed (m/s) Power (MW)\n3 0\n5.5 0.21\n8 0.815\n12 2.05\n25 2.05",
        "power_kw,wind_speed\n0,3\n210,5.5\n815,8\n2050,12\n2050,25",
        "speed,power coefficient,power kW\n3,0,0\n5.5,.3,210\n8,.4,815\n12,.3,2050\n25,.1,2050",
        'm/s,kW\n3,0\n5.5,210\n8,815\n12,"2,050"\n25,"2,050"',
        "m/s;kW\n3;0,0\n5,5;210,0\n8;815,0\n12;2.050,0\n25;2.050,0",
        "m/s, kW\n3, 0\n5.5, 210\n8, 815\n12, 2050\n25, 2050",
        "Speed km/h,kW\n10.8,0\n19.8,210\n28.8,815\n43.2,2050\n90,2050",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_tables_as_people_write_them(read, text, encoding):
    curve = read(text, encoding=encoding)
    np.testing.assert_allclose([curve.speeds_ms, curve.powers_kw], [SPEEDS, POWERS])
    assert curve.warnings == ()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3,0\n5.5,210000\n8,815000\n12,2050000\n25,2050000", "read as W"),
        ("m/s,kW\n3,0\n5.5,210000\n8,815000\n12,2050000\n25,2050000", "cannot be in kW"),
        ("3,0\n5.5,210\n8,815\n12,2050\n25,2050", "has no unit"),
        ("m/s,kW\n8,815\n3,0\n25,2050\n5.5,210\n12,2050", "out of order"),
    ],
)
def test_what_is_put_right_is_warned_of(read, text, words):
    curve = read(text)
    assert (curve.speeds_ms, curve.powers_kw) == (SPEEDS, POWERS)
    assert words in " ".join(curve.warnings)


@pytest.mark.parametrize("heading", ["", "m/s,kW\n"])
def test_the_rating_in_a_small_turbines_name_shows_that_it_is_in_watts(read, heading):
    assert max(read(f"{heading}3,0\n8,2000\n12,5200", "Farm_5kW.csv").powers_kw) == 5.2


def test_the_size_of_the_wind_farm_in_a_name_is_not_the_rating(read):
    assert read("m/s,kW\n3,0\n8,800\n12,2000", "Park_1500MW.csv").rated_kw == 2000


def test_a_mistyped_power_is_warned_of(read):
    assert "dips sharply at 10 m/s" in read("m/s,kW\n3,0\n8,815\n10,158\n12,2050").warnings[0]


def test_a_step_to_zero_is_the_cut_out(read):
    assert read("m/s,kW\n3,0\n8,815\n12,2050\n22,2050\n22,0").stops_at_ms == 22


def test_a_wtg_gives_the_table_nearest_to_standard_air(read):
    curve = read(WTG.format(wtg_table(1.0, 800) + wtg_table(1.2, 1000)), "test.wtg")
    assert (curve.powers_kw, curve.density_kgm3, curve.rated_kw, curve.stops_at_ms) == (POWERS, 1.2, 2000, 24)
    assert curve.power_kw(np.array(8.0), 1.2) == 815


def test_a_pow_has_a_power_for_each_whole_speed(read):
    values = ["Test", 20, 0, 22, 3, *(min(max(speed - 3, 0) * 6, 60) for speed in range(1, 31)), "A note"]
    curve = read("\r\n".join(f'"{value}"' for value in values), "test.pow")
    assert curve.power_kw(np.array([8, 22, 22.1])).tolist() == [30, 60, 0]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.csv", "", "at least three"),
        ("a.csv", "3,0\n8,815\n9,oops\n12,2050", "Line 3"),
        ("a.csv", "3,0\n8,815\n8,900\n12,2050", "8 m/s comes twice"),
        ("a.csv", "0,3\n815,8\n2050,12", "speed must come first"),
        ("a.csv", "3,0\n8,0\n12,0", "never above zero"),
        ("a.csv", b"PK\x03\x04\x00\x00", "not a CSV"),
        ("a.pow", '"Name"\n"82"', "at least 35 lines"),
        ("a.wtg", WTG.format("")[:-9], "XML cannot be read"),
        ("a.wtg", WTG.format(""), "no PerformanceTable"),
        ("a.wtg", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "XML cannot be read"),
    ],
)
def test_bad_files_are_refused_by_name(read, name, text, words):
    with pytest.raises(WindappError, match=f"^{name}: .*{words}"):
        read(text, name)


@given(st.lists(st.text('0123456789.,;-e \t"', max_size=8), max_size=8).map("\n".join))
def test_any_typed_text_is_a_usable_curve_or_a_message(text):
    try:
        curve = finished(draft_from_text(f"1 0\n2 1\n{text}", "Typed"))
    except WindappError:
        return
    assert np.isfinite(curve.power_kw(np.arange(30.0))).all()
