"""Shear by sector and the hourly least-squares correction, against brightwind on the demo mast.

brightwind is installed only for this, in an environment of its own:

    python -m venv PEER
    PEER/bin/python -m pip install brightwind==2.7.0
    python -m tests.benchmarks.bench_site PEER/bin/python

On Windows the interpreter is PEER\\Scripts\\python.exe.
Both sides start from the same cleaned values in memory.
brightwind's shear call also draws its plot, which cannot be switched off.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import best_seconds, show

ROOT = Path(__file__).resolve().parents[2]
ANEMOMETERS = {"Spd40mN": 40.0, "Spd60mN": 60.0, "Spd80mN": 80.0}
VANE = "Dir78mS"
TARGET = 50


def peer_work(data):
    import brightwind as bw
    import matplotlib.pyplot as plt
    import pandas as pd

    if bw.__version__ != "2.7.0":
        raise SystemExit(f"The peer is brightwind 2.7.0, not {bw.__version__}.")
    mast = pd.DataFrame(
        {name: data[name] for name in (*ANEMOMETERS, VANE)}, pd.DatetimeIndex(data["times"].astype("M8[ns]"))
    )
    reference = pd.Series(
        data["reference"], pd.DatetimeIndex(data["reference_times"].astype("M8[ns]")), name="reference"
    )

    def shear():
        found = bw.Shear.BySector(mast[list(ANEMOMETERS)], list(ANEMOMETERS.values()), mast[VANE])
        plt.close("all")
        return found.alpha.to_list()

    def fitted():
        line = bw.Correl.OrdinaryLeastSquares(reference, mast["Spd80mN"], "1H", coverage_threshold=0.9)
        line.run(show_params=False)
        return line

    def least_squares():
        found = fitted().params
        return [float(found[key]) for key in ("slope", "offset", "r2", "num_data_points")]

    def correction():
        predicted = fitted().synthesize(ext_input=reference)
        return [float(predicted.clip(lower=0).to_numpy().mean())]

    return shear, least_squares, correction


def own_work(data):
    from windapp.engine.sectors import sector_index
    from windapp.engine.site.concurrent import Series, pair
    from windapp.engine.site.regression import fit_lines
    from windapp.engine.site.shear import fit_profiles, usable_steps

    def shear():
        speeds, heights = [data[name] for name in ANEMOMETERS], np.array(list(ANEMOMETERS.values()))
        return fit_profiles(
            heights, speeds, usable_steps(speeds, 3), sector_index(data[VANE], 12), 12
        ).exponent

    def fitted():
        site = Series(data["times"], 600, data["Spd80mN"])
        ours, theirs = pair(site, Series(data["reference_times"], 3600, data["reference"]), 0, 0.9)
        return fit_lines(theirs.speed_ms, ours.speed_ms, "least-squares")

    def least_squares():
        lines = fitted()
        return [lines.slope[-1], lines.offset_ms[-1], lines.r2[-1], lines.counts[-1]]

    def correction():
        return [fitted().predict(data["reference"]).mean()]

    return shear, least_squares, correction


def demo_data():
    from tests.cleaned_mast import cleaned_mast
    from tests.support import example
    from windapp.model.results.record.clean import clean_values

    mast, reference = cleaned_mast(), example("reanalysis")
    return {
        "times": mast.record.times,
        "reference_times": reference.times,
        "reference": reference.channels[0].values,
        **{name: clean_values(mast, name) for name in (*ANEMOMETERS, VANE)},
    }


def ask_peer(python, data):
    with tempfile.TemporaryDirectory() as folder:
        arrays, answers = Path(folder) / "data.npz", Path(folder) / "answers.json"
        np.savez(arrays, **data)
        command = [python, "-W", "ignore", "-m", "tests.benchmarks.bench_site", "--as-peer", arrays, answers]
        subprocess.run(
            command, check=True, cwd=ROOT, env=os.environ | {"MPLBACKEND": "Agg"}, stdout=subprocess.DEVNULL
        )
        return json.loads(answers.read_text(encoding="utf-8"))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "python", nargs="?", default=sys.executable, help="an interpreter that has brightwind"
    )
    parser.add_argument("--as-peer", nargs=2, type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.as_peer:
        arrays, answers = arguments.as_peer
        with np.load(arrays) as data:
            results = [(work(), best_seconds(work)) for work in peer_work(dict(data))]
        answers.write_text(json.dumps(results), encoding="utf-8")
        return
    data = demo_data()
    labels = ("Shear by sector", "Hourly least squares", "The same, with the long-term series")
    peer = ask_peer(str(Path(arguments.python).absolute()), data)
    for label, work, (answer, peer_s) in zip(labels, own_work(data), peer, strict=True):
        np.testing.assert_allclose(work(), answer, rtol=1e-9, err_msg=f"{label}: the answers differ")
        own_s = best_seconds(work)
        detail = f"{own_s * 1000:.1f} ms against {peer_s * 1000:.0f} ms, same answers"
        show(f"{label}: times faster than brightwind", peer_s / own_s, at_least=TARGET, detail=detail)


if __name__ == "__main__":
    main()
