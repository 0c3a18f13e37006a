"""The pages of the site assessment."""

from windapp.pages.data.controls import DATE_RANGE, DIRECTION_CHANNEL, SPEED_CHANNEL
from windapp.pages.page import PageSpec
from windapp.pages.site import controls
from windapp.pages.site.air import air_page
from windapp.pages.site.alternatives import fits_page, turbines_page
from windapp.pages.site.controls import HUB_HEIGHT, REFERENCE, SECTORS, SHEAR, TURBINE
from windapp.pages.site.energy import detail_page, yield_page
from windapp.pages.site.extremes import extremes_page
from windapp.pages.site.height import height_page, shear_page
from windapp.pages.site.long_term import checks_page, long_term_page
from windapp.pages.site.turbulence import turbulence_page
from windapp.pages.site.uncertainty import uncertainty_page

_DIRECTIONS = (DIRECTION_CHANNEL, SECTORS)
_CORRECTION = (REFERENCE, *controls.CORRECTION, SPEED_CHANNEL)
_TURBINE = (HUB_HEIGHT, TURBINE)

PAGES = (
    PageSpec(
        "height",
        "Site",
        "Height",
        height_page,
        (HUB_HEIGHT, *SHEAR, *controls.PROFILE, SPEED_CHANNEL, controls.BASIS),
        manual="site.md#height",
    ),
    PageSpec(
        "shear",
        "Site",
        "Shear patterns",
        shear_page,
        (*SHEAR, *controls.PROFILE, *_DIRECTIONS),
        manual="site.md#height",
    ),
    PageSpec(
        "air", "Site", "Air", air_page, (*controls.AIR_DENSITY, HUB_HEIGHT), manual="site.md#air-density"
    ),
    PageSpec(
        "turbulence",
        "Site",
        "Turbulence",
        turbulence_page,
        (SPEED_CHANNEL, *_DIRECTIONS, *DATE_RANGE),
        manual="site.md#turbulence",
    ),
    PageSpec(
        "extremes",
        "Site",
        "Extremes and class",
        extremes_page,
        (HUB_HEIGHT, *controls.STORMS, SPEED_CHANNEL),
        manual="site.md#extreme-winds-and-turbine-class",
    ),
    PageSpec(
        "long-term",
        "Long term",
        "Correction",
        long_term_page,
        (*_CORRECTION, controls.BASIS),
        manual="site.md#long-term-correction",
    ),
    PageSpec(
        "long-term-checks",
        "Long term",
        "Regressions and lag",
        checks_page,
        (*_CORRECTION, SECTORS),
        manual="site.md#long-term-correction",
    ),
    PageSpec(
        "yield",
        "Yield",
        "Yield",
        yield_page,
        (*_TURBINE, *controls.LOSS_CONTROLS, REFERENCE, *SHEAR, *controls.AIR_DENSITY),
        manual="site.md#yield",
    ),
    PageSpec(
        "yield-detail",
        "Yield",
        "By month and sector",
        detail_page,
        (*_TURBINE, *_DIRECTIONS),
        manual="site.md#yield",
    ),
    PageSpec(
        "uncertainty",
        "Yield",
        "Uncertainty",
        uncertainty_page,
        (*_TURBINE, controls.HORIZON, *controls.UNCERTAINTIES),
        manual="site.md#uncertainty",
    ),
    PageSpec(
        "yield-fits",
        "Yield",
        "By distribution",
        fits_page,
        _TURBINE,
        estimators=True,
        manual="site.md#yield-from-each-distribution",
    ),
    PageSpec(
        "turbines",
        "Yield",
        "Turbines compared",
        turbines_page,
        (*_TURBINE, controls.HORIZON, *controls.COMPARED),
        manual="site.md#turbines",
    ),
)
