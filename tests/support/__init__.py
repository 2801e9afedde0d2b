"""What many tests share: real programs to start, and small models to build on."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
