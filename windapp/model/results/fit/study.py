"""The chosen methods, fitted to each period."""

from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Action
from windapp.engine.estimators.catalogue import DEFAULT_METHODS, METHODS
from windapp.engine.estimators.method import Method
from windapp.engine.fitting.fits import Fit, FitOptions, Fits, fit_tally, obstacles
from windapp.engine.fitting.study import Study
from windapp.engine.tally.periods import WHOLE
from windapp.engine.tally.tally import SUBSETS
from windapp.model.analysis import Analysis, cached
from windapp.model.results.fit.tallies import periods

_STANDARD = Action("Use the standard estimators", {"methods": DEFAULT_METHODS, "subsets": ("all",)})


def fit_options(analysis: Analysis, method: Method) -> FitOptions:
    settings = analysis.settings
    own = {name: getattr(settings, name) for name in method.options}
    return FitOptions(hybrid=settings.calms == "hybrid", **own)


def chosen(analysis: Analysis) -> list[tuple[Method, str]]:
    """Each chosen method with each chosen subset."""
    settings = analysis.settings
    if not settings.methods:
        raise MissingInput("No estimator is chosen.", _STANDARD)
    if not settings.subsets:
        raise MissingInput("No classes are chosen.", Action("Use all classes", {"subsets": ("all",)}))
    subsets = [subset for subset in SUBSETS if subset in settings.subsets]
    return [(METHODS[method], subset) for method in dict.fromkeys(settings.methods) for subset in subsets]


@cached
def method_fits(analysis: Analysis, kind: str, method_id: str, subset: str) -> Fits:
    """Any one method, chosen or not."""
    method = METHODS[method_id]
    return fit_tally(periods(analysis, kind).tally, method, subset, fit_options(analysis, method))


@cached
def study(analysis: Analysis, kind: str) -> Study:
    fits = tuple(method_fits(analysis, kind, method.id, subset) for method, subset in chosen(analysis))
    return Study(kind, *periods(analysis, kind), fits)


def check_fittable(analysis: Analysis, kind: str = WHOLE, period: int = 0) -> None:
    """Raise an error that names the cause if the values leave no method anything to fit."""
    if cause := obstacles(periods(analysis, kind).tally)[period]:
        raise WindappError(f"No distribution can be fitted to {_what(analysis, kind, period)}. {cause}")


def _what(analysis: Analysis, kind: str, period: int) -> str:
    return analysis.name + ("" if kind == WHOLE else f" ({periods(analysis, kind).labels[period]})")


def ranked_fits(analysis: Analysis, kind: str, period: int, by: str) -> tuple[Fit, ...]:
    """Best first. Raises an error that names the causes if no fit succeeded."""
    found = study(analysis, kind)
    if fits := found.ranked(period, by):
        return fits
    check_fittable(analysis, kind, period)
    causes = " ".join(f"{failure.label}: {failure.reason}" for failure in found.failures(period)[:3])
    raise WindappError(f"No chosen method fits {_what(analysis, kind, period)}. {causes}", _STANDARD)


@cached
def whole_fits(analysis: Analysis) -> tuple[Fit, ...]:
    """The chosen fits of the whole record that succeeded, best first."""
    return ranked_fits(analysis, WHOLE, 0, analysis.settings.rank_by)
