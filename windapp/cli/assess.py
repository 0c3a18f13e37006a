"""`windapp assess`: from the measured wind to the yield."""

from argparse import Namespace

from windapp.cli.inputs import load_one
from windapp.cli.printing import print_figures, print_json, print_notes
from windapp.model.results.site.as_json import assess_json
from windapp.pages.content import Figure


def run(flags: Namespace) -> None:
    result = assess_json(load_one(flags))
    if flags.json:
        print_json(result)
        return
    shear, turbulence, long_term, energy = (
        result[part] or {} for part in ("shear", "turbulence", "long_term", "energy")
    )
    print_figures(
        Figure("Mean speed", result["mean_ms"], "m/s"),
        Figure("Air density", result["air_density"], "kg/m³", 3),
        Figure("Shear exponent", shear.get("exponent"), digits=3),
        Figure("Mean turbulence at 15 m/s", turbulence.get("mean_at_15"), digits=3),
        Figure("Long-term mean speed", long_term.get("mean_ms"), "m/s"),
        Figure("R² against the reference", long_term.get("r2"), digits=3),
        Figure("Gross yield", energy.get("gross_mwh"), "MWh a year", 1),
        Figure("Net yield, P50", energy.get("p50_mwh"), "MWh a year", 1),
        Figure("Net yield, P90", energy.get("p90_mwh"), "MWh a year", 1),
    )
    print_notes(result["notes"])
