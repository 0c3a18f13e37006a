"""A study as named columns, for the library's table and the command line's JSON."""

from windapp.base.arrays import Floats
from windapp.engine.fitting.derived import power_density_wm2
from windapp.engine.fitting.fits import Fits
from windapp.engine.fitting.scores import SCORES


def fit_columns(fits: Fits, air_density_kgm3: float) -> dict[str, Floats]:
    """The numbers of one method, for each period. These names are public."""
    scores = {
        f"{name}_percent" if score.unit == "%" else name: fits.score(name) for name, score in SCORES.items()
    }
    return {
        "k": fits.k,
        "c": fits.c,
        "mean_ms": fits.mean_ms,
        "std_ms": fits.std_ms,
        "power_density_wm2": power_density_wm2(fits.mean_cube, air_density_kgm3),
        **scores,
    }
