"""Prints figures beside their targets, and ends a benchmark as `./run bench` promises."""

import sys
from typing import NoReturn


class Scorecard:
    def __init__(self) -> None:
        self._missed: list[str] = []
        self.last_figure = ""

    def section(self, title: str) -> None:
        print(f"\n{title}", flush=True)

    def note(self, name: str, text: str) -> None:
        print(f"  {name:<46} {text}", flush=True)

    def at_most(self, name: str, figure: float, target: float, unit: str = "") -> None:
        self.require(
            name, figure <= target, f"{figure:.3g}{unit} (target: at most {target:g}{unit})"
        )

    def at_least(self, name: str, figure: float, target: float, unit: str = "") -> None:
        self.require(
            name, figure >= target, f"{figure:.3g}{unit} (target: at least {target:g}{unit})"
        )

    def require(self, name: str, holds: bool, text: str) -> None:
        self.last_figure = f"{name}: {text}"
        self.note(name, text if holds else f"{text}  MISSED")
        if not holds:
            self._missed.append(name)

    def finish(self, headline: str) -> NoReturn:
        print(f"\nMissed: {'; '.join(self._missed)}" if self._missed else "\nNo target was missed.")
        print(headline)
        sys.exit(1 if self._missed else 0)
