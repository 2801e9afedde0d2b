"""What the engine says about a problem."""

from typing import Literal, NamedTuple

from coreband.rpm.arrays import Bits, Flags, Integers

Strategy = Literal["auto", "exact", "estimate"]


class Pick(NamedTuple):
    """The portfolio that a decision rule recommends."""

    portfolio: Bits
    score: float
    """Its least value (maximin), or its greatest regret (minimax regret)."""
    gap: float
    """How much better another portfolio might score. 0 when proven."""


class Outcome(NamedTuple):
    method: Literal["dp", "filter", "estimate"]
    portfolios: Bits
    """All the non-dominated portfolios, unless this is an estimate; best mid value first."""
    holders: Integers
    """For each project, how many of the portfolios hold it."""
    proven: Flags
    """For each project, whether its status is certain."""
    maximin: Pick
    minimax_regret: Pick
