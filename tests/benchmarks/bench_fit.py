"""Fitting speed against one SciPy fit of the same values, and how it grows with the rows."""

from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

import windapp
from tests.benchmarks.measure import best_seconds, peak_bytes, show

HOURS = 105_000  # twelve years: 1 + 12 + 144 periods


def hourly(rows, rounded):
    speeds = 4.0 * np.random.default_rng(1).weibull(1.9, rows)
    times = pd.date_range("2004-01-01", periods=rows, freq="h", unit="s")
    return pd.Series(speeds.round(1) if rounded else speeds, times)


def one_fit(series):
    return windapp.fit(series.to_numpy(), "mlm")


def study(series):
    methods = ["gm", "mlm", "epf", "emj", "eml", "mom"]
    return windapp.study(series, methods, ["all", "odd", "even"], ["whole", "month", "year-month"])


def main():
    for name, rounded, speed_up, share in (
        ("rounded to 0.1 m/s", True, 100, 0.5),
        ("unrounded", False, 30, 1),
    ):
        series, longer = hourly(HOURS, rounded), hourly(10 * HOURS, rounded)
        assert study(series)["k"].count() == 18 * 157
        peer = best_seconds(partial(stats.weibull_min.fit, series.to_numpy(), floc=0), 7)
        fit_s, study_s = best_seconds(partial(one_fit, series), 30), best_seconds(partial(study, series), 15)
        detail = f"{1000 * fit_s:.2f} ms, SciPy {1000 * peer:.0f} ms"
        show(f"fit, {name}: times faster than SciPy", peer / fit_s, at_least=speed_up, detail=detail)
        detail = f"{1000 * study_s:.1f} ms"
        show(f"18 methods x 157 periods, {name}: SciPy fits", study_s / peer, at_most=share, detail=detail)
        for label, work, seconds in (("fit", one_fit, fit_s), ("study", study, study_s)):
            short, long = partial(work, series), partial(work, longer)
            show(f"{label}, {name}: time for 10 x the rows", best_seconds(long, 7) / seconds, at_most=12)
            show(
                f"{label}, {name}: memory for 10 x the rows", peak_bytes(long) / peak_bytes(short), at_most=12
            )


if __name__ == "__main__":
    main()
