"""What each listed portfolio is worth, costs and risks."""

from dataclasses import dataclass

import numpy as np

from coreband.model.formulation import Packed
from coreband.model.schema.fields import COST_DECIMALS
from coreband.model.solution.results import Solution
from coreband.rpm import api as rpm

_BITS_OF_BYTES = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0).view(np.bool_)


@dataclass(frozen=True)
class PortfolioMeasures:
    """A row for each portfolio of a solution."""

    value_low: rpm.Floats
    value_high: rpm.Floats
    regret: rpm.Floats
    """Against the listed portfolios: in an estimate, the true regret may be greater."""
    costs: rpm.Floats
    """What it takes from each budget."""
    costs_low: rpm.Floats
    costs_high: rpm.Floats
    totals_low: rpm.Floats
    """By criterion, in its own units."""
    totals_high: rpm.Floats


def measure(solution: Solution) -> PortfolioMeasures:
    return PortfolioMeasures(**worth(solution), **totals(solution))


def worth(solution: Solution) -> dict[str, rpm.Floats]:
    """The measures that depend on the weights."""
    problem = solution.formulation.problem
    bits = solution.formulation.items.unpack(solution.portfolios)
    regrets = rpm.greatest_regrets(problem, bits, rpm.Effort(threads=rpm.usable_cores()))
    return {
        "value_low": rpm.lowest_values(problem, bits),
        "value_high": rpm.highest_values(problem, bits),
        "regret": np.where(regrets > problem.tolerance, regrets, 0.0),
    }


def totals(solution: Solution) -> dict[str, rpm.Floats]:
    """The measures that are plain sums. They need no kernel, so a web process can add them up."""
    items = solution.formulation.items
    rows = rpm.to_bytes(items.unpack(solution.portfolios), len(items))
    costs = dict(zip(("costs", "costs_low", "costs_high"), items.costs, strict=True))
    return {
        **{name: _sums(rows, each).round(COST_DECIMALS + 1) for name, each in costs.items()},
        "totals_low": _sums(rows, items.scores[..., 0]),
        "totals_high": _sums(rows, items.scores[..., 1]),
    }


def _sums(rows: Packed, amounts: rpm.Floats) -> rpm.Floats:
    """Each portfolio's sum of its items' amounts, eight items at a time from a table of 256."""
    sums = np.zeros((len(rows), amounts.shape[1]))
    for byte, column in enumerate(rows.T):
        table = np.zeros((256, amounts.shape[1]))
        for held, amount in zip(_BITS_OF_BYTES, amounts[8 * byte : 8 * byte + 8], strict=False):
            table[held] += amount
        sums += table.take(column, axis=0)
    return sums
