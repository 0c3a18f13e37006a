import numpy as np
import pytest

from tests.formats.table.reading import SPEEDS, first, read, said, table
from windapp.base.units import Kind
from windapp.formats.table.names import parse_name
from windapp.formats.table.words import unit_of

NAMES = {
    Kind.SPEED: "Spd80mN|WS10M|wspd|WINDSPEED|Vitesse moyenne du vent|Velocidad (km/h)|WS_ms_Avg|FF|V80|"
    "Wind speed 10 min avg|Mittlere Windgeschwindigkeit|VENTO, VELOCIDADE HORARIA (m/s)|windspeedKmph|Anem1",
    Kind.GUST: "Spd80mNMax|spd80mnmax|Gust Speed|Hi Speed|Vmax|Rafale|Racha|Windböen|WindGustSpd|peak_wind|"
    "VENTO, RAJADA MAXIMA (m/s)|Maximale Windgeschwindigkeit|Vitesse maxi|Windspitze|Velocidad máx.",
    Kind.SPEED_STD: "Spd80mNStd|SPD80MSSTD|WS_SD|Wind speed std. dev.|Écart-type vitesse|sigma_ws|"
    "Desvio padrão da velocidade|Standardabweichung Windgeschwindigkeit|Desviación velocidad",
    Kind.SPEED_MIN: "WS_60_min|WS60Min|Spd80mMin|Velocidad mínima",
    Kind.DIRECTION: "Dir78mS|WD|wdir|Direção do vento|Windrichtung|Wind (deg)|Dirección",
    Kind.DIRECTION_STD: "Dir78mSStd|WindDir_SD1_WVT",
    Kind.TEMPERATURE: "T2m|T2M_degC|Temp.|Lufttemperatur|Température (°C)",
    Kind.PRESSURE: "P2m|Luftdruck|Pressão|BP_hPa_Avg",
    Kind.SEA_LEVEL_PRESSURE: "mslp|Sea level pressure|Pression niveau mer|QNH",
    Kind.HUMIDITY: "RH2m|Humedad relativa|Luftfeuchtigkeit",
    Kind.OTHER: "Windchill|Wind Run|WindSpeed_96m_Turbulence_Intensity|Gust direction|Rotor speed|Dew Point|"
    "Vertical wind speed|wind_speed_Quality_Code|Temp max|Wind power",
}


@pytest.mark.parametrize(
    ("name", "kind"), [(n, kind) for kind, names in NAMES.items() for n in names.split("|")]
)
def test_kind_from_name(name, kind):
    assert parse_name(name).kind is kind


@pytest.mark.parametrize(
    ("name", "height_m", "boom_deg"),
    [
        ("Spd80mN", 80, 0),
        ("SPD60MSSTD", 60, 180),
        ("Ch12_Anem_85.5m_NW_Avg_m/s", 85.5, 315),
        ("Speed at 100 ft", 30.48, None),
        ("WS_40", 40, None),
        ("Speed 10 min", None, None),
        ("Anem 2", None, None),
        ("Wind Dir (10s deg)", None, None),
    ],
)
def test_height_and_boom_from_name(name, height_m, boom_deg):
    assert (parse_name(name).height_m, parse_name(name).boom_deg) == (height_m, boom_deg)


@pytest.mark.parametrize(
    ("unit", "spellings"),
    [
        ("m/s", ["Metres/Second", "m s-1", "m.s⁻¹", "mps", "m s**-1"]),
        ("km/h", ["kph", "KM/HR", "kmh"]),
        ("knots", ["kt", "nœuds", "nudos", "Knoten", "nós"]),
        ("mph", ["miles/hour", "mp/h"]),
        ("0.1 m/s", ["in 0.1 m/s", "1/10 m/s"]),
    ],
)
def test_speed_units(unit, spellings):
    assert {unit_of(Kind.SPEED, spelling) for spelling in spellings} == {unit}


def test_a_deviation_belongs_to_the_mean_of_its_own_sensor():
    names = "Spd80mN,Spd80mS,Spd80mSStd,Spd80mNStd,Dir78mS,Dir78mSStd"
    reading = read(table(f"time,{names}\n", lambda t, v, d: f"{t},{v},{v},1,1,{d},5"))
    assert [channel.parent for channel in reading.channels] == [
        None,
        None,
        "Spd80mS",
        "Spd80mN",
        None,
        "Dir78mS",
    ]


def test_without_names_the_mean_is_told_from_its_gust_and_deviation():
    reading = read(table("", lambda t, v, d: f"{t},{v / 10:.2f},{v * 1.4:.1f},{v},{v * 0.6:.1f}"))
    assert first(reading).values.tolist() == SPEEDS
    assert reading.doubts


@pytest.mark.parametrize(
    ("unit", "factor", "digits"), [("km/h", 1.852, 1), ("mph", 1.15078, 2), ("m/s", 0.5144, 1)]
)
def test_whole_knots_give_an_unstated_unit_away(unit, factor, digits):
    reading = read(table("time,speed\n", lambda t, v, d: f"{t},{round(v * 2) * factor:.{digits}f}"))
    assert first(reading).unit == unit
    assert "whole knots" in said(reading)


def test_an_unstated_unit_is_a_note_and_an_unlikely_one_a_doubt():
    usual, strong = (read(table("time,speed\n", lambda t, v, d, k=k: f"{t},{v * k:.2f}")) for k in (1, 4.1))
    assert (first(usual).unit, usual.doubts, usual.notes[0].level) == ("m/s", (), "warning")
    assert strong.doubts
    assert read(table("time,speed (ft/min)\n", lambda t, v, d: f"{t},{v}")).doubts


def test_codes_go_only_where_they_cannot_be_readings():
    rows = ["5,99,999,10", "99.0,999,-999,99.9", "-9999,270,9999,-9", "468,-1,1001,-3", "Calm,VRB,998,1"]
    reading = read("ws (m/s),wd,pressure,temp\n" + "\n".join(rows))
    speed, direction, pressure, temperature = (channel.values for channel in reading.channels)
    np.testing.assert_array_equal(speed, [5, np.nan, np.nan, 468, 0])  # 468 is for the quality rules
    np.testing.assert_array_equal(direction, [99, np.nan, 270, np.nan, np.nan])
    np.testing.assert_array_equal(pressure, [99_900, np.nan, np.nan, 100_100, 99_800])
    np.testing.assert_allclose(temperature - 273.15, [10, np.nan, -9, -3, 1])


def test_components_give_the_direction_that_the_wind_comes_from():
    reading = read("U50M,V50M\n3,4\n0,-2\n-5,0\n-999,1\n")
    assert first(reading).height_m == 50
    np.testing.assert_array_equal(first(reading).values, [5, 2, 5, np.nan])
    np.testing.assert_allclose(first(reading, Kind.DIRECTION).values, [216.87, 0, 90, np.nan], atol=0.01)


def test_u_beside_v_may_be_a_humidity_beside_a_speed():
    assert (
        first(read(table("Date,U,V\n", lambda t, v, d: f"{t},{50 + d // 9},{v}"))).values.tolist() == SPEEDS
    )


def test_weather_units_are_told_from_values():
    reading = read("ws,temp,pressure,humidity\n5,68,29.92,0.5\n6,77,29.92,0.6\n")
    assert [channel.values[0] for channel in reading.channels] == pytest.approx(
        [5, 293.15, 101_321, 0.5], rel=1e-5
    )


@pytest.mark.parametrize(("hpa", "kind"), [(1015, Kind.SEA_LEVEL_PRESSURE), (850, Kind.PRESSURE)])
def test_pressure_on_high_ground(hpa, kind):
    reading = read(table("Elevation: 1500 m\ntime,ws,pressure\n", lambda t, v, d: f"{t},{v},{hpa}"))
    assert reading.channels[1].kind is kind
