import json
import subprocess
import sys
import time
import zipfile
from dataclasses import fields, replace
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import channel, example, project_of, record_of
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.model.history import History
from windapp.model.project import Dataset
from windapp.model.settings.quality import UserFlag
from windapp.model.settings.record import ChannelEdit
from windapp.model.storage import project_file
from windapp.model.storage.project_file import ChangedOnDisk, load_project, save_project
from windapp.model.storage.recovery import Autosave, Origin, claim_abandoned

SERIES = record_of(channel("time", [1.5, np.nan, 3.25]), channel("Vane é", [0, 90, 359], Kind.DIRECTION))
BARE = record_of(channel("v", [2, 4]), start=None)


def plain(value):
    """Comparable by ==, arrays included."""
    if isinstance(value, np.ndarray):
        return (
            str(value.dtype),
            value.shape,
            value.tobytes() if value.dtype.kind == "M" else repr(value.tolist()),
        )
    if hasattr(value, "__dataclass_fields__"):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    return [plain(item) for item in value] if isinstance(value, tuple) else value


def contents(project):
    return [(d.id, d.name, plain(d.record), project.settings_of(d.id)) for d in project.datasets]


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "Lomé site.windapp"
    save_project(project_of(SERIES), path)
    return path


def rewrite(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    index = json.loads(members["project.json"])
    change(index)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in (members | {"project.json": json.dumps(index)}).items():
            archive.writestr(name, data)


def test_every_kind_of_record_comes_back_whole(saved):
    project = project_of(SERIES, BARE, example("garoua"), example("jfk"), reference="D").selecting("C")
    save_project(project, saved)
    assert contents(load_project(saved)) == contents(project)
    assert load_project(saved).current.id == "C"


_CHANGES = st.one_of(
    st.fixed_dictionaries({"first_day": st.none() | st.dates(date(1990, 1, 1), date(2030, 1, 1))}),
    st.fixed_dictionaries({"elevation_m": st.floats(0, 3000), "sectors": st.sampled_from([8, 16])}),
    st.fixed_dictionaries({"methods": st.lists(st.sampled_from(["mlm", "emj"]), min_size=1, unique=True)}),
    st.builds(lambda slope: {"channel_edits": [ChannelEdit(name="v", slope=slope)]}, st.floats(0.5, 2)),
    st.builds(
        lambda reason: {
            "user_flags": [
                UserFlag(channel="v", start=datetime(2020, 1, 1), stop=datetime(2020, 1, 2), reason=reason)
            ]
        },
        st.text(max_size=8),
    ),
)
_STEPS = st.one_of(
    st.tuples(st.just("change"), _CHANGES),
    st.tuples(st.just("rename"), st.text(min_size=1, max_size=8)),
    st.tuples(st.just("add"), st.sampled_from([SERIES, BARE])),
    st.tuples(st.sampled_from(["remove", "undo", "undo", "redo", "save"]), st.none()),
)


@given(st.lists(_STEPS, max_size=25))
def test_random_edits_undos_redos_and_saves(tmp_path, steps):
    """Checked against two plain stacks of copied contents."""
    path, history = tmp_path / "walk.windapp", History(project_of(SERIES))
    past, future = [contents(history.project)], []
    on_disk = past[-1]
    save_id = save_project(history.project, path)
    for step, argument in steps:
        project, dataset = history.project, history.project.current
        if step == "undo":
            history.undo()
            if len(past) > 1:
                future.append(past.pop())
        elif step == "redo":
            history.redo()
            if future:
                past.append(future.pop())
        elif step == "save":
            save_id, on_disk = save_project(project, path, over=save_id), past[-1]
            history.mark_saved(history.revision)
        elif step == "add" or dataset is not None:
            if step == "add":
                project = project.with_dataset(Dataset("New", argument))
            elif step == "remove":
                project = project.without_dataset(dataset.id)
            elif step == "rename":
                project = project.with_dataset(replace(dataset, name=argument))
            else:
                project = project.with_settings(dataset.id, argument)
            history.apply(step, project)
            past, future = [*past, contents(project)], []
        assert contents(history.project) == past[-1]
        assert history.modified == (past[-1] is not on_disk)
    assert contents(load_project(path)) == on_disk


def test_a_save_from_another_window_is_not_overwritten(saved):
    opened = project_file.open_project(saved)
    save_project(project_of(BARE), saved, over=opened.save_id)
    with pytest.raises(ChangedOnDisk, match="another window"):
        save_project(opened.project, saved, over=opened.save_id)
    assert load_project(saved).current.record.times is None


def test_a_newer_format_is_refused_by_name(saved):
    rewrite(saved, lambda index: index.update(format_version=99, app_version="9.0"))
    with pytest.raises(WindappError, match=r"Lomé site.windapp was saved by a newer Windapp \(9.0\)"):
        load_project(saved)


@pytest.mark.parametrize(
    "change",
    [
        lambda index: index.pop("datasets"),
        lambda index: index["settings"].update(sectors=-1),
        lambda index: index["datasets"][0].update(values="elsewhere"),
        lambda index: index["datasets"][0]["record"]["channels"][0].update(unit="furlongs"),
        lambda index: index["datasets"].append(index["datasets"][0]),
    ],
)
def test_a_wrong_index_is_called_damaged(saved, change):
    rewrite(saved, change)
    with pytest.raises(WindappError, match=r"Lomé site\.windapp is damaged"):
        load_project(saved)


@settings(max_examples=150)
@given(st.floats(0, 1, exclude_max=True), st.integers(1, 255), st.booleans())
def test_a_mutated_file_opens_unchanged_or_is_called_damaged(saved, place, flip, cut):
    data = bytearray(saved.read_bytes())
    data[int(place * len(data))] ^= flip
    mutated = saved.with_name("mutated.windapp")
    mutated.write_bytes(data[: int(place * len(data))] if cut else data)
    try:
        outcome = contents(load_project(mutated))
    except WindappError as error:
        assert "mutated.windapp is" in str(error)
    else:
        assert outcome == contents(project_of(SERIES))


def test_values_that_would_unpack_past_the_limit_are_refused(saved, monkeypatch):
    save_project(project_of(record_of(channel("v", np.zeros(500_000)), start=None)), saved)
    monkeypatch.setattr(project_file, "MOST_BYTES", 1_000_000)
    assert saved.stat().st_size < 100_000
    with pytest.raises(WindappError, match="larger than Windapp opens"):
        load_project(saved)


_SAVING_FOR_EVER = """
import sys
from pathlib import Path
import numpy as np
from windapp.base.units import Kind
from windapp.formats.record import Channel, Record
from windapp.model.project import Dataset, Project
from windapp.model.storage.project_file import save_project

def project(seed):
    values = np.random.default_rng(seed).random(100_000)
    return Project((Dataset(str(seed), Record("test", (Channel("v", Kind.SPEED, values, "m/s"),))),))

path, projects = Path(sys.argv[1]), [project(1), project(2)]
save_project(projects[0], path)
print("saving", flush=True)
for turn in range(1, 5000):
    save_project(projects[turn % 2], path)
"""


def test_a_save_killed_at_any_moment_leaves_the_old_or_the_new_project(tmp_path):
    for moment in range(16):
        path = tmp_path / f"{moment}.windapp"
        command = [sys.executable, "-c", _SAVING_FOR_EVER, str(path)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[3]) as saver:
            assert saver.stdout.readline().strip() == b"saving"
            time.sleep(0.0017 * moment)
            saver.kill()
        dataset = load_project(path).current
        assert np.array_equal(
            dataset.record.channels[0].values, np.random.default_rng(int(dataset.name)).random(100_000)
        )
    assert list(tmp_path.glob(".windapp-*.part")), "no kill fell inside a save"


def test_an_autosave_is_offered_only_once_its_owner_is_gone(tmp_path):
    owner, origin = Autosave(), Origin(tmp_path / "site.windapp", "abc")
    owner.write(project_of(SERIES), origin)
    assert claim_abandoned() is None
    owner.release()
    found = claim_abandoned()
    assert (found.origin, contents(load_project(found.path))) == (origin, contents(project_of(SERIES)))
    found.discard()
    assert claim_abandoned() is None
