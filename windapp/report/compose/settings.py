"""The settings behind a report, worded from their declarations."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from windapp.model.analysis import Analysis
from windapp.model.results.record.wording import listed, stamp_text
from windapp.model.settings import Settings, declaration
from windapp.model.settings.report import ReportSettings
from windapp.pages.catalogue import PAGES
from windapp.pages.content import Column, Row, Table
from windapp.pages.page import Field
from windapp.pages.text import quantity_text
from windapp.report.compose.material import BASIC_PAGES, Material
from windapp.report.compose.sources import with_references

# These change what is shown and no number, or have tables of their own.
_NOT_LISTED = {
    *ReportSettings.model_fields,
    *("speed_unit", "shown_channels", "listed_flags", "compare_x", "compare_y", "compared_datasets"),
    *("channel_edits", "user_flags", "flags_off", "own_turbines", "period", "other_heights_m"),
    *("shown_method", "compare_score", "compare_quantity", "energy_height_m"),
}
_GROUPS = {control.setting: control.group for spec in reversed(PAGES.values()) for control in spec.controls}
_OTHER_GROUPS = dict.fromkeys(("methods", "subsets", "rank_by", "compare_by"), "Fit") | {
    "sectors": "Record",
    "sector_method": "Weibull by sector",
}
_DEFAULTS = Settings()


def settings_tables(sites: Sequence[Material]) -> Iterator[Table]:
    analyses = with_references([site.analysis for site in sites])
    values = {site.analysis.name: _values(site.analysis, _fields(site)) for site in sites}
    for reference in analyses[len(sites) :]:
        changed = _values(reference, {})
        values[reference.name] = {name: changed[name] for name in changed if declaration(name).per_dataset}
    yield _settings_table(values, named=len(sites) > 1, first=sites[0].analysis.name)
    for analysis in analyses:
        yield from (table for table in _edit_tables(analysis) if table.rows)
    if any("yield" in site.printed_pages for site in sites):
        yield from _own_turbine(analyses[0])


def _fields(site: Material) -> dict[str, Field]:
    pages = {page_id: site.page(page_id) for page_id in BASIC_PAGES} | site.printed_pages
    offered = {field.setting: field for page in pages.values() for field in page.fields}
    return offered | {"methods": Field("methods", declaration("methods").choices, "")}


def _values(analysis: Analysis, offered: Mapping[str, Field]) -> dict[str, tuple[str, bool]]:
    """Each setting that the printed pages offer or that the user changed: its value, and whether they did."""
    values = {}
    for name in Settings.model_fields:
        value = getattr(analysis.settings, name)
        changed = value != getattr(_DEFAULTS, name)
        if name not in _NOT_LISTED and (changed or name in offered):
            choices = offered[name].choices if name in offered else declaration(name).choices
            if name == "reference":
                choices = {other.dataset_id: other.name for other in analysis.datasets()}
            text = _text(name, value, choices or {})
            if name in offered and offered[name].automatic is not None:
                found = offered[name].automatic
                found = round(found, declaration(name).digits) if isinstance(found, float) else found
                text += f": {_text(name, found, choices or {})}"
            values[name] = text, changed
    return values


def _text(name: str, value: object, choices: Mapping[object, str]) -> str:
    setting = declaration(name)
    if value is None or (isinstance(value, tuple) and not value):
        return setting.automatic
    if isinstance(value, tuple):
        return "; ".join(_text(name, item, choices) for item in value)
    if value in choices:
        return choices[value]
    if isinstance(value, bool):
        return "On" if value else "Off"
    if isinstance(value, int | float):
        return quantity_text(value, setting.unit, -7)
    return value.isoformat() if isinstance(value, date) else str(value)


def _settings_table(values: Mapping[str, Mapping[str, tuple[str, bool]]], named: bool, first: str) -> Table:
    groups: dict[str, list[tuple[str, str, bool]]] = {}
    for name in Settings.model_fields:
        sites: dict[tuple[str, bool], list[str]] = {}
        for site, own in values.items():
            if name in own:
                sites.setdefault(own[name], []).append(site)
        group = _OTHER_GROUPS.get(name) or _GROUPS.get(name) or "Record"
        for (text, changed), names in sites.items():
            for_some = declaration(name).per_dataset and (changed if named else names != [first])
            value = f"{text} (for {listed(names)})" if for_some or (named and len(sites) > 1) else text
            groups.setdefault(group, []).append((declaration(name).label.partition(" (")[0], value, changed))
    rows = (
        Row((group if index == 0 else "", label, value), strong=changed)
        for group, entries in groups.items()
        for index, (label, value, changed) in enumerate(entries)
    )
    columns = Column("Subject"), Column("Setting"), Column("Value")
    return Table("Settings", columns, tuple(rows), "Those in bold differ from the program's defaults.")


def _edit_tables(analysis: Analysis) -> Iterator[Table]:
    settings, name = analysis.settings, analysis.name
    yield Table(
        f"Corrections to the channels of {name}",
        (
            *map(Column, ("Channel", "Kind", "Unit")),
            *(Column("Height", "m", -6), Column("Slope", digits=-9), Column("Offset", digits=-9)),
        ),
        tuple(
            Row((edit.name, edit.kind and edit.kind.label, edit.unit, edit.height_m, edit.slope, edit.offset))
            for edit in settings.channel_edits
        ),
        "A dash keeps what was read.",
    )
    yield Table(
        f"Flags set by hand on {name}",
        tuple(map(Column, ("Channel", "Start", "Stop", "Effect", "Reason"))),
        tuple(
            Row(
                (
                    flag.channel or "All",
                    *(stamp_text(flag.start), stamp_text(flag.stop)),
                    *("Excluded" if flag.excludes else "Suspect", flag.reason),
                )
            )
            for flag in settings.user_flags
            if flag.active
        ),
        "On the record's clock as read, from the start up to the stop.",
    )
    keys = (key.split("|", 3) for key in settings.flags_off)
    yield Table(
        f"Automatic flags overruled on {name}",
        tuple(map(Column, ("Channel", "First and last value", "Reason"))),
        tuple(Row((key[3], key[1].replace("/", " to ") or "All", key[2])) for key in keys if len(key) == 4),
    )


def _own_turbine(analysis: Analysis) -> Iterator[Table]:
    """A bundled curve comes with the program; the user's own must be printed to be repeated."""
    for curve in analysis.settings.own_turbines:
        if curve.name == analysis.settings.turbine:
            yield Table(
                f"Power curve of {curve.name}",
                (Column("Speed", "m/s", 2), Column("Power", "kW", -6)),
                tuple(map(Row, zip(curve.speeds_ms, curve.powers_kw, strict=True))),
                f"For air of {curve.density_kgm3:g} kg/m³.",
            )
