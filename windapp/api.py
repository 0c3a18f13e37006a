"""The library: `windapp.read`, `windapp.fit` and `windapp.study`."""

import os
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ValidationError

from windapp.base.arrays import Floats, Times
from windapp.base.errors import WindappError
from windapp.engine.estimators.catalogue import DEFAULT_METHODS, METHODS
from windapp.engine.fitting.columns import fit_columns
from windapp.engine.fitting.derived import STANDARD_AIR_DENSITY_KGM3, power_density_wm2
from windapp.engine.fitting.fits import Failure, Fit, FitOptions, fit_tally
from windapp.engine.fitting.study import Periods, Study
from windapp.engine.tally.periods import PERIOD_KINDS, WHOLE, Calendar
from windapp.engine.tally.sample import Sample
from windapp.engine.tally.tally import SUBSETS
from windapp.formats.options import DateOrder, ReadOptions
from windapp.model.analysis import Analysis
from windapp.model.project import Dataset, Project
from windapp.model.results.fit import study as results
from windapp.model.results.site.air import air_density
from windapp.model.storage.suffix import is_project

if TYPE_CHECKING:
    import pandas as pd

Source = str | os.PathLike[str]
Names = str | Iterable[str]


class FitResult:
    """A fitted distribution. The mean, deviation and power density are the distribution's own."""

    def __init__(self, fitted: Fit, n: int | None, air_density_kgm3: float) -> None:
        self._fit = fitted
        self.method, self.subset = fitted.method.id, fitted.subset
        self.k, self.c = fitted.k, fitted.c  # None for a distribution that is not a Weibull; c in m/s
        self.n = n  # None for a frequency table of shares
        self.air_density = air_density_kgm3

    def __repr__(self) -> str:
        parameters = ", ".join(f"{name}={value:.6g}" for name, value in self.parameters.items())
        return f"<{self._fit.label}: {parameters}>"

    @property
    def parameters(self) -> dict[str, float]:
        return {parameter.name: float(parameter.value) for parameter in self._fit.distribution.parameters}

    @property
    def mean_ms(self) -> float:
        return float(self._fit.distribution.mean_ms)

    @property
    def std_ms(self) -> float:
        return float(self._fit.distribution.std_ms)

    @property
    def power_density_wm2(self) -> float:
        return float(power_density_wm2(self._fit.distribution.raw_moment(3), self.air_density))

    @property
    def rmse(self) -> float:
        return self._fit.scores["rmse"]

    @property
    def r2(self) -> float:
        return self._fit.scores["r2"]

    def pdf(self, speeds: ArrayLike) -> Floats:
        """The density [per m/s] at speeds in m/s."""
        return self._fit.distribution.pdf(speeds)

    def cdf(self, speeds: ArrayLike) -> Floats:
        """The share of the time at or under speeds in m/s."""
        return self._fit.distribution.cdf(speeds)


def read(
    source: Source | Iterable[Source],
    *,
    channel: str | None = None,
    unit: str | None = None,
    height: float | None = None,
    date_order: DateOrder | None = None,
) -> Dataset:
    """Read a file, a folder, an archive, a project, "example:NAME", or a list of one site's files.

    The options correct what would be guessed: the speed column, its unit ("m/s", "km/h", "knots", "mph"),
    its height in metres, and the order of dates ("dmy", "mdy", "ymd"). A project gives the dataset that was
    in view, with its settings. Raises `WindappError` for what cannot be read.
    """
    given = list(source) if isinstance(source, Iterable) and not isinstance(source, str) else [source]
    if not given or not all(isinstance(path, str | os.PathLike) for path in given):
        raise WindappError("Give read() a path, or a list of paths.")
    paths = [os.fspath(path) for path in given]
    try:
        options = ReadOptions(channel=channel, unit=unit, height_m=height, date_order=date_order)
    except ValidationError as error:
        problem = error.errors()[0]
        raise WindappError(f"{str(problem['loc'][0]).removesuffix('_m')}: {problem['msg']}.") from error
    if any(map(is_project, paths)):
        if len(paths) > 1 or options != ReadOptions():
            raise WindappError("A project is read alone and as it was saved, with no other files or options.")
        return _dataset_in(Path(paths[0]))

    from windapp.formats.opening import read_record

    record = read_record(paths, options)
    return Dataset(record.site.name or Path(paths[0]).stem, record)


def fit(
    speeds: ArrayLike | Dataset, method: str = "mlm", *, subset: str = "all", calms: str | None = None
) -> FitResult:
    """Fit one distribution to speeds in m/s (NaN where missing), or to a dataset from `read`.

    `calms` is "published" (the default) or "hybrid". A dataset is cleaned as in the window and brings its
    own air density; bare speeds get 1.225 kg/m3. Raises `WindappError` if the method does not apply.
    """
    (found,), density = _studies(speeds, [method], [subset], [WHOLE], calms)
    outcome = found.fits[0][0]
    if isinstance(outcome, Failure):
        raise WindappError(f"{outcome.label} cannot be fitted. {outcome.reason}")
    return FitResult(outcome, None if found.tally.rows is None else int(found.tally.count[0]), density)


def study(
    speeds: ArrayLike | Dataset,
    methods: Names | None = None,
    subsets: Names | None = None,
    by: Names = WHOLE,
    *,
    calms: str | None = None,
) -> "pd.DataFrame":
    """Fit several methods to several periods: a row for each period and fit.

    `speeds` is a Series in m/s with a DatetimeIndex, or a dataset from `read`; by="whole" needs no times.
    A method that does not apply to a period has NaN for its numbers, and says why under `reason`.
    """
    import pandas as pd

    studies, density = _studies(speeds, methods, subsets, by, calms)
    fits = studies[0].fits
    labels = np.array([label for found in studies for label in found.labels], dtype=object)
    numbers = [[fit_columns(each, density) for each in found.fits] for found in studies]
    reasons = np.hstack([np.array([each.reasons for each in found.fits], dtype=object) for found in studies])
    counts = np.concatenate([found.tally.count for found in studies]).repeat(len(fits))
    return pd.DataFrame(
        {
            "period": labels.repeat(len(fits)),
            "method": [each.method.id for each in fits] * len(labels),
            "subset": [each.subset for each in fits] * len(labels),
            **{
                name: np.hstack([[columns[name] for columns in kind] for kind in numbers]).T.ravel()
                for name in numbers[0][0]
            },
            "n": counts.astype(np.int64) if np.isfinite(counts).all() else np.nan,
            "air_density": density,
            "reason": np.where(reasons == "", np.array(None), reasons).T.ravel(),
        }
    )


def _studies(
    speeds: Any, methods: Names | None, subsets: Names | None, by: Names, calms: str | None
) -> tuple[list[Study], float]:
    """A study for each kind of period, and the air density. None leaves a setting as it is."""
    kinds = _known(by, PERIOD_KINDS, "period")
    changes: dict[str, Any] = {}
    if methods is not None:
        changes["methods"] = _known(methods, METHODS, "method")
    if subsets is not None:
        changes["subsets"] = _known(subsets, SUBSETS, "subset")
    if calms is not None:
        (changes["calms"],) = _known([calms], ("published", "hybrid"), "calm treatment")
    if isinstance(speeds, Dataset):
        project = Project((speeds, *speeds.companions) if isinstance(speeds, _Stored) else (speeds,))
        analysis = Analysis(project, speeds.id).supposing(**changes)
        return [results.study(analysis, kind) for kind in kinds], float(air_density(analysis).mean_kgm3)

    sample, options = _sample(speeds), FitOptions(hybrid=calms == "hybrid")
    chosen = [
        (METHODS[method], subset)
        for method in changes.get("methods", DEFAULT_METHODS)
        for subset in SUBSETS
        if subset in changes.get("subsets", ("all",))
    ]
    studies = []
    for kind in kinds:
        labels, tally = _periods(speeds, sample, kind)
        studies.append(Study(kind, labels, tally, tuple(fit_tally(tally, *each, options) for each in chosen)))
    return studies, STANDARD_AIR_DENSITY_KGM3


def _known(names: Names, offered: Collection[str], what: str) -> tuple[str, ...]:
    given = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    for name in given:
        if not isinstance(name, str) or name not in offered:
            raise WindappError(f"There is no {what} {name!r}. Choose from {', '.join(offered)}.")
    if not given:
        raise WindappError(f"Give at least one {what}: {', '.join(offered)}.")
    return tuple(dict.fromkeys(map(str, given)))


def _sample(speeds: Any) -> Sample:
    if isinstance(speeds, str | os.PathLike):
        raise WindappError("Give speeds or a dataset, not a path. Read the file first with windapp.read().")
    try:
        if getattr(getattr(speeds, "dtype", None), "kind", "") in tuple("mMbc"):
            raise TypeError(f"they are of type {speeds.dtype}")
        if isinstance(speeds, np.ma.MaskedArray):
            speeds = np.ma.filled(speeds.astype(float), np.nan)
        values = np.asarray(speeds, dtype=float)
    except (TypeError, ValueError) as error:
        raise WindappError(f"The speeds must be numbers, with NaN where missing: {error}.") from error
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    if values.ndim != 1:
        raise WindappError(f"The speeds must be one column of numbers; these have shape {values.shape}.")
    sample = Sample(values)
    if sample.impossible:
        position = int(np.argmax((values < 0) | (values == np.inf)))
        raise WindappError(
            f"The speed at position {position} is {values[position]:g}, and a speed cannot be negative or "
            "infinite. Use NaN for a missing value."
        )
    return sample


def _periods(speeds: Any, sample: Sample, kind: str) -> Periods:
    if kind == WHOLE:
        return Periods((WHOLE,), sample.whole)
    if not sample.count:
        raise WindappError("There are no values to divide into periods.")
    if kind == "sector":
        raise WindappError("Periods by sector need directions. Give a dataset from windapp.read().")
    labels, of_row = Calendar().grouping(_times(speeds, kind), kind)
    return Periods(labels, sample.tally(of_row, len(labels))).occupied()


def _times(speeds: Any, kind: str) -> Times:
    """On the index's own clock, whatever its time zone."""
    import pandas as pd

    index = getattr(speeds, "index", None)
    if not isinstance(index, pd.DatetimeIndex):
        raise WindappError(f"Periods by {kind} need times. Give a Series with a DatetimeIndex, or a dataset.")
    if index.hasnans:
        raise WindappError(f"The time at position {int(np.argmax(index.isna()))} of the index is missing.")
    return (index if index.tz is None else index.tz_localize(None)).to_numpy().astype("M8[s]")


@dataclass(frozen=True, eq=False, repr=False)
class _Stored(Dataset):
    """A dataset out of a project, with the others that its settings may refer to."""

    companions: tuple[Dataset, ...] = ()


def _dataset_in(path: Path) -> Dataset:
    from windapp.model.storage.project_file import load_project

    project = load_project(path)
    dataset = project.current
    if dataset is None:
        raise WindappError(f"{path} holds no dataset.")
    others = tuple(
        Dataset(other.name, other.record, {**project.settings, **other.settings}, other.id)
        for other in project.datasets
        if other is not dataset
    )
    return _Stored(dataset.name, dataset.record, {**project.settings, **dataset.settings}, dataset.id, others)
