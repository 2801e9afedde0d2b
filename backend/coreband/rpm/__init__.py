"""Robust Portfolio Modeling on arrays: weights, dominance, search and decision rules.

`non_dominated_portfolios` is public. The modules of this package may change.

Theorems, lemmas, steps and equations are numbered as in J. Liesiö, P. Mild and A. Salo,
"Preference programming for robust portfolio modeling and project selection", European Journal of
Operational Research 181 (2007), 1488-1505.

Read `problem` first, then `dominance`, which defines the symbols M, H, Δ and τ, and then `solve`.
All modules use these words in one sense:

    project     A 0-1 variable. The model layer also makes them of options, starts and synergies.
    row         A linear constraint: a row of `usage @ x <= limits`. Its room is what it has left.
    free        A project that is forced neither in nor out.
    scenario    Allowed weights and scores, held as the value that they give each project.
    rival       A portfolio with which the one at hand is compared.
    lead        The value of one portfolio less that of another.
    worth       As a name: the mid value of a project or portfolio at the central weights.
    reference   A known feasible portfolio, which serves to show that others are dominated.
    witness     A portfolio that is proven non-dominated.
    price       A Lagrange multiplier of a row. `prices` defines it, and the reduced profits.
    oracle      The branch and bound of `estimate.oracle`, which finds one portfolio at a time.
    work        A count of multiplications, roughly. It limits a search that cannot see the clock.
    effort      The time, memory and threads that a caller allows, and its way to cancel.
"""

from coreband.rpm.api import non_dominated_portfolios

__all__ = ["non_dominated_portfolios"]
