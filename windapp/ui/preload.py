"""Loading the heavy modules on a worker thread, so that the window neither starts late nor stalls."""

import importlib
import threading

from windapp.base.progress import checkpoint

_MODULES = (
    "windapp.formats.opening",
    "windapp.pages.catalogue",
    "windapp.ui.window.workspace",
    "windapp.ui.render.plots.kinds",
    "windapp.model.storage.recovery",
)
# Two threads that import one package's modules in different orders can each get a half-made module.
_one_at_a_time = threading.Lock()


def preload() -> None:
    with _one_at_a_time:
        for module in _MODULES:
            checkpoint()
            importlib.import_module(module)
