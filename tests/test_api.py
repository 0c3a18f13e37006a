import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import windapp
from tests.engine.estimators import slow
from tests.support import analysis_of, example, project_of
from windapp.model.results.fit.as_json import fit_json
from windapp.model.storage.project_file import save_project

SERIES = pd.Series(slow.draws(2, 6, 24 * 90), pd.date_range("2009-01-01", periods=24 * 90, freq="h"))


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, windapp; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
    assert set(windapp.__all__) <= set(dir(windapp))


@pytest.mark.parametrize(
    "speeds",
    [
        SERIES,
        SERIES.to_frame(),
        [*SERIES, None, np.nan],
        pd.Series([*SERIES, None], dtype="Float64"),
        np.ma.masked_less(np.append(SERIES, -999), 0),
        np.stack([SERIES, SERIES], axis=1)[:, 0],
    ],
)
def test_fit_takes_any_column_of_speeds(speeds):
    fit = windapp.fit(speeds)
    assert (fit.k, fit.c, fit.n) == pytest.approx((*slow.mlm(SERIES.to_numpy()), len(SERIES)), rel=1e-6)
    assert fit.cdf(fit.c) == pytest.approx(1 - np.exp(-1))


def test_study_gives_a_row_for_each_period_and_fit():
    table = windapp.study(
        SERIES, methods=["mlm", "emj"], subsets=["all", "odd"], by=["whole", "month", "year-month"]
    )
    assert table["period"].unique().tolist() == [
        "whole",
        "Jan",
        "Feb",
        "Mar",
        "2009-01",
        "2009-02",
        "2009-03",
    ]
    assert len(table) == 7 * 4
    assert table["reason"].isna().all()
    march = SERIES["2009-03"].to_numpy()
    row = table.set_index(["period", "method", "subset"]).loc["Mar", "emj", "odd"]
    assert (row.k, row.c, row.n) == pytest.approx((*slow.emj(march[march.astype(int) % 2 == 1]), 744))


def test_study_goes_by_the_indexs_own_clock_in_any_order():
    moved = SERIES.tz_localize("Asia/Tokyo").iloc[::-1]
    kinds = ["month", "day-night"]
    pd.testing.assert_frame_equal(windapp.study(moved, by=kinds), windapp.study(SERIES, by=kinds))


def test_a_method_that_does_not_apply_stops_no_other():
    table = windapp.study(SERIES / 4, ["mma", "mlm"])
    assert table["k"].isna().tolist() == [True, False]
    assert "under 2 m/s" in table["reason"][0]


def test_a_dataset_gives_the_numbers_of_the_command_line():
    table = windapp.study(windapp.read("example:jfk"), by=["whole", "season", "sector"])
    periods = fit_json(analysis_of(example("jfk")), ["whole", "season", "sector"])["periods"]
    expected = pd.DataFrame([{"period": one["period"], **fit} for one in periods for fit in one["fits"]])
    shared = [name for name in expected if name not in ("parameters", "reason")]
    pd.testing.assert_frame_equal(table[shared], expected[shared])


def test_read_takes_files_with_options(tmp_path):
    path = tmp_path / "mast.csv"
    SERIES.rename("speed").rename_axis("time").to_csv(path)
    plain, knots = (
        windapp.fit(windapp.read(path), "mom"),
        windapp.fit(windapp.read([path], unit="knots"), "mom"),
    )
    assert plain.mean_ms == pytest.approx(SERIES.mean(), rel=0.01)
    assert knots.c / plain.c == pytest.approx(1852 / 3600, rel=0.01)


def test_a_project_keeps_its_settings(tmp_path):
    path = tmp_path / "site.windapp"
    save_project(project_of(example("jfk"), calms="hybrid", methods=("mom",)), path)
    dataset = windapp.read(path)
    assert windapp.study(dataset)["method"].tolist() == ["mom"]
    assert windapp.fit(dataset).cdf(0) > 0.03
    assert windapp.fit(dataset, calms="published").cdf(0) == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: windapp.fit(SERIES, "mle"), "no method 'mle'. Choose from mlm"),
        (lambda: windapp.fit([1, 2, -9999]), "position 2 is -9999"),
        (lambda: windapp.fit([*SERIES, np.inf]), "position 2160 is inf"),
        (lambda: windapp.fit([0] * 9), "Every value is a calm"),
        (lambda: windapp.fit([]), "no values"),
        (lambda: windapp.fit(["calm"]), "must be numbers"),
        (lambda: windapp.fit(SERIES.index), "must be numbers"),
        (lambda: windapp.fit(np.ones((3, 3))), "one column"),
        (lambda: windapp.fit("mast.csv"), "windapp.read"),
        (lambda: windapp.fit(SERIES, calms="drop"), "no calm treatment"),
        (lambda: windapp.study(SERIES.to_numpy(), by="month"), "DatetimeIndex"),
        (lambda: windapp.study(SERIES, by="sector"), "need directions"),
        (lambda: windapp.study(SERIES * np.nan, by="month"), "no values"),
        (lambda: windapp.study(SERIES, methods=[]), "at least one method"),
        (lambda: windapp.read([]), "a path"),
        (lambda: windapp.read("example:jfk", date_order="ydm"), "date_order"),
    ],
)
def test_bad_input_names_the_cause(call, message):
    with pytest.raises(windapp.WindappError, match=message):
        call()
