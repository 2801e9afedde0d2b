"""Answers to what a room asks next: what to ask, why not my project, and what if."""

from coreband.model.advice.agenda import Agenda, draw_agenda
from coreband.model.advice.explanations import explain
from coreband.model.advice.next_questions import Advice, advise
from coreband.model.advice.robustness import Robustness, check_robustness
from coreband.model.advice.schemas import Explanation
from coreband.model.advice.variants import BudgetLevel, CostFits, compare_cost_fits, sweep
from coreband.model.advice.zero import ZeroCheck, check_zero

__all__ = [
    "Advice",
    "Agenda",
    "BudgetLevel",
    "CostFits",
    "Explanation",
    "Robustness",
    "ZeroCheck",
    "advise",
    "check_robustness",
    "check_zero",
    "compare_cost_fits",
    "draw_agenda",
    "explain",
    "sweep",
]
