"""From a dropped file to a PDF, in the real window."""

import json

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices

from tests.benchmarks.demo_file import write_demo_csv
from tests.ui.window.driver import write_record
from windapp.cli.main import main
from windapp.pages.content import Table


def ranked(user):
    table = next(block for block in user.page.blocks if isinstance(block, Table))
    labels = [column.label for column in table.columns]
    return {row.key: dict(zip(labels, row.cells, strict=False)) for row in table.rows}


def test_the_window_the_json_and_the_pdf_show_the_same_numbers(user, capsys, monkeypatch):
    source, report = user.folder / "demo_data.csv", user.folder / "report.pdf"
    write_demo_csv(source)
    user.drop(source)
    assert (user.names, user.dialog, user.questions) == (["demo_data"], None, [])
    user.visit("distribution")
    shown, headline = ranked(user), user.figures

    assert main(["fit", str(source), "--json"]) == 0
    (whole,) = json.loads(capsys.readouterr().out)["periods"]
    assert headline["Mean speed"] == pytest.approx(whole["mean_ms"], rel=1e-12)
    assert len(shown) == len(whole["fits"])
    for fit in whole["fits"]:
        row = shown[f"{fit['method']}/all"]
        assert (row["k"], row["c"], row["RMSE"]) == pytest.approx(
            (fit["k"], fit["c"], fit["rmse"]), rel=1e-12
        )

    user.click("Export report")
    user.files = [report]
    user.dialog.accept()
    user.settle()
    text = " ".join(page.extract_text() for page in PdfReader(report).pages)
    for row in shown.values():
        assert f"{row['k']:.3f} {row['c']:.3f}" in " ".join(text.split())

    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    user.click("Open", user.window.messages)
    assert [url.fileName() for url in opened] == [report.name]


def test_a_changed_setting_shows_with_no_run_button(airport):
    airport.visit("distribution")
    before = ranked(airport)
    airport.click("Odd", airport.editor("subsets"))
    assert set(ranked(airport)) == {*before, *(key.replace("/all", "/odd") for key in before)}
    airport.qtbot.keyClick(airport.editor("calms").combo, Qt.Key.Key_Down)
    airport.settle()
    # Hybrid takes the calms' share off a likelihood fit that had ignored them.
    assert ranked(airport)["mlm/all"]["Mean"] < 0.97 * before["mlm/all"]["Mean"]


def test_the_mast_reaches_a_p90_with_nothing_typed_but_the_hub_height(user):
    user.click("Demo mast")
    assert user.figures["P90"] is None
    user.type("hub_height_m", "100")
    figures = user.figures
    assert 0 < figures["P90"] < figures["Net (P50)"] < figures["Gross"]


BAD_FILES = {
    "empty.csv": (lambda path: path.write_bytes(b""), "empty"),
    "photo.png": (lambda path: path.write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(range(256))), "picture"),
    "rain.csv": (lambda path: write_record(path, header="Timestamp,Rainfall (mm)"), "speed"),
    "calms.csv": (lambda path: write_record(path, [0] * 500), "calm"),
    "three.csv": (lambda path: write_record(path, [3.1, 4.2, 5.3]), "3 values"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_input_names_the_cause_and_the_open_datasets_stay(airport, name):
    write, cause = BAD_FILES[name]
    write(airport.folder / name)
    airport.drop(airport.folder / name)
    assert cause in airport.told.replace(name, "").lower()
    assert airport.names[0] == "JFK airport"


def test_a_doubtful_file_brings_up_the_import_dialog_and_a_refused_one_offers_it(user):
    path = user.folder / "either way.csv"
    path.write_text("Date,Speed (m/s)\n01/02/2020,3.1\n03/04/2020,4.5\n05/06/2020,6.2\n", encoding="utf-8")
    user.drop(path)
    user.wait(lambda: user.dialog.record is not None)
    assert user.names == []
    user.dialog.accept()
    user.settle()
    assert user.names == ["either way"]
    user.drop(write_record(user.folder / "rain.csv", header="Timestamp,Rainfall (mm)"))
    user.click("Import options…", user.window.messages)
    assert user.dialog is not None
