"""A decision in the user's terms, and the functions that solve it.

These names and `coreband.errors` are the public library. Every other module may change.
"""

from coreband.model.assessment import Assessment, assess
from coreband.model.changes import Change, apply_changes, changes_between
from coreband.model.decision import Model
from coreband.model.measures import PortfolioMeasures, measure
from coreband.model.reading import parse_changes, parse_model, read_model
from coreband.model.results import Result, Solution
from coreband.model.solving import Progress, solve, warm_up, weight_ranges

__all__ = [
    "Assessment",
    "Change",
    "Model",
    "PortfolioMeasures",
    "Progress",
    "Result",
    "Solution",
    "apply_changes",
    "assess",
    "changes_between",
    "measure",
    "parse_changes",
    "parse_model",
    "read_model",
    "solve",
    "warm_up",
    "weight_ranges",
]
