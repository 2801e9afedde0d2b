"""Robust Portfolio Modeling on arrays: weights, dominance, search and decision rules.

`non_dominated_portfolios` is public. The modules of this package may change.
"""

from coreband.rpm.api import non_dominated_portfolios

__all__ = ["non_dominated_portfolios"]
