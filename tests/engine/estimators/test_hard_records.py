import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.estimators import slow
from tests.engine.estimators.slow import airport, draws, fitted
from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.fitting.fits import Failure, Fit, FitOptions, fit_tally
from windapp.engine.tally.classed import tally_of_classes
from windapp.engine.tally.sample import Sample

HARD = {
    "k 0.8": draws(0.8, 4, 5000),
    "k 8": draws(8, 7, 5000),
    "60% calms": airport(draws(1.2, 1.38, 5000)),
    "outlier": np.append(airport(draws(2, 6, 5000)), 468.66),
    "two regimes": np.concatenate([draws(3, 2, 2000), draws(6, 13, 3000)]),
    "ten values": draws(2, 6, 10),
    "two speeds": np.array([3.0, 4.0] * 20),
    "one class": 5 + draws(2, 0.2, 50),
}


def values(fit):
    return [parameter.value for parameter in fit.distribution.parameters]


def assert_sound(outcome):
    if isinstance(outcome, Failure):
        assert outcome.reason.endswith(".")
        return
    assert np.isfinite([*values(outcome), outcome.scores["rmse"], outcome.scores["power_error"]]).all()
    cumulative = outcome.distribution.cdf(np.append(np.linspace(0, 60, 121), 1e60))
    assert (np.diff(cumulative) > -1e-9).all()
    assert cumulative[-1] == pytest.approx(1, abs=1e-6)
    for moment, name in (("mean", "mean_error"), ("power density", "power_error")):
        if (
            moment in outcome.method.matches
            and outcome.subset == "all"
            and not outcome.distribution.calm_share
        ):
            assert outcome.scores[name] == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("name", HARD)
def test_hard_records_give_a_sound_answer_or_a_reason(name):
    for method in METHODS:
        assert_sound(fitted(HARD[name], method))
        assert_sound(fitted(HARD[name], method, "odd", hybrid=True))


@pytest.mark.parametrize("name", HARD)
@pytest.mark.parametrize("method", ["mlm", "mom", "emj"])
def test_hard_records_agree_with_the_slow_versions(name, method):
    fit = fitted(HARD[name], method)
    assert (fit.k, fit.c) == pytest.approx(getattr(slow, method)(HARD[name]), rel=1e-5)


@pytest.mark.parametrize(("name", "k", "c"), [("k 0.8", 0.8, 4), ("k 8", 8, 7), ("60% calms", 1.2, 1.38)])
def test_interval_likelihood_recovers_hard_records(name, k, c):
    fit = fitted(HARD[name], "iml")
    assert (fit.k, fit.c) == pytest.approx((k, c), rel=0.05)


@pytest.mark.parametrize(
    ("speeds", "reason"),
    [
        ([], "There are no values."),
        ([np.nan] * 9, "There are no values."),
        ([0] * 50, "Every value is a calm."),
        ([1, 2, 3], "Too few values: only 3 values, and a fit needs 5."),
        ([0] * 9 + [2], "Too few values: only 1 value besides calms, and a fit needs 5."),
        ([4.2] * 50, "Every value is the same, 4.2 m/s."),
        ([0] + [4.2] * 50, "Apart from calms, every value is the same, 4.2 m/s."),
    ],
)
def test_hopeless_records_name_the_cause(speeds, reason):
    assert {fitted(speeds, method).reason for method in METHODS} == {reason}


def test_a_period_that_fails_disturbs_no_other():
    parts = [draws(2, 6, 300).round(1), np.zeros(30), np.full(30, 3.0), draws(3, 1.5, 300).round(1)]
    tally = Sample(np.concatenate(parts)).tally(np.repeat(range(4), list(map(len, parts))), 5)
    for method in METHODS.values():
        together = fit_tally(tally, method, "all", FitOptions())
        assert all(together.reasons[period] for period in (1, 2, 4))
        assert np.isnan(together.mean_ms[[1, 2, 4]]).all()
        for period in (0, 3):
            alone = fit_tally(tally.periods([period]), method, "all", FitOptions())[0]
            assert type(alone) is type(together[period])
            if isinstance(alone, Fit):
                assert values(together[period]) == pytest.approx(values(alone), rel=1e-5)


@settings(max_examples=25)
@given(st.lists(st.floats(0, 80) | st.integers(0, 12).map(float), max_size=40), st.booleans())
def test_any_speeds_give_a_sound_answer_or_a_reason(speeds, hybrid):
    for method in METHODS:
        assert_sound(fitted(speeds, method, hybrid=hybrid))


@settings(max_examples=15)
@given(st.floats(0.2, 5), st.integers(0, 99), st.sampled_from([400, 4000]))
def test_scaling_the_speeds_and_classes_scales_c_alone(factor, seed, rows):
    speeds = draws(2, 6, rows, seed)
    for method in ("gm", "emj", "eml", "epf", "mom", "mlm", "mmlm", "eem", "lm", "pwmbp", "iml", "rayleigh"):
        plain, scaled = fitted(speeds, method), fitted(factor * speeds, method, class_width_ms=factor)
        tolerance = 1e-3 if method == "iml" else 1e-4  # bins fall elsewhere after scaling
        assert (scaled.k, scaled.c / factor) == pytest.approx((plain.k, plain.c), rel=tolerance)


@settings(max_examples=6)
@given(st.integers(0, 99), st.sampled_from([0, 1, 9]))
def test_the_order_of_rows_does_not_matter(seed, digits):
    speeds = draws(2, 6, 3000, seed).round(digits)
    for method in sorted(set(METHODS) - {"mix2"}):
        assert values(fitted(np.sort(speeds), method)) == pytest.approx(
            values(fitted(speeds, method)), rel=1e-6
        )


@settings(max_examples=10)
@given(st.lists(st.integers(2, 300), min_size=4, max_size=14))
def test_a_series_and_its_table_give_the_same_fit(counts):
    centres = np.arange(len(counts)) + 0.5
    table = tally_of_classes(np.arange(len(counts) + 1.0), np.array([counts]))
    for method in ("gm", "emj", "eml", "epf", "mom", "mlm", "mmlm", "lm", "pwmbp", "gamma", "gumbel", "mep"):
        expected = values(fitted(np.repeat(centres, counts), method))
        assert values(fit_tally(table, METHODS[method], "all", FitOptions())[0]) == pytest.approx(
            expected, abs=1e-5
        )
