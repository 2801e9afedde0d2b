"""A decision in the user's terms, and the functions that solve it.

These names are public, and every module inside may change.
"""

from coreband.model.advice import (
    Advice,
    Agenda,
    BudgetLevel,
    CostFits,
    Explanation,
    Robustness,
    ZeroCheck,
    advise,
    check_robustness,
    check_zero,
    compare_cost_fits,
    draw_agenda,
    explain,
    sweep,
)
from coreband.model.auditing import Audit, audit
from coreband.model.auditing.value_for_money import ValueForMoney, value_for_money
from coreband.model.changes import Change, apply_changes, changes_between, parse_changes
from coreband.model.files import parse_model, read_model, save_model
from coreband.model.formulation import WeightRange
from coreband.model.group.compromise import Compromise, find_compromise
from coreband.model.progress import progress_bar
from coreband.model.schema.model import Model
from coreband.model.solution.assessment import Assessment, assess
from coreband.model.solution.grouping import Grouping, group_by
from coreband.model.solution.measures import PortfolioMeasures, measure
from coreband.model.solution.results import Result, Solution
from coreband.model.solution.solver import solve, weight_ranges
from coreband.rpm.api import Progress, warm_up

__all__ = [
    "Advice",
    "Agenda",
    "Assessment",
    "Audit",
    "BudgetLevel",
    "Change",
    "Compromise",
    "CostFits",
    "Explanation",
    "Grouping",
    "Model",
    "PortfolioMeasures",
    "Progress",
    "Result",
    "Robustness",
    "Solution",
    "ValueForMoney",
    "WeightRange",
    "ZeroCheck",
    "advise",
    "apply_changes",
    "assess",
    "audit",
    "changes_between",
    "check_robustness",
    "check_zero",
    "compare_cost_fits",
    "draw_agenda",
    "explain",
    "find_compromise",
    "group_by",
    "measure",
    "parse_changes",
    "parse_model",
    "progress_bar",
    "read_model",
    "save_model",
    "solve",
    "sweep",
    "value_for_money",
    "warm_up",
    "weight_ranges",
]
