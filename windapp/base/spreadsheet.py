"""Keeping text from becoming a formula when a spreadsheet opens or receives it."""

import re

# Leading apostrophes count too, so that `from_text` can undo `as_text` for every text.
_FORMULA = re.compile(r"'*\s*[\t\r=+\-@]")


def as_text(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def from_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
