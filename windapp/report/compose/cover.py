"""The cover page, and the lines at the head and foot of the others."""

import base64
import io
from collections.abc import Sequence
from datetime import date

from PIL import Image

from windapp.base.errors import WindappError
from windapp.base.version import __version__
from windapp.model.analysis import Analysis
from windapp.model.results.record.wording import listed
from windapp.model.settings import declaration
from windapp.report import look
from windapp.report.compose.wording import day_text
from windapp.report.document import Cover, Logo
from windapp.report.fonts import text_width, wrapped
from windapp.report.plain import printable

_SITE_SIZES = (32.0, 26.0, 20.0, 16.0)
_LOGO_ROOM = (170.0, 70.0)
_PAGE_NUMBER_ROOM = 90.0


def cover_of(analyses: Sequence[Analysis], paper: look.Paper) -> Cover:
    settings, width = analyses[0].settings, paper.text_width
    title, site = report_title(analyses), site_names(analyses)
    size = next((size for size in _SITE_SIZES if _fits(site, width, size)), _SITE_SIZES[-1])
    signed = filter(None, (settings.report_organisation, settings.report_number, _date(analyses)))
    return Cover(
        title,
        site,
        cover_facts(analyses),
        printable(settings.report_author),
        size,
        header=_one_line(f"{title}: {site}", width),
        footer=_one_line("  ·  ".join(signed), width - _PAGE_NUMBER_ROOM),
        logo=_logo(settings.report_logo) if settings.report_logo else None,
    )


def report_title(analyses: Sequence[Analysis]) -> str:
    return printable(analyses[0].settings.report_title.strip() or "Wind resource assessment")


def site_names(analyses: Sequence[Analysis]) -> str:
    return printable(listed([analysis.name for analysis in analyses], most=6))


def cover_facts(analyses: Sequence[Analysis]) -> tuple[tuple[str, str], ...]:
    names = ("report_client", "report_author", "report_organisation", "report_number")
    given = [(declaration(name).label, getattr(analyses[0].settings, name).strip()) for name in names]
    facts = [*given, ("Date", _date(analyses)), ("Prepared with", f"Windapp {__version__}")]
    return tuple((label, printable(text)) for label, text in facts if text)


def _date(analyses: Sequence[Analysis]) -> str:
    return day_text(analyses[0].settings.report_date or date.today())


def _fits(site: str, width: float, size: float) -> bool:
    longest_word = text_width("\n".join(site.split()), size, bold=True)
    return longest_word <= width and len(wrapped(site, width, size, bold=True)) <= 3


def _one_line(text: str, width: float) -> str:
    first, *rest = wrapped(" ".join(printable(text).split()), width - 10, look.SMALL_SIZE)
    return f"{first}…" if rest else first


def _logo(encoded: str) -> Logo:
    try:
        png = base64.b64decode(encoded, validate=True)
        with Image.open(io.BytesIO(png), formats=["PNG"]) as image:
            image.load()
            scale = min(room / side for room, side in zip(_LOGO_ROOM, image.size, strict=True))
            return Logo(png, image.width * scale, image.height * scale)
    except (ValueError, OSError, SyntaxError, Image.DecompressionBombError) as error:
        raise WindappError(
            "The logo kept in the project is damaged. Remove it, or choose it again, in File > Export report."
        ) from error
