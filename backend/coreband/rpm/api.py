"""All that the layers above may use of the engine, as `from coreband.rpm import api as rpm`.

The names of `computations` are loaded on first use, so that a web process does without Numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from coreband.rpm.arrays import (
    Bits,
    Flags,
    Floats,
    Integers,
    from_bytes,
    to_bits,
    to_bytes,
    to_flags,
)
from coreband.rpm.conflicts import UnsatisfiableError, smallest_conflict
from coreband.rpm.effort import DEFAULT_MEMORY, Effort, OutOfTimeError, Progress, usable_cores
from coreband.rpm.feasibility import ALWAYS, InfeasibleError, conflicting_rules, least_excess
from coreband.rpm.outcome import Outcome, Strategy
from coreband.rpm.problem import FREE, LARGEST_USAGE, Problem
from coreband.rpm.starting import start, warm_up
from coreband.rpm.weights.hull import all_within
from coreband.rpm.weights.polytope import Inequality, Polytope, at_least
from coreband.rpm.weights.weight_set import WeightSet, weight_set

if TYPE_CHECKING:
    from coreband.rpm.computations import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name.startswith("__"):  # The import system asks every module for `__path__`.
            raise AttributeError(name)
        return getattr(import_module("coreband.rpm.computations"), name)
