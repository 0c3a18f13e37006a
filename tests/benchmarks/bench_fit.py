"""Fitting speed against one SciPy fit of the same values, and how it grows with the rows."""

import sys
import time
import timeit
from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

import windapp
from tests.benchmarks.measure import best_seconds, peak_bytes, show

HOURS = 105_000  # twelve years: 1 + 12 + 144 periods
# Windows counts processor time in ticks too long for one fit.
CLOCK = time.perf_counter if sys.platform == "win32" else time.process_time


def hourly(rows, rounded):
    speeds = 4.0 * np.random.default_rng(1).weibull(1.9, rows)
    times = pd.date_range("2004-01-01", periods=rows, freq="h", unit="s")
    return pd.Series(speeds.round(1) if rounded else speeds, times)


def one_fit(series):
    return windapp.fit(series.to_numpy(), "mlm")


def study(series):
    methods = ["gm", "mlm", "epf", "emj", "eml", "mom"]
    return windapp.study(series, methods, ["all", "odd", "even"], ["whole", "month", "year-month"])


def fastest(*works, rounds=7, calls=3):
    """The least processor time of each, taken in turns so that all meet the same load."""
    times = [
        [min(timeit.repeat(work, number=1, repeat=calls, timer=CLOCK)) for work in works]
        for _ in range(rounds)
    ]
    return np.min(times, axis=0)


def main():
    for name, rounded, speed_up, share in (
        ("rounded to 0.1 m/s", True, 100, 0.5),
        ("unrounded", False, 30, 1),
    ):
        series, longer = hourly(HOURS, rounded), hourly(10 * HOURS, rounded)
        assert study(series)["k"].count() == 18 * 157
        works = {work: (partial(work, series), partial(work, longer)) for work in (one_fit, study)}
        scipy_fit = partial(stats.weibull_min.fit, series.to_numpy(), floc=0)
        peer, fit_s, long_fit_s, study_s, long_study_s = fastest(scipy_fit, *works[one_fit], *works[study])
        # Collecting garbage first empties the processor's caches, which only so short a call notices.
        cold_s = best_seconds(works[one_fit][0], 20)
        detail = f"{1000 * fit_s:.2f} ms ({1000 * cold_s:.2f} with cold caches), SciPy {1000 * peer:.0f} ms"
        show(f"fit, {name}: times faster than SciPy", peer / fit_s, at_least=speed_up, detail=detail)
        detail = f"{1000 * study_s:.1f} ms"
        show(f"18 methods x 157 periods, {name}: SciPy fits", study_s / peer, at_most=share, detail=detail)
        for label, work, growth in (
            ("fit", one_fit, long_fit_s / fit_s),
            ("study", study, long_study_s / study_s),
        ):
            short, long = map(peak_bytes, works[work])
            show(f"{label}, {name}: time for 10 x the rows", growth, at_most=12)
            show(f"{label}, {name}: memory for 10 x the rows", long / short, at_most=12)


if __name__ == "__main__":
    main()
