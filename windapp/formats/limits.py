"""How much one opening may hold. Past a limit it is refused, before the memory is spent."""

from windapp.base.errors import WindappError

MOST_BYTES = 4 * 1024**3  # unpacked
MOST_FILES = 20_000
MOST_COLUMNS = 5_000
MOST_NESTING = 2  # archives inside archives


class PastLimit(WindappError):
    """Ends the whole opening, where other bad input costs only the file that holds it."""


def too_wide(name: str) -> PastLimit:
    return PastLimit(f"{name} has more than {MOST_COLUMNS:,} columns, which is the limit.")
