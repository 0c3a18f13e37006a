import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import weibull_min

from tests.support import example
from tests.ui.window.driver import write_record
from windapp.cli.main import main
from windapp.model.storage.project_file import load_project

ROOT = Path(__file__).parents[2]


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        printed = capsys.readouterr()
        assert (status, printed.err) == (0, "")
        return json.loads(printed.out, parse_constant=pytest.fail) if "--json" in words else printed.out

    return run


def test_fit_on_the_demo_mast_agrees_with_brightwind_and_scipy(run):
    result = run("fit", "example:mast", "--no-flags", "--method", "mlm", "--json")
    (whole,) = result["periods"]
    speeds = example("mast").channels[0].values
    shape, _, scale = weibull_min.fit(speeds, floc=0)
    assert (result["channel"], whole["n"]) == ("Spd80mN", 95_629)
    assert whole["mean_ms"] == pytest.approx(7.498665, abs=5e-7)
    assert (whole["fits"][0]["k"], whole["fits"][0]["c"]) == pytest.approx((shape, scale), abs=1e-4)


def test_a_shadow_free_channel_can_be_chosen(run):
    plain, free = (
        run("fit", "example:mast", "--channel", name, "--json")
        for name in ("Spd60mN", "Spd60mN (shadow-free)")
    )
    assert free["periods"][0]["mean_ms"] > 1.01 * plain["periods"][0]["mean_ms"]


def test_the_promised_json_keys(run):
    found = run("inspect", "example:jfk", "--json")
    assert found.keys() >= {"format", "rows", "start", "end", "main", "notes", "channels"}
    assert found["channels"][0].keys() >= {"name", "kind", "height_m", "unit_in_file", "valid", "mean"}

    fitted = run("fit", "example:jfk", "--subset", "all,odd", "--by", "whole,month,year,year-month", "--json")
    assert fitted.keys() >= {"channel", "air_density", "notes", "periods"}
    assert {period["period"] for period in fitted["periods"]} >= {"whole", "Mar", "2013", "2013-03"}
    assert fitted["periods"][0].keys() >= {"period", "n", "mean_ms", "std_ms", "power_density_wm2", "fits"}
    keys = {"method", "subset", "k", "c", "mean_ms", "power_density_wm2", "rmse", "r2", "reason"}
    assert fitted["periods"][0]["fits"][0].keys() >= keys

    assessed = run(
        "assess", "example:mast", "--hub-height", 100, "--reference", "example:reanalysis", "--json"
    )
    assert assessed.keys() >= {"notes", "flags", "mean_ms", "air_density"}
    assert assessed["flags"][0].keys() >= {"rule", "channel", "start", "end", "excluded"}
    assert "exponent" in assessed["shear"] and "mean_at_15" in assessed["turbulence"]
    assert assessed["long_term"].keys() >= {"method", "r2", "mean_ms"}
    assert assessed["energy"].keys() >= {"gross_mwh", "p50_mwh", "p90_mwh"}
    lacking = run("assess", "example:jfk", "--json")
    assert [lacking[part] for part in ("shear", "turbulence", "long_term", "energy")] == [None] * 4


@pytest.mark.parametrize("command", ["inspect", "fit", "assess"])
@pytest.mark.parametrize("source", ["example:jfk", "example:garoua"])
def test_plain_text_gives_the_mean(run, command, source):
    mean = run("inspect", source, "--json")["channels"][0]["mean"] if "garoua" in source else 5.127
    text = run(command, source)
    assert f"{mean:.3f}" in text or f"{mean:.2f}" in text
    assert "nan" not in text.split()


@pytest.mark.parametrize("as_project", [False, True])
def test_reading_flags_work_on_records_and_projects_alike(run, tmp_path, as_project):
    source = write_record(tmp_path / "site.csv", [18, 27, 36, 45, 54] * 60, header="Timestamp,Wind speed")
    if as_project:
        run("export", source, "-o", source := tmp_path / "site.windapp")
    result = run("fit", source, "--unit", "km/h", "--height", 30, "--air-density", 1.1, "--json")
    cube = np.mean(np.array([5, 7.5, 10, 12.5, 15]) ** 3)
    assert (result["periods"][0]["mean_ms"], result["periods"][0]["power_density_wm2"]) == pytest.approx(
        (10, 0.55 * cube)
    )


def test_a_project_keeps_the_flags_that_made_it(run, tmp_path):
    flags, path = (
        ("--hub-height", 30, "--turbine", "Bergey Excel 10", "--reference", "example:lga"),
        tmp_path / "p.windapp",
    )
    run("export", "example:jfk", *flags, "-o", path)
    assert len(load_project(path).datasets) == 2
    assert run("assess", path, "--json") == run("assess", "example:jfk", *flags, "--json")
    assert run("inspect", path, "--dataset", "LaGuardia airport", "--json") == run(
        "inspect", "example:lga", "--json"
    )


@pytest.mark.parametrize("suffix", [".csv", ".tab"])
def test_an_export_reads_back(run, tmp_path, suffix):
    path = tmp_path / f"out{suffix}"
    run("export", "example:mast", "-o", path)
    means = [run("fit", source, "--json")["periods"][0]["mean_ms"] for source in ("example:mast", path)]
    assert means[1] == pytest.approx(means[0], rel=2e-3)  # a .tab file knows only the classes


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["fit", "absent.csv"], "absent.csv"),
        (["fit", "example:nowhere"], "nowhere"),
        (["fit", "example:jfk", "--method", "best"], "“best” is not one of mlm"),
        (["fit", "example:jfk", "--channel", "gusty"], "gusty"),
        (["fit", "example:jfk", "--air-density", "nan"], "ensity"),
        (["fit", "example:garoua", "--by", "year"], "year"),
        (["inspect", "example:jfk", "--height", "-3"], "not a height"),
        (["assess", "example:jfk", "--hub-height", "-5"], "Hub height"),
        (["assess", "example:jfk", "--turbine", "windmill"], "windmill"),
        (["report", "example:jfk", "-o", "report.txt"], "must end in .pdf"),
        (["export", "example:jfk", "-o", "no/such/folder/p.windapp"], "does not exist"),
        (["export", "a.csv", "-o", "a.csv"], "one of the files being read"),
        (["inspect"], "FILE"),
    ],
)
def test_bad_input_ends_with_one_message_and_status_2(capsys, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    status, printed = main(words), capsys.readouterr()
    assert (status, printed.out, printed.err.count("\n")) == (2, "", 1)
    assert cause in printed.err


@pytest.mark.parametrize("command", ["inspect", "fit", "assess", "report", "export", "self-test"])
def test_help(capsys, command):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert f"windapp {command}" in capsys.readouterr().out


def program(*words, without=()):
    environment = {name: value for name, value in os.environ.items() if name not in without}
    command = [sys.executable, "-m", "windapp", *words]
    return subprocess.run(
        command, env=environment, cwd=ROOT, capture_output=True, text=True, errors="replace", timeout=900
    )


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_points_to_the_report_command():
    ended = program(without=("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    assert ended.returncode == 2
    assert "no display" in ended.stderr and "windapp report" in ended.stderr


def test_the_self_test_passes():
    ended = program("self-test")
    assert ended.returncode == 0, ended.stdout + ended.stderr
    assert "writing report.docx" in ended.stdout
