"""Run, test and package Windapp from a checkout. Needs only Python: it makes .venv itself."""

import argparse
import ctypes
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / "build" / "constraints.txt"
BENCHMARKS = ROOT / "tests" / "benchmarks"

OLDEST_PYTHON = (3, 11)
# The pinned NumPy has no wheels for later Pythons, which take the ranges in pyproject.toml.
NEWEST_PINNED_PYTHON = (3, 14)

# What Qt's wheels expect of a Linux system, with the Debian package that holds each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WINDOW_LIBRARIES = QT_LIBRARIES | {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_commands(missing: dict[str, str]) -> list[list[str]]:
    """What installs these libraries on this Linux, or nothing where its package manager is unknown."""
    if shutil.which("apt-get"):
        return [
            ["apt-get", "update"],
            ["apt-get", "install", "-y", "--no-install-recommends", *missing.values()],
        ]
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):
            return [[manager, "install", "-y", *(f"{library}()(64bit)" for library in missing)]]
    return []


def provide_libraries(libraries: dict[str, str]) -> None:
    """On Linux, install the missing ones as root; otherwise stop and name the command."""
    if sys.platform != "linux":
        return
    missing = {library: package for library, package in libraries.items() if not loads(library)}
    if not missing:
        return
    problem = f"Qt needs system libraries that are missing: {', '.join(missing)}."
    commands = install_commands(missing)
    if not commands:
        sys.exit(f"{problem}\nInstall them with this system's package manager, then try again.")
    if os.geteuid() != 0:
        line = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
        sys.exit(f"{problem}\nInstall them with this command, then try again:\n\n    {line}\n")
    print(f"{problem} Installing them.", file=sys.stderr)
    # One unreachable source fails the update and yet may leave the install possible.
    statuses = [subprocess.call(command, stdout=sys.stderr) for command in commands]
    if statuses[-1]:
        sys.exit(f"This command failed: {shlex.join(commands[-1])}")


def fingerprint() -> str:
    """Changes when, and only when, the environment must be installed again."""
    import tomllib  # Absent before 3.11, where main() has a better message to give.

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [project.get(key) for key in ("dependencies", "optional-dependencies", "scripts")]
    pins = CONSTRAINTS.read_text(encoding="utf-8")
    return hashlib.sha256(repr((wanted, pins, str(ROOT))).encode()).hexdigest()


def venv_succeeds(code: str) -> bool:
    return PYTHON.exists() and not subprocess.run([PYTHON, "-c", code], capture_output=True).returncode


def provide_environment(extra: str = "") -> None:
    """Make .venv and install the project with one of its extras, unless that is already so."""
    stamp = VENV / f"installed-{extra or 'app'}.txt"
    current = fingerprint()
    if stamp.exists() and stamp.read_text(encoding="utf-8") == current and venv_succeeds(""):
        return
    if not venv_succeeds("import pip"):
        print(f"Making {VENV}", file=sys.stderr)
        if subprocess.call([sys.executable, "-m", "venv", "--clear", VENV]):
            sys.exit("Python could not make .venv. On Debian and Ubuntu: sudo apt-get install python3-venv")
    print("Installing the libraries into .venv. The first time takes a few minutes.", file=sys.stderr)
    command = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if venv_succeeds(f"import sys; assert sys.version_info[:2] <= {NEWEST_PINNED_PYTHON}"):
        command += ["--constraint", CONSTRAINTS]
    if subprocess.call([*command, "--editable", f".[{extra}]" if extra else "."], cwd=ROOT):
        sys.exit("pip could not install the libraries. Its message is above; it needs the network.")
    stamp.write_text(current, encoding="utf-8")


def python(*arguments: str) -> int:
    return subprocess.call([PYTHON, *arguments], cwd=ROOT)


def run(arguments: list[str]) -> int:
    """open the app; further arguments go to windapp"""
    if os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        provide_libraries(WINDOW_LIBRARIES)
    elif "self-test" in arguments:
        provide_libraries(QT_LIBRARIES)
    provide_environment()
    # In the caller's folder, so that relative file names hold.
    return subprocess.call([PYTHON, "-m", "windapp", *arguments])


def test(arguments: list[str]) -> int:
    """run the tests on all cores; further arguments go to pytest"""
    provide_libraries(QT_LIBRARIES)
    provide_environment("dev")
    return python("-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", *arguments)


def lint(arguments: list[str]) -> int:
    """check style, formatting, types and the layers' imports; further arguments go to ruff check"""
    provide_environment("dev")
    statuses = [
        python("-m", "ruff", "check", *arguments),
        python("-m", "ruff", "format", "--check"),
        python("-m", "mypy"),
        subprocess.call([PYTHON.with_stem("lint-imports")], cwd=ROOT),
    ]
    return int(any(statuses))


def bench(topics: list[str]) -> int:
    """run every benchmark, or those of the topics named"""
    known = sorted(path.stem.removeprefix("bench_") for path in BENCHMARKS.glob("bench_*.py"))
    if unknown := [topic for topic in topics if topic not in known]:
        sys.exit(f"There is no benchmark of {', '.join(unknown)}. The topics are: {', '.join(known)}.")
    provide_libraries(QT_LIBRARIES)
    provide_environment("dev")
    statuses = []
    for topic in topics or known:
        print(f"\n== {topic}", flush=True)
        statuses.append(python("-m", f"tests.benchmarks.bench_{topic}"))
    return int(any(statuses))


def package(arguments: list[str]) -> int:
    """build this system's installer into dist/, and run its self-test"""
    provide_libraries(WINDOW_LIBRARIES)
    provide_environment("package")
    return python("build/package.py", *arguments)


COMMANDS = {command.__name__: command for command in (run, test, lint, bench, package)}


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Windapp needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"  {name:<9}{command.__doc__}" for name, command in COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", choices=COMMANDS)
    try:
        return COMMANDS[parser.parse_args(sys.argv[1:2]).command](sys.argv[2:])
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
