"""Puts the built app and the migrations into a wheel."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AppAndMigrations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # A checkout has its migrations in place, and `./run` builds its app.
        subprocess.run([sys.executable, Path(self.root, "scripts", "frontend.py")], check=True)
        build_data["force_include"]["alembic"] = "coreband/migrations"
