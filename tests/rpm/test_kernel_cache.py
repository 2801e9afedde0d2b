"""A kernel runs whatever has happened to its cache."""

import runpy
import shutil
import sys

import numba
import pytest

SOURCE = """
from coreband.rpm.compiled.compiling import kernel

@kernel
def double(number):
    return 2 * number
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Defines the kernel afresh, as a new process would. The user's folders are under `home`."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "doubling.py").write_text(SOURCE)
    return lambda: runpy.run_path(str(tmp_path / "doubling.py"), run_name=__name__)["double"]


def came_from_cache(double):
    assert double(21) == 42
    return bool(double.stats.cache_hits)


@pytest.mark.parametrize("kept", [0, 0.5])
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_file_is_compiled_again_and_replaced(load, tmp_path, suffix, kept):
    assert not came_from_cache(load())
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    assert [came_from_cache(load()) for _ in range(2)] == [False, True]


def test_the_users_cache_folder_stands_in_for_the_packages(load, tmp_path):
    (tmp_path / "__pycache__").touch()  # A file in a folder's place stops even root.
    assert [came_from_cache(load()) for _ in range(2)] == [False, True]
    assert list((tmp_path / "home").rglob("*.nbc"))


def test_no_writable_folder_means_no_cache(load, tmp_path):
    for name in ("__pycache__", "home"):
        (tmp_path / name).touch()
    assert [came_from_cache(load()) for _ in range(2)] == [False, False]


def test_a_folder_that_stops_being_writable_does_no_harm(load, tmp_path):
    double = load()
    shutil.rmtree(tmp_path / "__pycache__")
    (tmp_path / "__pycache__").touch()
    assert not came_from_cache(double)
