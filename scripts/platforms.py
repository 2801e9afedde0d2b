"""What `./run` does differently from one system to another. Python 3.9 must be able to run it."""

from __future__ import annotations

import errno
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

VERSIONS = ("3.14", "3.13", "3.12", "3.11")
"""Those for which every package in constraints.txt has a wheel."""

_DESCRIBE = (
    "import platform, sys, sysconfig;"
    "print('%d.%d' % sys.version_info[:2], sys.platform,"
    " sysconfig.get_platform() if sys.platform == 'win32' else platform.machine())"
)


class Python(NamedTuple):
    version: str
    system: str
    processor: str

    def obstacle(self) -> str | None:
        """Why the pinned packages cannot be installed for it, and what to do."""
        if (self.system, self.processor) == ("darwin", "x86_64"):
            return (
                "This Python is for Intel Macs, for which Numba, the engine's compiler, has no "
                "package. On Apple silicon, install a Python for arm64. On an Intel Mac, use "
                "Docker: see docs/deploying.md."
            )
        if self.system == "win32" and self.processor != "win-amd64":
            return "On Windows, Coreband needs the 64-bit Python for Intel and AMD (x64)."
        if self.version not in VERSIONS:
            return (
                f"This is Python {self.version}, and the packages that Coreband pins are for "
                f"{VERSIONS[-1]} to {VERSIONS[0]}. Install one of those beside it, and run the "
                "same command again."
            )
        return None


def find_python() -> list[str]:
    """The command of a supported Python: this one, or else the newest that is installed."""
    for command in _candidates():
        if is_supported(command):
            return command
    this = _described([sys.executable])
    sys.exit(this.obstacle() if this else f"{sys.executable} cannot be started.")


def is_supported(command: list[str]) -> bool:
    python = _described(command)
    return python is not None and python.obstacle() is None


def _candidates() -> Iterator[list[str]]:
    yield [sys.executable]
    for version in VERSIONS:
        yield ["py", f"-{version}"] if sys.platform == "win32" else [f"python{version}"]


def _described(command: list[str]) -> Python | None:
    try:
        asked = [*command, "-I", "-c", _DESCRIBE]
        said = subprocess.check_output(asked, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        return None
    return Python(*said.decode().split()[-3:])


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Waits until no other process holds this file, which stays readable."""
    with path.open("rb") as file:
        if sys.platform == "win32":
            import msvcrt

            file.seek(2**30)  # Nobody can read a locked byte, so it is one past the end.
            while True:
                try:
                    msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
                    break
                except OSError as error:
                    if error.errno != errno.EDEADLOCK:  # It gives up after ten seconds.
                        raise
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield
