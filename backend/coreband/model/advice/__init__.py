"""Answers to what a room asks next: what to ask, why not my project, and what if."""

from coreband.model.advice.asking import Advice, advise
from coreband.model.advice.cost_fits import CostFits, compare_cost_fits
from coreband.model.advice.explaining import explain
from coreband.model.advice.explanations import Explanation
from coreband.model.advice.sweeping import BudgetLevel, sweep

__all__ = [
    "Advice",
    "BudgetLevel",
    "CostFits",
    "Explanation",
    "advise",
    "compare_cost_fits",
    "explain",
    "sweep",
]
