import json
import zipfile
from datetime import datetime
from pathlib import Path

import pytest

from tests.pages.fingerprint import fingerprint
from tests.support import example, project_of
from windapp.model.analysis import Analysis, Cache
from windapp.model.results.fit.as_json import fit_json
from windapp.model.results.site.as_json import assess_json
from windapp.model.settings import Settings
from windapp.model.settings.quality import UserFlag
from windapp.model.settings.record import ChannelEdit
from windapp.model.storage.project_file import FORMAT_VERSION, load_project, save_project
from windapp.pages.catalogue import PAGES
from windapp.pages.page import build_page

KEPT = Path(__file__).parents[2] / "data" / "projects"


def every_page(project):
    cache = Cache()
    return {
        (dataset.id, spec.id): fingerprint(build_page(spec, Analysis(project, dataset.id, cache)))
        for dataset in project.sites()
        for spec in PAGES.values()
    }


def test_a_reopened_project_gives_identical_numbers_on_every_page(tmp_path):
    flag = UserFlag(channel="Spd80mN", start=datetime(2016, 3, 1), stop=datetime(2016, 3, 9), reason="Repair")
    project = project_of(
        *map(example, ("mast", "reanalysis", "garoua")),
        reference="B",
        hub_height_m=95.5,
        last_day="2017-09-30",
        time_offset_h=1,
        user_flags=[flag],
        channel_edits=[ChannelEdit(name="Spd80mN", slope=1.013, offset=0.07)],
        subsets=["all", "odd"],
        speed_unit="knots",
    )
    save_project(project, tmp_path / "site.windapp")
    assert every_page(load_project(tmp_path / "site.windapp")) == every_page(project)


def headline_figures(project):
    figures = {}
    for dataset in project.sites():
        analysis = Analysis(project, dataset.id)
        (whole,) = fit_json(analysis, ["whole"])["periods"]
        energy = assess_json(analysis)["energy"]
        figures[dataset.name] = {key: whole[key] for key in ("n", "mean_ms", "power_density_wm2")}
        figures[dataset.name] |= {key: whole["fits"][0][key] for key in ("k", "c")}
        figures[dataset.name] |= {key: energy[key] for key in ("gross_mwh", "p50_mwh", "p90_mwh")}
    return figures


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_project_of_every_released_version_opens_with_the_figures_that_it_gave(version):
    found = headline_figures(load_project(KEPT / f"version-{version}.windapp"))
    given = json.loads((KEPT / f"version-{version}.json").read_text(encoding="utf-8"))
    assert found.keys() == given.keys()
    for name, figures in given.items():
        assert found[name] == pytest.approx(figures, rel=1e-6), name


def test_a_new_setting_or_key_needs_a_new_format_version(tmp_path):
    def index_of(path):
        with zipfile.ZipFile(path) as archive:
            return json.loads(archive.read("project.json"))

    kept = KEPT / f"version-{FORMAT_VERSION}.windapp"
    save_project(load_project(kept), tmp_path / "again.windapp")
    old, new = index_of(kept), index_of(tmp_path / "again.windapp")
    assert {*old["settings"], *old["datasets"][0]["settings"]} == set(Settings.model_fields)
    assert (new["settings"], new["datasets"]) == (old["settings"], old["datasets"])
