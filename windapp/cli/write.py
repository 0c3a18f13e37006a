"""`windapp report` and `windapp export`."""

from argparse import Namespace
from pathlib import Path

from windapp.base.errors import WindappError
from windapp.cli.inputs import load, load_one
from windapp.cli.printing import print_notes
from windapp.model.analysis import Analysis, Cache
from windapp.model.storage.project_file import save_project
from windapp.model.storage.suffix import PROJECT_SUFFIX, is_project
from windapp.report.export import write_report, write_series, write_tab


def report(flags: Namespace) -> None:
    path = _output(flags, (".pdf", ".docx", ".xlsx"))
    project, ids = load(flags, several_sites=True)
    cache = Cache()
    write_report(path, [Analysis(project, dataset_id, cache) for dataset_id in ids])
    print(f"Wrote {path}")


def export(flags: Namespace) -> None:
    path = _output(flags, (PROJECT_SUFFIX, ".csv", ".tab"))
    if is_project(path):
        save_project(load(flags, several_sites=True)[0], path)
    elif path.suffix.lower() == ".csv":
        print_notes(note.text for note in write_series(path, load_one(flags), flags.series))
    else:
        print_notes(note.text for note in write_tab(path, load_one(flags)))
    print(f"Wrote {path}")


def _output(flags: Namespace, suffixes: tuple[str, ...]) -> Path:
    path = Path(flags.output)
    if path.suffix.lower() not in suffixes:
        raise WindappError(f"{path.name}: the name must end in {', '.join(suffixes[:-1])} or {suffixes[-1]}.")
    sources = [Path(name).resolve() for name in (*flags.files, flags.reference, flags.turbine) if name]
    if not is_project(path) and path.resolve() in sources:
        raise WindappError(f"{path.name} is one of the files being read. Choose another name for the result.")
    return path
