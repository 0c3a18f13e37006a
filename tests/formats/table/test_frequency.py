import numpy as np
import pytest

from tests.formats.table.reading import read
from windapp.base.errors import WindappError

# Kidmo et al. (2015), Table 3: the first four classes at Garoua.
HOURS, MEANS = [11866, 20430, 11809, 5303], [0.686, 1.471, 2.44, 3.427]


def rows(header, classes, separator=","):
    return "\n".join(
        [header, *(f"{name}{separator}{hours}" for name, hours in zip(classes, HOURS, strict=True))]
    )


@pytest.mark.parametrize(
    "text",
    [
        rows("Class,Hours", ["0-1", "1-2", "2-3", "3-4"]) + "\nTotal,49408",
        rows("", ["0 – 1", "1 – 2", "2 – 3", "3 – 4"], "\t"),
        rows("Vitesse (m/s);Effectif", ["[0,1[", "[1,2[", "[2,3[", "[3,4["], ";"),
        rows("Speed,Count", ["<1", "1 to 2", "2<v≤3", ">3"]),
        rows("Speed,Count", ["0-0.9", "1-1.9", "2-2.9", "3-3.9"]),
        rows("From,To,Frequency", ["0,1", "1,2", "2,3", "3,4"]),
        rows("Speed,Frequency", [0.5, 1.5, 2.5, 3.5]),
        rows("Lower limit,Count", [0, 1, 2, 3]),
        rows("Upper limit,Count", [1, 2, 3, 4]),
        rows("No,Class,Hours", ["1,0-1", "2,1-2", "3,2-3", "4,3-4"]),
        "Garoua\nClass\t0-1\t1-2\t2-3\t3-4\nHours\t11,866\t20,430\t11,809\t5,303\n",
        "Class,%,Hours,Cumulative %\n0-1,24.0,11866,24\n1-2,41.3,20430,65\n"
        "2-3,23.9,11809,89\n3-4,10.7,5303,100",
    ],
    ids=range(12),
)
def test_ways_to_write_one_period(text):
    reading = read(text)
    table = reading.table
    assert (table.edges_ms.tolist(), table.weights.tolist()) == ([0, 1, 2, 3, 4], [HOURS])
    assert (table.periods, table.counted, table.class_means_ms, reading.doubts) == (
        ("whole",),
        True,
        None,
        (),
    )


@pytest.mark.parametrize("classes", [["0-1", "1-2", "2-3", "3-4"], [1, 2, 3, 4], [0, 1, 2, 3]])
def test_class_means_are_kept_and_tell_which_edge_names_a_class(classes):
    names = [f"{name},{mean}" for name, mean in zip(classes, MEANS, strict=True)]
    table = read(rows("Class (km/h) at 30 m,Mean speed,Hours", names)).table
    np.testing.assert_allclose(table.edges_ms * 3.6, [0, 1, 2, 3, 4])
    np.testing.assert_allclose(table.class_means_ms * 3.6, [MEANS])
    assert table.height_m == 30


def test_whole_numbers_for_classes_are_a_doubt_until_the_user_says():
    text = rows("Speed,Count", [1, 2, 3, 4])
    assert read(text).doubts
    chosen = read(text, class_mark="upper")
    assert (chosen.table.edges_ms.tolist(), chosen.doubts) == ([0, 1, 2, 3, 4], ())


@pytest.mark.parametrize(
    "text",
    [
        "Classe;Janvier;Février\n0-1;10,5;20\n1-2;50;40\n2-3;39,5;40\n",
        "Month,0-1,1-2,2-3\nJan,10.5,50,39.5\nFeb,20,40,40\n",
        "Month,Class,%\nJan,0-1,10.5\n,1-2,50\n,2-3,39.5\nFeb,0-1,20\n,1-2,40\n,2-3,40\n",
    ],
    ids=range(3),
)
def test_shares_for_several_periods(text):
    table = read(text).table
    assert (table.periods, table.counted) == (("Jan", "Feb"), False)
    assert table.weights.tolist() == [[10.5, 50, 39.5], [20, 40, 40]]


def test_a_wind_rose_in_whole_knots():
    table = read("knots,E,S,W,N\nCalm,1,1,1,1\n1-3,5,6,7,4\n4-6,5,6,7,4\n7-10,2,3,4,1\n").table
    assert (table.by_sector, table.periods) == (True, ("0°", "90°", "180°", "270°"))
    np.testing.assert_allclose(table.edges_ms * 3600 / 1852, [0, 0.5, 3.5, 6.5, 10.5])
    assert table.weights[0].tolist() == [1, 4, 4, 1]


def test_calms_may_come_last_and_a_mean_may_be_of_the_months():
    table = read("Class,Jan,Feb,Mean\n1-2,10,20,15\n2-3,30,40,35\n3-4,5,7,6\nCalm,3,1,2\n").table
    assert table.weights.tolist() == [[3, 10, 30, 5], [1, 20, 40, 7]]
    np.testing.assert_array_equal(table.class_means_ms[0], [0, np.nan, np.nan, np.nan])


def test_a_class_left_out_is_empty():
    table = read(rows("Class,Hours", ["0-1", "1-2", "2-3", "5-6"])).table
    assert (table.edges_ms.tolist(), table.weights.tolist()) == (
        [0, 1, 2, 3, 5, 6],
        [[*HOURS[:3], 0, HOURS[3]]],
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Class,Hours\n0-1,5\n1-3,-2\n3-4,1\n", "impossible frequency"),
        ("Class,Hours\n0-2,5\n1-3,2\n3-4,1\n", "overlaps"),
        ("Class,Hours\n0-1,5\n1-2,2O\n2-3,1\n", "not a number"),
        ("Class,Mean,Hours\n0-1,0.5,5\n1-2,2.5,2\n2-3,2.5,1\n", "outside its class"),
    ],
    ids=range(4),
)
def test_faults_are_named(text, cause):
    with pytest.raises(WindappError, match=cause):
        read(text)


def test_classes_out_of_order_are_never_read_in_silence():
    assert read("Speed,Count\n0.5,3\n1.5,9\n2.5,7\n1.5,2\n").doubts
    assert read("Speed,Count\n2.5,3\n0.5,9\n3.5,7\n1.5,2\n").doubts
