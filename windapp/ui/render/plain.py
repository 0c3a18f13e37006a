"""Keeps text plain where Qt would read markup in it."""

from html import escape


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so always give it HTML. That also wraps long ones."""
    if not text:
        return ""
    spacing = "pre" if max(map(len, text.split("\n"))) < 60 else "pre-wrap"
    return f'<p style="white-space:{spacing}">{escape(text)}</p>'


def button_text(text: str) -> str:
    """A lone & would vanish and make a shortcut of the next letter."""
    return text.replace("&", "&&")


def readout(text: str) -> str:
    """A tooltip whose lines stay whole, the first in bold."""
    first, newline, rest = map(escape, text.partition("\n"))
    return f'<p style="white-space:pre"><b>{first}</b>{newline}{rest}</p>' if text else ""
