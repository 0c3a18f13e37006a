"""Wind resource assessment.

The names in `__all__` are the library. Every other module is internal and may change.
"""

from typing import TYPE_CHECKING, Any

from windapp.base.version import __version__

if TYPE_CHECKING:
    from windapp.api import WindappError, fit, read, study

__all__ = ["WindappError", "__version__", "fit", "read", "study"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the window and the command line start without it.
    if name not in __all__:
        raise AttributeError(f"module 'windapp' has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module("windapp.api"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
