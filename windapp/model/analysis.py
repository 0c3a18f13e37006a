"""The one path to every number: results are functions of an `Analysis`, cached by what they read.

A `@cached` function declares no inputs. Each setting, record and name that it reads through its
`Analysis` is noted, and its result is reused only while all of those are unchanged.
"""

import functools
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar, cast
from weakref import WeakSet

from windapp.base.progress import checkpoint
from windapp.formats.record import Record
from windapp.model.project import Project
from windapp.model.settings import Settings, validated

P = ParamSpec("P")
T = TypeVar("T")

_MOST_RESULTS = 600
_GONE = object()


class _Input(NamedTuple):
    dataset_id: str
    part: str  # "setting", "record", "name" or "datasets"
    setting: str = ""


@dataclass(frozen=True, eq=False)
class _Entry:
    inputs: dict[_Input, object]
    result: Any


class Cache:
    """The newest result of each function, for each dataset and arguments. Shared between threads."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> _Entry | None:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def put(self, key: Hashable, entry: _Entry) -> None:
        with self._lock:
            self._entries[key] = entry
            if len(self._entries) > _MOST_RESULTS:
                self._entries.popitem(last=False)

    def keep_only(self, project: Project) -> None:
        """Free the results that rest on a record which `project` does not hold."""
        records = {dataset.record for dataset in project.datasets}
        with self._lock:
            for key, entry in list(self._entries.items()):
                if any(
                    read.part == "record" and value not in records for read, value in entry.inputs.items()
                ):
                    del self._entries[key]


@dataclass
class _Run:
    """What all views of one snapshot share. Used by one thread."""

    project: Project
    cache: Cache
    hurried: bool
    postponed: bool = False
    cached_only: bool = False
    reading: list[dict[_Input, object]] = field(default_factory=list)
    settings: dict[str, Settings] = field(default_factory=dict)
    values: dict[_Input, object] = field(default_factory=dict)
    checked: WeakSet[_Entry] = field(default_factory=WeakSet)

    def value(self, read: _Input) -> object:
        if read not in self.values:
            self.values[read] = self._look_up(read)
        return self.values[read]

    def still_holds(self, entry: _Entry) -> bool:
        """Checked once, since the snapshot cannot change and one page asks for a result many times."""
        if entry not in self.checked and all(self.value(read) == old for read, old in entry.inputs.items()):
            self.checked.add(entry)
        return entry in self.checked

    def _look_up(self, read: _Input) -> object:
        if read.part == "datasets":
            return tuple(dataset.id for dataset in self.project.datasets)
        dataset = self.project.find(read.dataset_id)
        if dataset is None:
            return _GONE
        if read.part != "setting":
            return getattr(dataset, read.part)
        if dataset.id not in self.settings:
            self.settings[dataset.id] = self.project.settings_of(dataset.id)
        return getattr(self.settings[dataset.id], read.setting)

    def read(self, read: _Input) -> Any:
        value = self.value(read)
        self.note({read: value})
        return value

    def note(self, inputs: Mapping[_Input, object]) -> None:
        if self.reading:
            self.reading[-1].update(inputs)

    @contextmanager
    def noting(self) -> Iterator[dict[_Input, object]]:
        self.reading.append({})
        try:
            yield self.reading[-1]
        finally:
            # Also after an error: a caller that catches it depends on what caused it.
            self.note(self.reading.pop())


class _NotCached(BaseException):
    pass


class Analysis:
    """One dataset of one project snapshot. Make a new one for each job; share the `Cache`."""

    def __init__(
        self, project: Project, dataset_id: str, cache: Cache | None = None, *, hurried: bool = False
    ) -> None:
        self.dataset_id = project.dataset(dataset_id).id
        self._run = _Run(project, cache or Cache(), hurried)
        self._supposed: dict[str, object] = {}

    @property
    def record(self) -> Record:
        return self._run.read(_Input(self.dataset_id, "record"))

    @property
    def name(self) -> str:
        return self._run.read(_Input(self.dataset_id, "name"))

    @property
    def settings(self) -> Settings:
        """The settings' fields. Methods of `Settings` are not offered, since their reads go unnoted."""
        return cast(Settings, _SettingsReader(self))

    def datasets(self) -> tuple["Analysis", ...]:
        """Every open dataset, this one included, each under its own settings."""
        return tuple(self._view(other, {}) for other in self._run.read(_Input("", "datasets")))

    def supposing(self, **changes: object) -> "Analysis":
        """This dataset as if some settings were different."""
        return self._view(self.dataset_id, self._supposed | validated(changes))

    def later(
        self, slow: Callable[Concatenate["Analysis", P], T], *args: P.args, **kwargs: P.kwargs
    ) -> T | None:
        """The result of a slow `@cached` function, or None if the window is waiting and it is not ready.

        The window then builds the page again, unhurried. For pages only, never inside a cached function.
        """
        self._run.cached_only = self._run.hurried
        try:
            return slow(self, *args, **kwargs)
        except _NotCached:
            self._run.postponed = True
            return None
        finally:
            self._run.cached_only = False

    @property
    def postponed(self) -> bool:
        return self._run.postponed

    def _view(self, dataset_id: str, supposed: dict[str, object]) -> "Analysis":
        view = object.__new__(Analysis)
        view.dataset_id, view._run, view._supposed = dataset_id, self._run, supposed
        return view


class _SettingsReader:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis

    def __getattr__(self, name: str) -> object:
        analysis = self._analysis
        if name not in Settings.model_fields:
            raise AttributeError(name)
        if name in analysis._supposed:
            return analysis._supposed[name]
        return analysis._run.read(_Input(analysis.dataset_id, "setting", name))


def cached(function: Callable[Concatenate[Analysis, P], T]) -> Callable[Concatenate[Analysis, P], T]:
    """Cache `function(analysis, *hashable_arguments)`. Callers must not change what it returns."""

    @functools.wraps(function)
    def lookup(analysis: Analysis, /, *args: P.args, **kwargs: P.kwargs) -> T:
        run, supposed = analysis._run, analysis._supposed
        plain_key = (function, analysis.dataset_id, args, frozenset(kwargs.items()))
        supposed_key = (*plain_key, frozenset(supposed.items()))
        supposed_inputs = {_Input(analysis.dataset_id, "setting", name) for name in supposed}

        # A plain result also serves a supposition that it does not depend on.
        for key in (plain_key, supposed_key) if supposed else (plain_key,):
            entry = run.cache.get(key)
            if entry is None or (key is plain_key and not supposed_inputs.isdisjoint(entry.inputs)):
                continue
            if run.still_holds(entry):
                run.note(entry.inputs)
                return entry.result
        if run.cached_only:
            raise _NotCached
        checkpoint()
        with run.noting() as inputs:
            result = function(analysis, *args, **kwargs)
        run.cache.put(supposed_key if supposed else plain_key, _Entry(inputs, result))
        return result

    return lookup
