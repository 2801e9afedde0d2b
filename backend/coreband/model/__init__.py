"""A decision in the user's terms, and the functions that solve it.

These names and `coreband.errors` are the public library. Every other module may change.
"""

from coreband.model.advice import (
    Advice,
    BudgetLevel,
    CostFits,
    Explanation,
    advise,
    compare_cost_fits,
    explain,
    sweep,
)
from coreband.model.assessment import Assessment, assess
from coreband.model.changes import Change, apply_changes, changes_between
from coreband.model.decision import Model
from coreband.model.measures import PortfolioMeasures, measure
from coreband.model.reading import parse_changes, parse_model, read_model
from coreband.model.results import Result, Solution, WeightRange
from coreband.model.solving import Progress, solve, warm_up, weight_ranges

__all__ = [
    "Advice",
    "Assessment",
    "BudgetLevel",
    "Change",
    "CostFits",
    "Explanation",
    "Model",
    "PortfolioMeasures",
    "Progress",
    "Result",
    "Solution",
    "WeightRange",
    "advise",
    "apply_changes",
    "assess",
    "changes_between",
    "compare_cost_fits",
    "explain",
    "measure",
    "parse_changes",
    "parse_model",
    "read_model",
    "solve",
    "sweep",
    "warm_up",
    "weight_ranges",
]
