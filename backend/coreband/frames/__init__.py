"""Data frames in and out. These names are public, and pandas and Polars are both optional."""

from coreband.frames.reading import read_frame
from coreband.frames.results import grouping_frame, portfolio_frame, result_frame, sweep_frame

__all__ = ["grouping_frame", "portfolio_frame", "read_frame", "result_frame", "sweep_frame"]
