"""`windapp fit`: the fits of each period."""

from argparse import Namespace

from windapp.cli.inputs import load_one
from windapp.cli.printing import print_json, print_notes, print_table
from windapp.model.results.fit.as_json import fit_json
from windapp.pages.content import Column, Row, Table
from windapp.pages.text import cell_text, quantity_text

_COLUMNS = {
    "method": Column("Method"),
    "subset": Column("Classes"),
    "k": Column("k", digits=3),
    "c": Column("c", "m/s", 3),
    "mean_ms": Column("Mean", "m/s", 3),
    "power_density_wm2": Column("Power density", "W/m²", 1),
    "rmse": Column("RMSE", digits=5),
    "r2": Column("R²", digits=4),
}


def run(flags: Namespace) -> None:
    result = fit_json(load_one(flags), flags.compare_by or ("whole",))
    if flags.json:
        print_json(result)
        return
    density = quantity_text(result["air_density"], "kg/m³", 3)
    print(f"{result['channel'] or 'Frequency table'}, air density {density}")
    print_notes(result["notes"])
    for period in result["periods"]:
        mean, deviation = (quantity_text(period[key], "m/s", 3) for key in ("mean_ms", "std_ms"))
        power = quantity_text(period["power_density_wm2"], "W/m²", 1)
        count = cell_text(period["n"], 0)
        title = f"{period['period']}: {count} values, mean {mean}, deviation {deviation}, {power}"
        rows = tuple(
            Row((fit["method"], fit["subset"]), reason=fit["reason"])
            if fit["reason"]
            else Row(tuple(fit[key] for key in _COLUMNS))
            for fit in period["fits"]
        )
        print_table(Table(title, tuple(_COLUMNS.values()), rows))
