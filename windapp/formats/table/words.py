"""Units, heights, compass points, months and zones, as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from windapp.base.units import Kind

FOOT_M = 0.3048
SPEED_KINDS = (Kind.SPEED, Kind.SPEED_STD, Kind.GUST, Kind.SPEED_MIN)


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Lower case, without accents."""
    if text.isascii():
        return text.lower()
    text = text.replace("Â°", "°").replace("º", "°").replace("˚", "°").replace("−", "-")
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).casefold()


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", fold(text))


_PER_SECOND = r"(?:\s?/\s?s(?:ec(?:ond)?|eg|ek)?|[ ._*·]?s\s?(?:\^|\*\*)?[-−⁻][1¹])"
_PER_HOUR = r"[ _/]*(?:per|par|por|pro)?[ _]*(?:h(?:ou)?r?|heure|hora|stunde)"
_METRES_PER_SECOND = (
    rf"(?<![a-z])m{_PER_SECOND}|м/с|mps|(?<![a-z\d])m[_-]?s(?:ec)?|(?<![a-z])m[ _]per[ _]s(?:ec)?"
    r"|m[eè]t(?:er|re|ro)s?[ _/]*(?:per|par|por|pro)?[ _]*se[cgk](?:onde?|undo|unde)?s?"
)
_SPEED_UNITS = {
    "0.1 m/s": rf"(?:0[.,]1|1/10|(?:tenth|dixi[eè]me|d[eé]cim[ao]|zehntel)s?(?: of| de)?)\s*"
    rf"(?:{_METRES_PER_SECOND})|dm/s|m/s ?[x*×] ?10(?!\d)",
    "cm/s": rf"cm{_PER_SECOND}",
    "ft/s": rf"(?:ft|feet){_PER_SECOND}|(?<![a-z])fps|feet per second",
    "km/h": r"km\s?[/_.·p-]?\s?h(?:r|our|eure|ora)?(?:\^?[-−⁻][1¹])?|kph|km/std"
    rf"|(?:km|(?:k|qu)il[oóô]m[eè]t(?:er|re|ro)s?){_PER_HOUR}",
    "mph": rf"mph|mp/h|mi/hr?|(?:miles?|mil[lh]as|meilen){_PER_HOUR}|(?:(?<=speed)|(?<=gust))miles",
    "knots": r"knots?|knoten|nudos?|n(?:oe|œ)uds?|(?<![a-z])(?:kts?|kn|knts?|nós|nds)"
    r"|(?:(?<=[(\[])|(?<=em ))nos|(?:(?<=speed)|(?<=spd))kts?",
    "m/s": _METRES_PER_SECOND,
}
_SPEED_UNIT = re.compile(
    "(?:" + "|".join(f"({pattern})" for pattern in _SPEED_UNITS.values()) + ")(?![a-z])", re.IGNORECASE
)
_ANGLES = {
    "°": "° deg degs degree degrees degt degtrue degreestrue °true °n degres grad grados graus gr ø",
    "10°": "10° 10sdeg 10deg tensofdegrees",
}
_PRESSURES = {
    "hPa": "hpa mb mbar mbars millibar millibars hectopascal hectopascals",
    "Pa": "pa pascal pascals",
    "kPa": "kpa kilopascal kilopascals",
    "0.1 hPa": "01hpa",
    "inHg": "inhg in inch inches incheshg",
    "mmHg": "mmhg torr",
    "atm": "atm",
}
_OTHER_UNITS = {
    kind: {word: unit for unit, words in table.items() for word in words.split()}
    for kind, table in {
        Kind.DIRECTION: _ANGLES,
        Kind.DIRECTION_STD: _ANGLES,
        Kind.TEMPERATURE: {
            "°C": "°c c oc degc celsius degreec degreesc degreescelsius degcelsius gradc centigrade",
            "°F": "°f f degf fahrenheit degreef degreesf degreesfahrenheit",
            "K": "k °k degk kelvin",
            "0.1 °C": "01°c 01c 01degc",
        },
        Kind.PRESSURE: _PRESSURES,
        Kind.SEA_LEVEL_PRESSURE: _PRESSURES,
        Kind.HUMIDITY: {"%": "% %rh rh% percent pct", "fraction": "fraction"},
    }.items()
}


def find_speed_unit(text: str) -> tuple[str, re.Match[str]] | None:
    """The key of the first speed unit in `text`, and where it stands."""
    match = _SPEED_UNIT.search(text)
    return (list(_SPEED_UNITS)[(match.lastindex or 0) - 1], match) if match else None


@lru_cache(maxsize=1024)
def unit_of(kind: Kind, text: str) -> str | None:
    """The key in `kind.units` of a unit as a file words it."""
    if text in kind.units:
        return text
    if kind in SPEED_KINDS:
        found = find_speed_unit(text)
        return found[0] if found else None
    return _OTHER_UNITS.get(kind, {}).get(re.sub(r"[\s()\[\]._,\ufffd]", "", fold(text)))


def is_unit(text: str) -> bool:
    bare = text.strip(" ()[]")
    found = find_speed_unit(bare)
    return (found is not None and found[1][0] == bare) or any(unit_of(kind, bare) for kind in _OTHER_UNITS)


def height_of(text: str) -> float | None:
    """Metres, from text such as "39 m", "187ft" or "60"."""
    match = re.search(r"(\d{1,4}(?:[.,]\d+)?)\s*(ft|feet|foot|pies|pieds|')?", text.lower())
    if match is None:
        return None
    return round(float(match[1].replace(",", ".")) * (FOOT_M if match[2] else 1), 3)


_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_POINT_DEGREES = {point: 22.5 * index for index, point in enumerate(_POINTS.split())}
_POINT_WORDS = {
    "n": "north norte nord nor noord",
    "s": "south sued sud sur sul su zuid z",
    "e": "east leste este osten ost oost est les l",
    "w": "westen west ouest oeste oes",
}
_POINT_LETTERS = {word: letter for letter, words in _POINT_WORDS.items() for word in words.split()}
_POINT_WORD = re.compile("|".join(sorted(_POINT_LETTERS, key=len, reverse=True)))


def _point_letters(text: str) -> str:
    letters = re.sub(r"^.*\bfrom (?:the )?|[\s._-]", "", fold(text))
    if letters in _POINT_DEGREES:
        return letters
    letters = letters.removesuffix("erly").removesuffix("en")
    return _POINT_WORD.sub(lambda match: _POINT_LETTERS[match[0]], letters)


@lru_cache(maxsize=1024)
def compass_degrees(text: str, o_is_east: bool = False) -> float | None:
    """The bearing of a compass point. O is west (ouest, oeste) unless it is said to be east (Ost)."""
    return _POINT_DEGREES.get(_point_letters(text).replace("o", "e" if o_is_east else "w"))


def o_means_east(points: Iterable[str]) -> bool | None:
    """Whether O is east in a column that holds these points; None where they do not tell."""
    letters = set("".join(_point_letters(point) for point in points if compass_degrees(point) is not None))
    if "o" not in letters or "e" in letters:
        return False
    return True if "w" in letters else None


_MONTHS = (
    "january janvier enero janeiro januar janner januari gennaio",
    "february fevrier febrero fevereiro februar februari febbraio",
    "march mars marzo marco marz maerz mrz maart mrt",
    "april avril abril aprile",
    "may mai mayo maio mei maggio",
    "june juin junio junho juni giugno",
    "july juillet julio julho juli luglio",
    "august aout agosto augustus",
    "september septembre septiembre setiembre setembro settembre",
    "october octobre octubre outubro oktober ottobre",
    "november novembre noviembre novembro",
    "december decembre diciembre dezembro dezember dicembre",
)
_MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"
}


def month_of(word: str) -> int | None:
    """1 to 12."""
    return _MONTH_NUMBERS.get(fold(word).strip(". "))


ZONE_HOURS = {
    **dict.fromkeys(("z", "utc", "ut", "gmt", "wet", "tu"), 0.0),
    **dict.fromkeys(("cet", "mez", "bst", "west", "wat"), 1.0),
    **dict.fromkeys(("cest", "mesz", "eet", "sast"), 2.0),
    **{"eest": 3.0, "aest": 10.0, "aedt": 11.0, "nzst": 12.0, "nzdt": 13.0, "brt": -3.0, "edt": -4.0},
    **{"est": -5.0, "cdt": -5.0, "cst": -6.0, "mdt": -6.0, "mst": -7.0, "pdt": -7.0, "pst": -8.0},
}
_ZONE = re.compile(r"(?<![a-z])(?:utc|gmt)(?![a-z])(?:\s*([+-])\s*(\d{1,2})(?::?([0-5]\d)|[.,](\d+))?)?")


def zone_hours(text: str) -> float | None:
    """The offset named in text such as "Time (UTC)" or "GMT+01:00"."""
    match = _ZONE.search(fold(text))
    if match is None:
        return next((ZONE_HOURS[word] for word in words_in(text) if word in ("cet", "mez", "tu")), None)
    hours = int(match[2] or 0) + int(match[3] or 0) / 60 + float(f"0.{match[4] or 0}")
    return None if hours > 14 else -hours if match[1] == "-" else hours


CALM = word_set("calm calme calma calmo calmas calms calmes still windstill windstille stille kalme clm")
VARIABLE = word_set("variable var vrb vrbl variavel variabel umlaufend wechselnd")
MISSING = word_set(
    "na n/a nan -nan null none nil m mq mm nd n/d n.d. n.a. s/d s/i k.a. missing nodata x xx xxx inf -inf "
    "err error nat manquant fehlt falta sd <na> \\n"
) | {"no data", "sin datos", "sin dato", "sem dados", "keine daten"}
TOTALS = word_set(
    "total totals totaux totales sum somme suma soma summe gesamt mean average avg moyenne moy media "
    "promedio mittel mittelwert durchschnitt max maximum maximo maxima min minimum minimo minima std stdev "
    "deviation median count subtotal ecart desvio standardabweichung"
)


def is_calm(text: str) -> bool:
    """Whether a cell says "Calm", "Calm, no wind" or "<0.5"."""
    word = fold(text).partition(", ")[0]
    return word in CALM or re.fullmatch(r"< ?(0[.,]\d+|1([.,]0+)?)", word) is not None


def is_missing(text: str) -> bool:
    """Whether a cell says that it has no value, as "NA", "---" and a spreadsheet's "#DIV/0!" do."""
    return fold(text) in MISSING or text.startswith("#") or not text.strip("-–—*/?._ ")
