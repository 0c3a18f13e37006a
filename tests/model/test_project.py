import pytest

from tests.support import channel, project_of, record_of
from windapp.base.errors import WindappError
from windapp.model.history import History
from windapp.model.project import Dataset
from windapp.model.settings import Settings, validated

RECORD = record_of(channel("a", [1, 2, 3]))


def test_a_setting_goes_to_the_dataset_or_to_all_as_declared():
    project = project_of(RECORD, RECORD, sectors=16, elevation_m=100)
    assert (project.settings_of("A").sectors, project.settings_of("A").elevation_m) == (16, 100)
    assert (project.settings_of("B").sectors, project.settings_of("B").elevation_m) == (16, None)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"latitude": 91}, "Latitude must be from -90 to 90 °, not 91"),
        ({"latitude": float("nan")}, "Latitude"),
        ({"sectors": 7}, "Sectors: “7” is not one of 4, 8"),
        ({"first_day": "soon"}, "From"),
        ({"colour": 1}, "no setting called “colour”"),
    ],
)
def test_a_value_outside_its_declaration_is_refused(changes, message):
    with pytest.raises(WindappError, match=message):
        validated(changes)


def test_every_default_meets_its_own_declaration():
    assert Settings(**validated(Settings().model_dump(mode="json"))) == Settings()


def test_a_name_that_is_taken_gets_a_number():
    project = project_of(RECORD).with_dataset(Dataset("A", RECORD)).with_dataset(Dataset("A", RECORD))
    assert [dataset.name for dataset in project.datasets] == ["A", "A (2)", "A (3)"]


def test_a_reference_is_no_site_and_is_forgotten_when_removed():
    project = project_of(RECORD, RECORD, reference="B")
    assert [dataset.id for dataset in project.sites()] == ["A"]
    assert project.without_dataset("B").settings_of("A").reference is None


def test_undo_returns_to_the_saved_state_and_to_the_dataset_that_was_edited():
    history = History(project_of(RECORD, RECORD))
    history.select("B")
    assert not history.modified
    history.apply("Raise", history.project.with_settings("B", {"elevation_m": 5}))
    history.select("A")
    assert (history.modified, history.undo_name) == (True, "Raise")
    history.undo()
    assert (history.modified, history.redo_name, history.project.current.id) == (False, "Raise", "B")


def test_an_edit_made_during_a_save_stays_unsaved():
    history = History(project_of(RECORD))
    history.apply("One", history.project.with_settings("A", {"sectors": 8}))
    being_saved = history.revision
    history.apply("Two", history.project.with_settings("A", {"sectors": 16}))
    history.mark_saved(being_saved)
    assert history.modified
    history.undo()
    assert not history.modified
