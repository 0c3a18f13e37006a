"""WAsP's observed wind climates, as text (.tab) and as XML (.omwc, .owc): frequency tables by sector."""

import re

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import WindappError
from windapp.base.notes import Note, warning
from windapp.formats.named import headers
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.record import FrequencyTable, Site

_XML_ROOT = "RveaObservedWindClimate"
_MOST_SECTORS = 360
_LEAST_PER_MILLE = 950  # the classes of a sector add up to 1000, but for rounding


def _numbers(line: str) -> list[float] | None:
    try:
        return [float(word.replace(",", ".")) for word in re.split(r"[\s;]+|,\s", line.strip()) if word]
    except ValueError:
        return None


def _is_tab(file: InputFile) -> bool:
    position, layout, shares, first = (_numbers(headers.line_at(file, n)[:20_000]) for n in (1, 2, 3, 4))
    if not (position and layout and shares) or not 3 <= len(layout) <= 4 or len(position) != 3:
        return False
    if file.name.lower().endswith(".tab") and layout[0] in (len(shares), len(shares) - 1) and layout[0] > 3:
        return True
    return layout[0] == len(shares) == len(first or ()) - 1


def _read_tab(file: InputFile, options: ReadOptions) -> Reading:
    lines = file.text.split("\n")
    position, layout, shares = (_numbers(line) or [] for line in lines[1:4])
    sectors = int(layout[0])
    has_shares = len(shares) == sectors  # without them, the rows hold counts
    rows = []
    for number, line in [*enumerate(lines, 1)][4 if has_shares else 3 :]:
        row = _numbers(line)
        if row is None or len(row) not in (0, sectors + 1):
            raise WindappError(f"{file.name}, line {number}: expected a speed and {sectors} frequencies.")
        rows += [row] if row else []
    table = np.array(rows).reshape(-1, sectors + 1)
    totals = table[:, 1:].sum(axis=0)
    notes: tuple[Note, ...] = ()
    if has_shares and np.any((totals > 100) & (totals < _LEAST_PER_MILLE)) and totals.max() < 1050:
        notes = (
            warning("The classes of some sectors add up to well under 1000. The file may be cut short."),
        )
    site = headers.site("", position[0], position[1])
    speeds = table[:, 0] * layout[1]
    given = np.array(shares) if has_shares else totals
    return _reading(file, "WAsP .tab", speeds, table[:, 1:].T, given, layout[2], position[2], site, notes)


def _read_xml(file: InputFile, options: ReadOptions) -> Reading:
    from defusedxml import DefusedXmlException, ElementTree

    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", file.text), forbid_dtd=True)
        climate = next(root.iter(_XML_ROOT))
        sectors = sorted(
            climate.iter("ObservedWind"), key=lambda sector: float(sector.attrib["CentreAngleDegrees"])
        )
        bins = [
            {
                float(item.attrib["UpperSpeedBound"]): float(item.attrib["Frequency"])
                for item in sector.iter("SpeedBin")
            }
            for sector in sectors
        ]
        shares = np.array([float(sector.attrib["SectorFrequency"]) for sector in sectors])
        offset_deg = float(sectors[0].attrib["CentreAngleDegrees"])
    except DefusedXmlException as error:
        raise WindappError(
            f"{file.name} declares XML entities or a document type, which are never followed."
        ) from error
    except (ElementTree.ParseError, KeyError, ValueError, IndexError, StopIteration) as error:
        raise WindappError(
            f"{file.name} is a WAsP wind climate that is damaged or cut short ({error})."
        ) from error
    speeds = sorted({speed for sector in bins for speed in sector})
    if len(sectors) > _MOST_SECTORS or any(sorted(sector) != speeds[: len(sector)] for sector in bins):
        raise WindappError(
            f"{file.name} has sectors whose speed classes differ, which cannot be read as one table."
        )
    weights = np.array([[sector.get(speed, 0) for speed in speeds] for sector in bins])
    details: dict[str, str] = next((item.attrib for item in climate.iter("RveaAnemometerSiteDetails")), {})
    site = headers.site(
        details.get("Description"), details.get("LatitudeDegrees"), details.get("LongitudeDegrees")
    )
    return _reading(
        file, "WAsP .omwc", np.array(speeds), weights, shares, offset_deg, details.get("HeightAGL"), site
    )


def _reading(
    file: InputFile,
    name: str,
    upper_ms: Floats,
    weights: Floats,
    shares: Floats,
    offset_deg: float,
    height: object,
    site: Site,
    notes: tuple[Note, ...] = (),
) -> Reading:
    everything = np.concatenate([upper_ms, weights.ravel(), shares, [abs(offset_deg)]])
    if not np.all((everything >= 0) & (everything < 1e12)):
        raise WindappError(f"{file.name} has a negative or impossible speed or frequency.")
    totals = weights.sum(axis=1, keepdims=True)
    weights = weights / np.where(totals > 0, totals, 1) * shares[:, None]
    if len(upper_ms) and upper_ms[0] == 0:  # a row of calms
        weights[:, 1:2] += weights[:, :1]
        upper_ms, weights = upper_ms[1:], weights[:, 1:]
    edges = np.concatenate([[0], upper_ms])
    if not weights.sum() > 0 or np.any(np.diff(edges) <= 0):
        raise WindappError(f"{file.name} has no frequencies, or speed classes that do not rise.")
    width = 360 / len(shares)
    turns = round(offset_deg / width)
    if abs(rest := offset_deg - turns * width) > 0.01:
        notes += (
            warning(f"The file's sectors are centred {rest:+g}° from those shown, which start at north."),
        )
    table = FrequencyTable(
        edges,
        tuple(f"{sector * width:g}°" for sector in range(len(shares))),
        np.roll(weights / weights.sum(), turns, axis=0),
        counted=False,
        by_sector=True,
        height_m=headers.height(height),
    )
    return Reading(file.name, name, table=table, site=site, notes=notes)


TAB = Format(_is_tab, _read_tab)
XML = Format(
    lambda file: (
        file.first_line.lstrip().startswith("<") and f"<{_XML_ROOT}".encode() in file.decoded.utf8[:20_000]
    ),
    _read_xml,
)
