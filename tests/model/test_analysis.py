import gc
import weakref

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import channel, project_of, record_of
from windapp.base.errors import WindappError
from windapp.model.analysis import Analysis, Cache, cached


@pytest.fixture
def project():
    return project_of(record_of(channel("a", [1, 2, 3])), record_of(channel("b", [4, 5])))


@pytest.fixture
def calls():
    return []


@pytest.fixture
def doubled(calls):
    @cached
    def sectors(analysis):
        calls.append("sectors")
        return analysis.settings.sectors

    @cached
    def doubled(analysis):
        calls.append("doubled")
        return 2 * sectors(analysis)

    return doubled


def test_a_result_is_reused_until_something_it_read_changes(project, doubled, calls):
    cache = Cache()
    assert doubled(Analysis(project, "A", cache)) == 24
    assert doubled(Analysis(project.with_settings("A", {"time_offset_h": 1}), "A", cache)) == 24
    assert calls == ["doubled", "sectors"]
    assert doubled(Analysis(project.with_settings("A", {"sectors": 16}), "A", cache)) == 32


def test_a_supposition_neither_takes_nor_spoils_the_plain_result(project, doubled, calls):
    analysis = Analysis(project, "A")
    assert [doubled(view) for view in (analysis, analysis.supposing(sectors=8), analysis)] == [24, 16, 24]
    assert doubled(analysis.supposing(time_offset_h=2)) == 24
    assert calls.count("doubled") == 2


def test_a_result_depends_on_the_cause_of_an_error_that_it_caught(project):
    @cached
    def strict(analysis):
        if analysis.settings.sectors == 12:
            raise WindappError("twelve")
        return "fine"

    @cached
    def lenient(analysis):
        try:
            return strict(analysis)
        except WindappError:
            return "failed"

    cache = Cache()
    assert lenient(Analysis(project, "A", cache)) == "failed"
    assert lenient(Analysis(project.with_settings("A", {"sectors": 8}), "A", cache)) == "fine"


def test_a_slow_result_is_postponed_only_while_hurried_and_not_ready(project, doubled):
    cache = Cache()
    first = Analysis(project, "A", cache, hurried=True)
    assert (first.later(doubled), first.postponed) == (None, True)
    assert Analysis(project, "A", cache).later(doubled) == 24
    again = Analysis(project, "A", cache, hurried=True)
    assert (again.later(doubled), again.postponed) == (24, False)


def test_a_removed_record_is_freed():
    @cached
    def values(analysis):
        return analysis.record.channels[0].values

    project, cache = project_of(record_of(channel("a", [1, 2, 3]))), Cache()
    held = weakref.ref(values(Analysis(project, "A", cache)))
    project = project.without_dataset("A")
    cache.keep_only(project)
    gc.collect()
    assert held() is None


@cached
def _own_offset(analysis):
    return analysis.settings.time_offset_h


@cached
def _mixture(analysis):
    others = sum(_own_offset(other) for other in analysis.datasets())
    branch = analysis.settings.elevation_m if analysis.settings.sectors == 8 else None
    return others, branch, _own_offset(analysis), _own_offset(analysis.supposing(time_offset_h=5))


_CHANGES = st.one_of(
    st.fixed_dictionaries({"sectors": st.sampled_from([8, 12])}),
    st.fixed_dictionaries({"time_offset_h": st.integers(0, 2)}),
    st.fixed_dictionaries({"elevation_m": st.integers(0, 2)}),
)


@given(st.lists(st.tuples(st.sampled_from("AB"), _CHANGES, _CHANGES), max_size=15))
def test_a_shared_cache_never_changes_an_answer(project, steps):
    cache = Cache()
    for dataset_id, changes, supposed in steps:
        project = project.with_settings(dataset_id, changes)
        for viewed in "AB":
            warm, cold = Analysis(project, viewed, cache), Analysis(project, viewed)
            assert _mixture(warm) == _mixture(cold)
            assert _mixture(warm.supposing(**supposed)) == _mixture(cold.supposing(**supposed))
