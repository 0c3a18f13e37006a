import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from build import dev
from windapp.base.licences import required_libraries

ABSENT = {"libwindapp-absent.so.1": "libwindapp-absent1"}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks Qt's system libraries")


@pytest.fixture
def commands(monkeypatch):
    """The commands that dev.py would have run."""
    ran = []
    monkeypatch.setattr(subprocess, "call", lambda command, **_: ran.append(list(map(str, command))) or 0)
    return ran


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for source in (dev.ROOT / "pyproject.toml", dev.CONSTRAINTS):
        shutil.copy(source, tmp_path)
    monkeypatch.setattr(dev, "ROOT", tmp_path)
    monkeypatch.setattr(dev, "VENV", tmp_path)
    monkeypatch.setattr(dev, "CONSTRAINTS", tmp_path / "constraints.txt")
    monkeypatch.setattr(dev, "venv_succeeds", lambda code: True)
    return tmp_path


def append(path, text):
    path.write_text(path.read_text(encoding="utf-8") + text, encoding="utf-8")


def pins():
    lines = dev.CONSTRAINTS.read_text(encoding="utf-8").splitlines()
    return [Requirement(line) for line in lines if not line.startswith("#")]


def test_installs_once_and_again_only_when_a_pin_changes(checkout, commands):
    dev.provide_environment("dev")
    append(checkout / "pyproject.toml", "\n[tool.other]\nsetting = 1\n")
    dev.provide_environment("dev")
    assert [command[-1] for command in commands] == [".[dev]"]
    append(checkout / "constraints.txt", "six==1.16.0\n")
    dev.provide_environment("dev")
    assert len(commands) == 2


def test_a_failed_install_is_tried_again(checkout, monkeypatch):
    monkeypatch.setattr(subprocess, "call", lambda command, **_: 1)
    for _ in range(2):
        with pytest.raises(SystemExit, match="could not install"):
            dev.provide_environment()


@on_linux
@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt-get", "sudo apt-get install -y --no-install-recommends libwindapp-absent1\n"),
        ("dnf", "sudo dnf install -y 'libwindapp-absent.so.1()(64bit)'\n"),
        (None, "libwindapp-absent.so.1.\nInstall them with this system's package manager"),
    ],
)
def test_a_user_is_told_how_to_install_a_missing_library(manager, advice, commands, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr(shutil, "which", lambda name: name == manager)
    with pytest.raises(SystemExit, match=re.escape(advice)):
        dev.provide_libraries(dev.QT_LIBRARIES | ABSENT)
    assert commands == []


@on_linux
def test_root_gets_only_the_missing_library_installed(commands, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    monkeypatch.setattr(shutil, "which", lambda name: name == "apt-get")
    dev.provide_libraries(dev.QT_LIBRARIES | ABSENT)
    assert commands[-1] == ["apt-get", "install", "-y", "--no-install-recommends", "libwindapp-absent1"]


def test_an_unknown_benchmark_is_refused_with_the_known_ones():
    with pytest.raises(SystemExit, match=r"no benchmark of nonsense\. The topics are"):
        dev.bench(["nonsense"])


def test_every_requirement_has_an_exact_pin_within_its_range():
    project = tomllib.loads((dev.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [line for lines in project["optional-dependencies"].values() for line in lines]
    ranges = {
        canonicalize_name(r.name): r.specifier for r in map(Requirement, project["dependencies"] + extras)
    }
    assert ranges.keys() | required_libraries().keys() <= {pin.name for pin in pins()}
    for pin in pins():
        (exact,) = pin.specifier
        assert exact.operator == "=="
        assert pin.name not in ranges or exact.version in ranges[pin.name], pin.name
