"""Installs Coreband in a new environment with no Node on the path, and has it solve the demo.

python -m scripts.check_install         from a wheel built of this checkout's files
python -m scripts.check_install --git   with `pip install git+file://…`, of the last commit

With --keep-kernels, the checkout gets the kernels that the installation has compiled.
"""

import argparse
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

from coreband.model.demo import LATER_PHASES
from tests.support import ROOT
from tests.support.coreband import Server, environment
from tests.support.processes import wait_until
from tests.support.sessions import Workshop

SOURCES = ("alembic", "backend", "frontend", "scripts")
NOT_SOURCES = shutil.ignore_patterns("node_modules", "static", "__pycache__")


class Installation:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.programs = folder / "venv" / "bin"
        self._run(sys.executable, "-m", "venv", "--without-pip", self.programs.parent)
        for name in ("sh", "git"):
            (self.programs / name).symlink_to(shutil.which(name) or f"/bin/{name}")

    def environment(self, **settings: str) -> dict[str, str]:
        variables = environment(**settings) | {"PATH": str(self.programs)}
        for name in ("PYTHONPATH", "NUMBA_CACHE_DIR", "VIRTUAL_ENV"):
            variables.pop(name, None)
        return variables

    def build_wheel(self) -> Path:
        """From a copy, so that nothing built earlier in the checkout can get into it."""
        source = self.folder / "source"
        for name in SOURCES:
            shutil.copytree(ROOT / name, source / name, ignore=NOT_SOURCES)
        for file in [*ROOT.glob("*.toml"), *ROOT.glob("*.md"), ROOT / ".gitignore"]:
            shutil.copy(file, source)
        self._pip("wheel", "--no-deps", source)
        shutil.rmtree(source)
        return next(self.folder.glob("coreband-*.whl"))

    def install(self, requirement: str | Path) -> None:
        self._pip("install", "--no-compile", "--constraint", ROOT / "constraints.txt", requirement)

    def give_kernels_to(self, sources: Path) -> None:
        """Numba tells by a source file's content whether they are still good."""
        (packages,) = self.programs.parent.glob("lib/*/site-packages")
        for file in packages.glob("coreband/**/*.nb[ci]"):
            copy = sources / file.relative_to(packages)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)

    def _pip(self, *arguments: str | Path) -> None:
        quietly = ["--quiet", "--disable-pip-version-check"]
        python = self.programs / "python"
        self._run(sys.executable, "-m", "pip", "--python", python, *quietly, *arguments)

    def _run(self, *command: str | Path) -> None:
        subprocess.run(command, cwd=self.folder, env=self.environment(), check=True)


class InstalledServer(Server):
    def __init__(self, installation: Installation) -> None:
        super().__init__("--demo")
        self.installation = installation

    def command(self) -> list[str | Path]:
        return [self.installation.programs / "coreband", *super().command()[1:]]

    def options(self) -> dict[str, object]:
        return {"env": self.installation.environment(**self.settings)}


def check_pages(url: str) -> None:
    with httpx.Client(base_url=url, timeout=60, trust_env=False) as browser:
        for path in ("/", "/join", "/docs"):
            page = browser.get(path).raise_for_status().text
            files = re.findall(r'(?:src|href)="(/[^"]*assets/[^"]+)"', page)
            if not files:
                sys.exit(f"The page {path} loads no script.")
            for file in files:
                browser.get(file).raise_for_status()


def check_demo(api: httpx.Client) -> None:
    (session,) = api.get("/sessions").raise_for_status().json()
    demo = Workshop(api, session["id"])
    for number in range(1, len(LATER_PHASES) + 2):
        wait_until(lambda: demo.get(f"/phases/{number}").is_success, "the next phase")  # noqa: B023
        result = demo.done(number)["result"]
        if not result["exact"]:
            sys.exit(f"Phase {number} of the demo is only an estimate.")
        print(f"Phase {number}: {result['portfolio_count']} portfolios")
    demo.get("/report").raise_for_status()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--git", action="store_true")
    parser.add_argument("--keep-kernels", action="store_true")
    options = parser.parse_args()
    started = time.monotonic()
    with TemporaryDirectory(prefix="coreband-install-") as folder:
        installation = Installation(Path(folder))
        installation.install(f"git+{ROOT.as_uri()}" if options.git else installation.build_wheel())
        print(f"Installed after {time.monotonic() - started:.0f} s", flush=True)
        with InstalledServer(installation) as server, server.client() as api:
            check_pages(server.url)
            check_demo(api)
        if options.keep_kernels:
            installation.give_kernels_to(ROOT / "backend")
    print(f"The installation works ({time.monotonic() - started:.0f} s).")


if __name__ == "__main__":
    main()
