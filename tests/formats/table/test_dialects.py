"""A known record, written in random dialects, reads back the same; damaged, it never crashes."""

import random
from datetime import datetime, timedelta

import numpy as np
import pytest

from tests.formats.table.reading import first, read
from windapp.base.errors import WindappError
from windapp.base.units import Kind

# date, time, speed, gust, direction, pressure, total, calm, title
WORDS = {
    "en": "Date|Time|Wind speed|Max wind speed|Wind direction|Pressure|Average|Calm|Site report",
    "fr": "Date|Heure|Vitesse du vent|Rafale|Direction du vent|Pression|Moyenne|Calme|Relevé météo",
    "es": "Fecha|Hora|Velocidad del viento|Racha máxima|Dirección|Presión|Promedio|Calma|Datos de León",
    "pt": "Data|Hora|Velocidade do vento|Rajada|Direção do vento|Pressão|Média|Calmo|Medições",
    "de": "Datum|Uhrzeit|Windgeschwindigkeit|Windböe|Windrichtung|Luftdruck|Mittelwert|Windstille|Übersicht",
}
PARTS = {
    "en": "Year Month Day Hour Minute",
    "fr": "Année Mois Jour Heure Minute",
    "es": "Año Mes Día Hora Minuto",
    "pt": "Ano Mês Dia Hora Minuto",
    "de": "Jahr Monat Tag Stunde Minute",
}
MONTHS = {
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "fr": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "es": "ene feb mar abr may jun jul ago sep oct nov dic",
    "pt": "jan fev mar abr mai jun jul ago set out nov dez",
    "de": "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
}
POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
LETTERS = {"en": ("E", "W"), "de": ("O", "W")}
UNITS = {"m/s": 1, "km/h": 3.6, "knots": 3600 / 1852, "mph": 1 / 0.44704}
DATES = ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y/%m/%d", "%d-%m-%Y", "%d MONTH %Y", "%d-MONTH-%y")
CLOCKS = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%Hh%M", "24")


def stamp_cells(time, style, date, clock, language, number):
    if style == "serial":
        return [number((time - datetime(1899, 12, 30)) / timedelta(days=1), 6)]
    if style == "compact":
        return [f"{time:%Y%m%d%H%M}"]
    if style == "parts":
        return [str(part) for part in time.timetuple()[:5]]
    if clock == "24" and time.hour == time.minute == 0:
        time, clock = time - timedelta(days=1), "24:00"
    cells = [
        time.strftime(date).replace("MONTH", MONTHS[language].split()[time.month - 1]),
        time.strftime("%H:%M" if clock == "24" else clock),
    ]
    return cells if style == "apart" else [" ".join(cells)]


def written(seed):
    """The bytes of a file, and the times, speeds and directions in it."""
    dice = random.Random(seed)
    pick = dice.choice
    language, separator, unit = pick(list(WORDS)), pick(",;\t|"), pick(list(UNITS))
    decimal, quote_all = pick(".,"), dice.random() < 0.2
    date, clock, style = (
        pick(DATES),
        pick(CLOCKS),
        pick(["one", "one", "apart", "parts", "serial", "compact"]),
    )
    names = WORDS[language].split("|")
    compass, thousands, missing = (
        dice.random() < 0.3,
        dice.random() < 0.5,
        pick(["", "NaN", "-999", "---", "9999"]),
    )

    def number(value, digits):
        text = f"{value:,.{digits}f}" if thousands and value < 2000 else f"{value:.{digits}f}"
        return text if decimal == "." else text.translate(str.maketrans(".,", ",."))

    def line(cells):
        return separator.join(f'"{c}"' if quote_all or separator in c else c for c in cells)

    start = datetime(dice.randrange(1995, 2030), dice.randrange(1, 13), dice.randrange(1, 29))
    step = timedelta(minutes=pick([30, 60, 180]))
    times = [start + index * step for index in range(dice.randrange(100, 160))]
    speeds = [pick([0, np.nan, *[dice.weibullvariate(7, 2)] * 14]) for _ in times]
    directions = [45 * dice.randrange(8) for _ in times]
    east, west = LETTERS.get(language, ("E", "O"))
    rows = []
    for time, speed, direction in zip(times, speeds, directions, strict=True):
        point = POINTS[direction // 45].replace("E", east).replace("W", west)
        in_unit = number(speed * UNITS[unit], 3)
        mean = missing if np.isnan(speed) else names[7] if speed == 0 and compass else in_unit
        gust = number(np.nan_to_num(speed) * UNITS[unit] * 1.4, 1)
        values = [gust, mean, point if compass else str(direction), number(dice.uniform(990, 1020), 1)]
        rows.append(line(stamp_cells(time, style, date, clock, language, number) + values))
    time_names = {"apart": names[:2], "parts": PARTS[language].split()}.get(style, names[:1])
    case = pick([str, str.upper, str.lower])
    measured, units = [names[3], names[2], names[4], names[5]], [unit, unit, "°", "hPa"]
    if dice.random() < 0.5:
        header = [line(map(case, time_names + measured)), line([""] * len(time_names) + units)]
    else:
        header = [line(map(case, time_names + [f"{n} ({u})" for n, u in zip(measured, units, strict=True)]))]
    if dice.random() < 0.3:
        rows, times, speeds, directions = (values[::-1] for values in (rows, times, speeds, directions))
    for _ in range(pick([0, 0, 3])):
        rows.insert(dice.randrange(len(rows)), pick(["", separator * (len(time_names) + 3)]))
    titles = pick([[], [names[8]], [names[8] + separator * 3, f"No.{separator}17", ""]])
    totals = pick([[], ["", line([names[6], *[""] * len(time_names), number(6.2, 1), "", ""])]])
    text = pick(["\n", "\r\n", "\r"]).join([*titles, *header, *rows, *totals, *pick([[], [""]])])
    encoding = pick(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
    return text.encode(encoding), times, speeds, directions


@pytest.mark.parametrize("seed", range(250))
def test_any_dialect_gives_the_record(seed):
    data, times, speeds, directions = written(seed)
    reading = read(data)
    assert reading.times.tolist() == times
    np.testing.assert_allclose(first(reading).values, speeds, atol=6e-4)  # three decimals are written
    np.testing.assert_array_equal(first(reading, Kind.DIRECTION).values, directions)
    assert first(reading, Kind.GUST).parent == first(reading).name
    pressures = first(reading, Kind.PRESSURE).values
    assert 99_000 <= pressures.min() < pressures.max() <= 102_000
    assert not reading.doubts


def mutated(data, dice):
    data = bytearray(data)
    for _ in range(dice.choice([1, 1, 3, 20])):
        at = dice.randrange(1 + min(len(data), dice.choice([150, 600, 10**6])))
        data[at : at + dice.choice([0, 1, 1, 5, 80, 10**6])] = dice.choice(
            [
                b"",
                b'"',
                b"\n",
                b"\r",
                b"\0",
                b",",
                b";",
                b"\t",
                b" ",
                b"-",
                b"\xff",
                b"1e999",
                b"9" * 30,
                b"inf",
            ]
        )
    return bytes(data)


OTHER_SHAPES = (
    b"Class,Mean,Hours\n0-1,0.686,11866\n1-2,1.471,20430\n2-3,2.44,11809\n>3,3.4,5303\nTotal,,49408\n",
    b"From;To;Jan;Feb\n0;1;10,5;20\n1;2;50;40\n2;3;39,5;40\n3;4;0;0\n",
    b"Speed (km/h),Frequency\n2.5,10\n7.5,50\n12.5,30\n17.5,10\n",
    b"May 2021\nDay"
    + b"".join(b",%d" % h for h in range(24))
    + b"".join(b"\n%d" % d + b",5.5" * 24 for d in (1, 2)),
    b"".join(b"2020  1  1 %2d  %4.1f 270\n" % (hour, hour * 0.7) for hour in range(24)),
    b"station,lat,lon,time,u10,v10\n"
    + b"".join(b"%d,5,%d,2020-01-01T0%d:00+01:00,1.5,-2\n" % (n % 2, n % 2, n // 2) for n in range(20)),
    b"speed\n" + b"5,3\n4\nCalm\n" * 9,
)


@pytest.mark.parametrize("seed", range(60))
def test_damage_gives_a_result_or_a_message(seed):
    dice = random.Random(seed)
    for data in (*[written(seed)[0]] * 4, *OTHER_SHAPES):
        try:
            reading = read(mutated(data, dice))
        except WindappError as error:
            assert "table.csv" in str(error)
            continue
        lengths = {len(channel.values) for channel in reading.channels}
        assert reading.table is not None or len(lengths) == 1
        assert reading.times is None or (
            lengths == {len(reading.times)} and not np.isnat(reading.times).any()
        )
        assert not any(np.isinf(channel.values).any() for channel in reading.channels)
