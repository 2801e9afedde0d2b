"""The part of `rpm.api` that needs the compiled kernels. Importing it loads Numba."""

from coreband.rpm.advice.agenda.drawing import draw_up
from coreband.rpm.advice.agenda.settling import FeasibleSet
from coreband.rpm.advice.appraisal import appraise, mid_value
from coreband.rpm.advice.compromise import ViewComparison
from coreband.rpm.advice.exchanges import exchanges
from coreband.rpm.advice.forcing import (
    Sacrifice,
    find_witness,
    first_witness,
    forced_portfolios,
    rises_needed,
    sacrifice_of,
)
from coreband.rpm.advice.justification import Justifier, ReferenceWeights, Shortfall
from coreband.rpm.advice.support import Scenario, supporting_scenario
from coreband.rpm.compiled.bits import holders, totals_of
from coreband.rpm.robustness import (
    dominance_gap,
    greatest_regrets,
    highest_values,
    least_leads,
    lowest_values,
)
from coreband.rpm.solve import filtered, solve

__all__ = [
    "FeasibleSet",
    "Justifier",
    "ReferenceWeights",
    "Sacrifice",
    "Scenario",
    "Shortfall",
    "ViewComparison",
    "appraise",
    "dominance_gap",
    "draw_up",
    "exchanges",
    "filtered",
    "find_witness",
    "first_witness",
    "forced_portfolios",
    "greatest_regrets",
    "highest_values",
    "holders",
    "least_leads",
    "lowest_values",
    "mid_value",
    "rises_needed",
    "sacrifice_of",
    "solve",
    "supporting_scenario",
    "totals_of",
]
