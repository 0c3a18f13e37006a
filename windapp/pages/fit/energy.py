"""What a fit says about energy: characteristic speeds, power and energy density, and other heights."""

from collections.abc import Iterator

from windapp.base.errors import MissingInput
from windapp.base.notes import Action
from windapp.engine.distributions.distribution import Distribution
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.fitting.derived import HOURS_PER_YEAR, energy_density_kwhm2, power_density_wm2, wind_class
from windapp.engine.fitting.fits import Fit
from windapp.engine.fitting.heights import weibull_at_height
from windapp.engine.tally.periods import WHOLE, month_hours
from windapp.model.analysis import Analysis
from windapp.model.results.fit.comparison import compared_kinds, shown_method
from windapp.model.results.fit.study import method_fits
from windapp.model.results.fit.tallies import periods, source
from windapp.model.results.site.air import air_density
from windapp.pages.content import Block, Cell, Column, Row, Table
from windapp.pages.fit import common
from windapp.pages.fit.common import air_sentence, fit_row, sentences, subject
from windapp.pages.fit.view import chosen_view

_COLUMNS = (
    Column("Most probable", "m/s", 2, "The speed at the peak of the distribution."),
    Column("Most energy", "m/s", 2, "The speed that carries the most energy."),
    common.POWER,
    Column("Day", "kWh/m²", 3, "Energy through a square metre in 24 hours."),
    Column("Month", "kWh/m²", 1, "Energy through a square metre in that month, or in a twelfth of a year."),
    Column("Year", "kWh/m²", 0, "Energy through a square metre in 8,760 hours."),
    Column("Class", digits=0, help="Pacific Northwest Laboratory wind class, from 1 (poor) to 7 (superb)."),
)
_JUSTUS = (
    "k and c are carried to another height by Justus's rule, which knows nothing of this site's terrain; "
    "measured shear is better where there is any."
)


def build_energy(analysis: Analysis) -> Iterator[Block]:
    view, height_m = chosen_view(analysis), source(analysis).height_m
    density = view.air_density_kgm3
    measured = _energy_cells(view.power_wm2(view.tally.mean_cube[0]), height_m, view.label)
    yield Table(
        view.titled("Characteristic speeds and energy"),
        (common.METHOD, *_COLUMNS),
        (
            Row(("Measured", None, None, *measured), strong=True),
            *(fit_row(fit, _cells(fit.distribution, density, height_m, view.label)) for fit in view.fits),
        ),
        sentences(
            f"{subject(analysis)}. Energy is that of the wind, not a turbine's yield.",
            air_sentence(analysis, by_period=view.kind != WHOLE),
        ),
    )
    fit = view.best_weibull
    if fit is None or not isinstance(fit.distribution, Weibull):
        adding = Action("Add maximum likelihood", {"methods": (*analysis.settings.methods, "mlm")})
        raise MissingInput("k and c at other heights need a Weibull estimator.", adding)
    rows = []
    for to_m in sorted({height_m, *analysis.settings.other_heights_m}):
        moved = weibull_at_height(fit.distribution, height_m, to_m)
        cells = (*_weibull_cells(moved), *_cells(moved, density, to_m, view.label))
        rows.append(Row((float(to_m), *cells), strong=to_m == height_m))
    yield Table(
        view.titled("At other heights"),
        (Column("Height", "m", -4), common.K, common.C, common.MEAN, *_COLUMNS),
        tuple(rows),
        sentences(f"From {fit.label} at {height_m:g} m.", _JUSTUS, air_sentence(analysis)),
    )


def build_energy_by_period(analysis: Analysis) -> Iterator[Block]:
    method, from_m = shown_method(analysis), source(analysis).height_m
    to_m, density = analysis.settings.energy_height_m or from_m, air_density(analysis).mean_kgm3
    rows = []
    for kind in compared_kinds(analysis):
        fits = method_fits(analysis, kind, method.id, "all")
        for period, label in enumerate(periods(analysis, kind).labels):
            fit, name = fits[period], common.period_name(label)
            if isinstance(fit, Fit) and isinstance(fit.distribution, Weibull):
                moved = weibull_at_height(fit.distribution, from_m, to_m)
                cells = (*_weibull_cells(moved), float(moved.std_ms), *_cells(moved, density, to_m, label))
                rows.append(Row((name, *cells)))
            else:
                rows.append(Row((name,), reason=fits.reasons[period]))
    yield Table(
        "Energy by period",
        (common.PERIOD, common.K, common.C, common.MEAN, common.DEVIATION, *_COLUMNS),
        tuple(rows),
        sentences(
            f"At {to_m:g} m, from {method.label_for('all')} on {subject(analysis)}.",
            "Each energy is what that period's wind would give if it blew for the whole day, month or year.",
            _JUSTUS if to_m != from_m else "",
            air_sentence(analysis, by_period=True),
        ),
    )


def _weibull_cells(weibull: Weibull) -> tuple[Cell, ...]:
    return float(weibull.k), float(weibull.c), float(weibull.mean_ms)


def _cells(distribution: Distribution, density_kgm3: float, height_m: float, label: str) -> tuple[Cell, ...]:
    power_wm2 = float(power_density_wm2(distribution.raw_moment(3), density_kgm3))
    speeds = distribution.most_probable_ms, distribution.most_energetic_ms
    return *speeds, *_energy_cells(power_wm2, height_m, label)


def _energy_cells(power_wm2: float, height_m: float, label: str) -> tuple[Cell, ...]:
    energies = (energy_density_kwhm2(power_wm2, hours) for hours in (24, month_hours(label), HOURS_PER_YEAR))
    return power_wm2, *energies, wind_class(power_wm2, height_m)
