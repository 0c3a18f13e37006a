"""The commands and their flags. These are a public interface: they may grow, but never change."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Collection
from importlib import import_module
from math import isfinite
from typing import NoReturn, get_args

from windapp.base.errors import WindappError
from windapp.base.units import SPEED_UNITS, Kind
from windapp.base.version import __version__
from windapp.engine.tally.periods import PERIOD_KINDS
from windapp.formats.options import DateOrder
from windapp.model.settings import declaration

_UNIT_ALIASES = {
    "ms": "m/s",
    "mps": "m/s",
    "kmh": "km/h",
    "kph": "km/h",
    "kt": "knots",
    "kts": "knots",
    "kn": "knots",
    "knot": "knots",
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise WindappError(f"{message}. See {self.prog} --help.")


def parser() -> ArgumentParser:
    top = _Parser(
        prog="windapp",
        usage="windapp [FILE...]\n       windapp COMMAND FILE... [options]",
        description="Wind resource assessment. With no command, opens the window.",
    )
    top.add_argument("--version", action="version", version=f"Windapp {__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND", required=True, prog="windapp")

    def command(name: str, purpose: str, runner: str, *flag_groups: Callable[[ArgumentParser], None]) -> None:
        sub = commands.add_parser(name, help=purpose, description=purpose.capitalize() + ".")
        sub.set_defaults(run=_loaded_late(runner))
        for add_flags in flag_groups:
            add_flags(sub)

    command("inspect", "say what was read", "inspect.run", _reading, _json)
    command("fit", "fit distributions and score them", "fit.run", _reading, _fitting, _json)
    command(
        "assess",
        "give shear, turbulence, long-term wind and yield",
        "assess.run",
        _reading,
        _assessing,
        _json,
    )
    command(
        "report",
        "write a report: .pdf, .docx or .xlsx",
        "write.report",
        _reading,
        _fitting,
        _assessing,
        _output,
    )
    command(
        "export",
        "write a project (.windapp), a series (.csv) or a wind climate (.tab)",
        "write.export",
        _reading,
        _assessing,
        _series,
        _output,
    )
    command("self-test", "open the window, visit every page and write every report", "window.self_test")
    return top


def _loaded_late(runner: str) -> Callable[[Namespace], int | None]:
    module, _, function = runner.partition(".")
    return lambda flags: getattr(import_module(f"windapp.cli.{module}"), function)(flags)


def _reading(sub: ArgumentParser) -> None:
    sub.add_argument(
        "files", nargs="+", metavar="FILE", help="a record, folder, archive, project or example:NAME"
    )
    sub.add_argument("--channel", metavar="NAME", help="the mean speed to analyse")
    sub.add_argument("--unit", type=_unit, help=f"of the file's speeds: {', '.join(SPEED_UNITS)}")
    sub.add_argument("--height", type=_height, metavar="M", help="of the analysed channel, above ground")
    sub.add_argument("--date-order", choices=get_args(DateOrder), help="of day, month and year in the file")
    sub.add_argument("--station", metavar="NAME", help="of several stations or grid points in a file")
    sub.add_argument("--dataset", metavar="NAME", help="of several in a project")
    sub.add_argument("--air-density", dest="air_density_kgm3", type=float, metavar="KG/M3", help="a constant")
    sub.add_argument(
        "--no-flags",
        dest="automatic_flags",
        action="store_false",
        default=None,
        help="skip the automatic quality rules",
    )


def _fitting(sub: ArgumentParser) -> None:
    for flag, name in (("--method", "methods"), ("--subset", "subsets")):
        choices = [str(choice) for choice in declaration(name).choices or ()]
        sub.add_argument(flag, dest=name, type=_list_of(choices), metavar="ID,..", help=", ".join(choices))
    sub.add_argument(
        "--by",
        dest="compare_by",
        type=_list_of(PERIOD_KINDS),
        metavar="KIND,..",
        help=", ".join(PERIOD_KINDS),
    )
    sub.add_argument("--calms", choices=list(declaration("calms").choices or ()), help=_help("calms"))


def _assessing(sub: ArgumentParser) -> None:
    sub.add_argument("--hub-height", dest="hub_height_m", type=float, metavar="M", help=_help("hub_height_m"))
    sub.add_argument(
        "--turbine", metavar="NAME|FILE", help="a bundled turbine, or a .csv, .wtg or .pow curve"
    )
    sub.add_argument("--reference", metavar="FILE", help=_help("reference"))


def _series(sub: ArgumentParser) -> None:
    choices = ("cleaned", "hub-height", "long-term")
    sub.add_argument("--series", choices=choices, default=choices[0], help="which series a .csv file holds")


def _json(sub: ArgumentParser) -> None:
    sub.add_argument("--json", action="store_true", help="print strict JSON")


def _output(sub: ArgumentParser) -> None:
    sub.add_argument("-o", "--output", required=True, metavar="OUT", help="the file to write")


def _help(setting: str) -> str:
    return declaration(setting).help.replace("%", "%%")


def _list_of(choices: Collection[str]) -> Callable[[str], tuple[str, ...]]:
    def parse(text: str) -> tuple[str, ...]:
        items = tuple(dict.fromkeys(item.strip().lower() for item in text.split(",")))
        for item in items:
            if item not in choices:
                raise ArgumentTypeError(f"“{item}” is not one of {', '.join(choices)}")
        return items

    return parse


def _unit(text: str) -> str:
    unit = _UNIT_ALIASES.get(text.lower(), text.lower())
    if unit not in Kind.SPEED.units:
        raise ArgumentTypeError(f"“{text}” is not one of {', '.join(Kind.SPEED.units)}")
    return unit


def _height(text: str) -> float:
    try:
        height_m = float(text)
    except ValueError:
        height_m = 0.0
    if not (isfinite(height_m) and height_m > 0):
        raise ArgumentTypeError(f"“{text}” is not a height above ground in metres")
    return height_m
