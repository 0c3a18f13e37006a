import hashlib

import numpy as np
import pytest

from tests.benchmarks.demo_file import write_demo_csv
from tests.support import example
from windapp.base.errors import WindappError
from windapp.formats.examples import EXAMPLES
from windapp.formats.opening import read_record
from windapp.formats.options import ReadOptions


@pytest.mark.parametrize("entry", EXAMPLES, ids=lambda entry: entry.name)
def test_example_opens_with_its_credit(entry):
    record = example(entry.name)
    assert record.site.name == entry.title and entry.licence in record.credit
    assert record.table is not None or np.all(np.diff(record.times) > np.timedelta64(0, "s"))


def test_the_mast_is_brightwinds_file_and_reads_back_the_same(tmp_path):
    path = write_demo_csv(tmp_path / "demo.csv")
    # Of demo_data.csv in brightwind 2.7.0.
    assert (
        hashlib.sha256(path.read_bytes()).hexdigest()
        == "d6e578c23e0244600aa3151eda8d55fd132135f3f69e0467abbba057c4779529"
    )
    read, stored = read_record([path]), example("mast")
    assert np.array_equal(read.times, stored.times) and read.main == stored.main
    for ours, theirs in zip(read.channels, stored.channels, strict=True):
        for fact in ("name", "kind", "height_m", "parent"):
            assert getattr(ours, fact) == getattr(theirs, fact)
        assert np.array_equal(ours.values, theirs.values)


def test_newark_keeps_its_misreading():
    assert np.nanmax(example("ewr").channels[0].values) == pytest.approx(1048.36058 * 0.44704)


def test_garoua_has_the_published_mean():
    table = example("garoua").table
    # Kidmo et al. (2015), Table 5. The printed hours of Table 3 add up to 8 more than the record has.
    assert np.average(table.class_means_ms, weights=table.weights) == pytest.approx(1.915, abs=2e-3)


def test_options_apply_to_an_example():
    record = read_record(["example:mast"], ReadOptions(channel="Spd40mN", height_m=41, unit="km/h"))
    channel = next(channel for channel in record.channels if channel.name == record.main)
    assert (channel.name, channel.height_m, channel.values[0]) == ("Spd40mN", 41, pytest.approx(7.857 / 3.6))


def test_unknown_example_lists_the_others():
    with pytest.raises(WindappError, match="example:mast"):
        read_record(["example:nothing"])
