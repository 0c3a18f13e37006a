"""Make resources/turbines from the PyPI package turbine-models.

pip download --no-deps turbine-models==0.2.2 -d DOWNLOADS
python build/make_turbines.py DOWNLOADS
"""

import argparse
import csv
import json
import re
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

from windapp.engine.site.power_curve import PowerCurve
from windapp.formats.turbines.bundled import FILE

WHEEL = "turbine_models-0.2.2-py3-none-any.whl"
SOURCE = "NREL turbine-models 0.2.2 (BSD-3-Clause)"

TURBINES = {
    "SWIFT_1kW_2.1": "SWIFT 1 kW",
    "PikaT701_1.5kW_3": "Pika T701 1.5 kW",
    "Skystream3.7_2.1kW_3.7": "Skystream 3.7 2.1 kW",
    "Kestrele400nb_2.5kW_4": "Kestrel e400nb 2.5 kW",
    "SD6_5.2kW_5.5": "SD6 5.2 kW",
    "BergeyExcel10_8.9kW_7": "Bergey Excel 10 8.9 kW",
    "CF10A_10kW_11.15": "CF10A 10 kW",
    "BergeyExcel15_15.6kW_9.6": "Bergey Excel 15 15.6 kW",
    "2019COE_DW20_20kW_12.4": "NREL distributed 20 kW",
    "EntegrityEW50_50kW_15": "Entegrity EW50 50 kW",
    "NPS100C-24_95kW_24.4": "NPS 100C-24 95 kW",
    "2019COE_DW100_100kW_27.6": "NREL distributed 100 kW",
    "VestasV27_225kW_27": "Vestas V27 225 kW",
    "VestasV47_660kW_47": "Vestas V47 660 kW",
    "EWT_DW54_900kW_54": "EWT DW54 900 kW",
    "EWT_DW61_1MW_60.9": "EWT DW61 1 MW",
    "DOE_GE_1.5MW_77": "GE 1.5 MW",
    "VestasV82_1.65MW_82": "Vestas V82 1.65 MW",
    "2018COE_Market_Average_2.4MW_116": "Market average 2.4 MW",
    "IEA_Reference_3.4MW_130": "IEA reference 3.4 MW",
    "2020ATB_NREL_Reference_4MW_150": "NREL reference 4 MW",
    "NREL_Reference_5MW_126": "NREL reference 5 MW",
    "2020ATB_NREL_Reference_5.5MW_175": "NREL reference 5.5 MW",
    "2020ATB_NREL_Reference_7MW_200": "NREL reference 7 MW",
    "LEANWIND_Reference_8MW_164": "LEANWIND reference 8 MW",
    "IEA_Reference_10MW_198": "IEA reference 10 MW",
    "2020ATB_NREL_Reference_12MW_214": "NREL reference 12 MW",
    "IEA_Reference_15MW_240": "IEA reference 15 MW",
}

# The hub height [m] from which each is the automatic choice.
DEFAULTS = {
    "SWIFT_1kW_2.1": 0,
    "SD6_5.2kW_5.5": 8,
    "BergeyExcel10_8.9kW_7": 16,
    "NPS100C-24_95kW_24.4": 35,
    "EWT_DW54_900kW_54": 48,
    "DOE_GE_1.5MW_77": 65,
    "2018COE_Market_Average_2.4MW_116": 85,
    "IEA_Reference_3.4MW_130": 100,
    "2020ATB_NREL_Reference_5.5MW_175": 120,
}


def entry(wheel: zipfile.ZipFile, source_name: str) -> dict[str, Any]:
    def text(suffix: str) -> str:
        member = next(name for name in wheel.namelist() if name.endswith(f"/{source_name}{suffix}"))
        return wheel.read(member).decode("utf-8-sig")

    def stated(key: str) -> float | None:
        """The value of a key of the specification; the middle one of a list."""
        line = re.search(rf"^{key}:([^#\n]*)", text(".yaml"), re.MULTILINE)
        numbers = re.findall(r"\d+(?:\.\d+)?", line[1]) if line else []
        return float(numbers[len(numbers) // 2]) if numbers else None

    header, *rows = csv.reader(text(".csv").splitlines())
    if header[:2] != ["Wind Speed [m/s]", "Power [kW]"]:
        raise SystemExit(f"{source_name} has the columns {header}.")
    speeds, powers = zip(
        *((round(float(row[0]), 4), round(float(row[1]), 4)) for row in rows if any(row)), strict=True
    )
    curve = PowerCurve(
        TURBINES[source_name],
        speeds,
        powers,
        rated_kw=stated("rated_power") or max(powers),
        rotor_diameter_m=stated("rotor_diameter"),
        cut_out_ms=stated("cut_out_wind_speed"),
        hub_height_m=stated("hub_height"),
        source=f"{source_name} in {SOURCE}",
    )
    default = {"default_from_m": DEFAULTS[source_name]} if source_name in DEFAULTS else {}
    return {"id": source_name, **default, "curve": asdict(curve)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("downloads", type=Path)
    with zipfile.ZipFile(parser.parse_args().downloads / WHEEL) as wheel:
        lines = ",\n".join(json.dumps(entry(wheel, name)) for name in TURBINES)
        licence = wheel.read("turbine_models-0.2.2.dist-info/licenses/LICENSE.txt").decode("utf-8")
    FILE.write_text(f"[\n{lines}\n]\n", encoding="utf-8", newline="\n")
    credit = f"The power curves are from {SOURCE}.\n\n"
    FILE.with_name("LICENSE.txt").write_text(credit + licence, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
