"""The parts of `./run` that decide what to do. CI itself runs it from nothing."""

import re
import runpy
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from scripts import platforms
from scripts.frontend import refresh, set_up
from tests.support import ROOT


def test_a_step_is_repeated_only_when_its_files_change(tmp_path):
    source, seen = tmp_path / "source", []
    for content in ("one", "one", "two", "two"):
        source.write_text(content)
        refresh(tmp_path / "stamp", [source], lambda: seen.append(source.read_text()))
    assert seen == ["one", "two"]


def test_a_failed_step_is_repeated_even_after_the_files_change_back(tmp_path):
    source, stamp, seen = tmp_path / "source", tmp_path / "stamp", []
    source.write_text("good")
    refresh(stamp, [source], lambda: seen.append("first"))
    source.write_text("bad")
    with pytest.raises(SystemExit, match="Building failed"):
        refresh(stamp, [source], lambda: set_up("Building", sys.executable, "-c", "exit(1)"))
    source.write_text("good")
    refresh(stamp, [source], lambda: seen.append("again"))
    assert seen == ["first", "again"]


def test_set_up_leaves_standard_output_alone(capfd):
    set_up("Building", sys.executable, "-c", "print('chatter')")
    assert capfd.readouterr() == ("", "Building...\nchatter\n")


def test_paths_for_pytest_are_relative_to_the_caller(monkeypatch):
    from_here = runpy.run_path(str(ROOT / "run"))["from_here"]
    monkeypatch.chdir(ROOT / "tests")
    assert from_here("test_compose.py::test_one") == f"{ROOT}/tests/test_compose.py::test_one"
    assert from_here("-k") == "-k"


def test_an_unknown_benchmark_is_bad_input():
    finished = subprocess.run([ROOT / "run", "bench", "absent"], capture_output=True, check=False)
    assert finished.returncode == 2
    assert finished.stderr.startswith(b"Name a benchmark")


def fake_python(path, description):
    path.write_text(f"#!/bin/sh\necho {description}\n")
    path.chmod(0o755)
    return str(path)


@pytest.mark.parametrize(
    ("description", "cause"),
    [
        ("3.15 linux x86_64", "This is Python 3.15.* 3.11 to 3.14"),
        ("3.9 darwin arm64", "This is Python 3.9"),
        ("3.12 darwin x86_64", "Intel Macs"),
        ("3.12 win32 win32", "64-bit"),
    ],
)
def test_a_python_without_packages_is_explained_or_passed_over(
    tmp_path, monkeypatch, description, cause
):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "executable", fake_python(tmp_path / "python3", description))
    with pytest.raises(SystemExit, match=cause):
        platforms.find_python()
    fake_python(tmp_path / "python3.13", "3.13 darwin x86_64")
    fake_python(tmp_path / "python3.12", "3.12 darwin arm64")
    assert platforms.find_python() == ["python3.12"]


def test_every_dependency_is_pinned_within_its_bounds():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = re.findall(r"^(.+)==(.+)$", (ROOT / "constraints.txt").read_text(), re.MULTILINE)
    versions = {canonicalize_name(name): version for name, version in pins}
    wanted = [*project["dependencies"], *project["optional-dependencies"]["dev"]]
    for requirement in map(Requirement, wanted):
        assert versions[canonicalize_name(requirement.name)] in requirement.specifier


def test_no_pin_names_a_download_address():
    assert "://" not in (ROOT / "constraints.txt").read_text()
    assert '"resolved"' not in (ROOT / "frontend" / "package-lock.json").read_text()
