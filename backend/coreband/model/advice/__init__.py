"""Answers to what a room asks next: what to ask, why not my project, and what if."""

from coreband.model.advice.explanations import explain
from coreband.model.advice.next_questions import Advice, advise
from coreband.model.advice.schemas import Explanation
from coreband.model.advice.variants import BudgetLevel, CostFits, compare_cost_fits, sweep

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
