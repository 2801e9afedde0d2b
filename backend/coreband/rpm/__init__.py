"""Robust Portfolio Modeling on arrays: weights, dominance, search and decision rules.

`non_dominated_portfolios` is public. The modules of this package may change.

Theorems, lemmas, steps and equations are numbered as in J. Liesiö, P. Mild and A. Salo,
"Preference programming for robust portfolio modeling and project selection", European Journal of
Operational Research 181 (2007), 1488-1505. `dominance` defines the symbols that all modules share.
"""

from coreband.rpm.api import non_dominated_portfolios

__all__ = ["non_dominated_portfolios"]
