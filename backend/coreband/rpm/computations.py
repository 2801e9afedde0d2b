"""The part of `rpm.api` that needs the compiled kernels. Importing it loads Numba."""

from coreband.rpm.advice.doubt import doubt
from coreband.rpm.advice.favour import Scenario, favouring
from coreband.rpm.advice.forcing import (
    Sacrifice,
    confirmed,
    forced_portfolios,
    rises_needed,
    sacrifice_of,
    witness,
)
from coreband.rpm.appraisal import appraise
from coreband.rpm.compiled.bits import holders, totals_of
from coreband.rpm.listing import filtered
from coreband.rpm.robustness import greatest_regrets, highest_values, least_leads, lowest_values
from coreband.rpm.solving import solve

__all__ = [
    "Sacrifice",
    "Scenario",
    "appraise",
    "confirmed",
    "doubt",
    "favouring",
    "filtered",
    "forced_portfolios",
    "greatest_regrets",
    "highest_values",
    "holders",
    "least_leads",
    "lowest_values",
    "rises_needed",
    "sacrifice_of",
    "solve",
    "totals_of",
    "witness",
]
