import csv
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from windapp.base.errors import WindappError
from windapp.formats.flag_list import ListedFlag, read_flag_list, write_flag_list

START, STOP = datetime(2016, 1, 9, 15, 30), datetime(2016, 1, 20)
HEADING = "Sensor,Start,Stop,Reason\n"


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "flags.csv"
    path.write_bytes(text.encode(encoding))
    return read_flag_list(path)


TEXT = st.text(st.sampled_from("=+-@'\",;\t\r\n aé°"), max_size=8)


@given(st.lists(st.tuples(TEXT.filter(str.strip), TEXT, st.booleans()), max_size=5))
def test_any_text_round_trips_and_is_never_a_formula(tmp_path, entries):
    flags = [ListedFlag(sensor, START, STOP, reason, excludes) for sensor, reason, excludes in entries]
    path = tmp_path / "flags.csv"
    write_flag_list(path, flags)
    assert read_flag_list(path) == (flags, [])
    with path.open(encoding="utf-8-sig", newline="") as file:
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in csv.reader(file) for cell in row)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        HEADING + "v,2016-01-09 15:30:00,2016-01-20,gelé",
        HEADING + "v,1/9/2016 3:30 PM,1/20/2016 12:00 AM,gelé\n\n",
        "Reason;Channel;From;To\r\ngelé;v;09.01.2016 15:30;20.01.2016 0:00\r\n",
        "Data Column\tFlag Name\tStart Time\tEnd Time\tSteps\nv\tgelé\t2016-01-09 15:30\t2016-01-20\t9",
        "v,2016/01/09T15:30,2016/01/20,gelé",
    ],
)
def test_other_tools_layouts(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == ([ListedFlag("v", START, STOP, "gelé")], [])


def test_ambiguous_dates_are_day_first_with_a_warning(tmp_path):
    [flag], [note] = read(tmp_path, HEADING + "v,02/01/2016,03/01/2016,")
    assert (flag.start, note.level) == (datetime(2016, 1, 2), "warning")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a list of flags"),
        ("Time,Speed\n2016-01-01,3", "not a list of flags"),
        (HEADING + "v,2016-01-01,2016-01-02,\nv,soon,2016-01-02,", "line 3: “soon” is not a date"),
        (HEADING + "v,2016-02-30,2016-03-02,", "line 2: “2016-02-30” is not a date"),
        (HEADING + "v,2016-01-02,2016-01-02,", "line 2: the stop must be later"),
        (HEADING + "v,2016-01-02", "line 2: it needs a sensor, a start and a stop"),
        (HEADING + ",2016-01-01,2016-01-02,", "line 2: the sensor is empty"),
        (HEADING + 'v,2016-01-01,2016-01-02,"open\nv,2016-02-01,2016-02-02,x', "not CSV"),
    ],
)
def test_bad_lists_name_the_file_and_the_line(tmp_path, text, message):
    with pytest.raises(WindappError, match=f"flags.csv.*{message}"):
        read(tmp_path, text)


def test_a_missing_file(tmp_path):
    with pytest.raises(WindappError, match="does not exist"):
        read_flag_list(tmp_path / "absent.csv")
