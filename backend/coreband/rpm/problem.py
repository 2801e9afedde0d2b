"""A portfolio problem as arrays, and the result of solving one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from coreband.caching import cached_property
from coreband.rpm.arrays import Bits, Flags, Floats, Integers, to_bits
from coreband.rpm.pots import Pots, PotSet

RELATIVE_TOLERANCE = 1e-13
FREE = -1
"""In `Problem.forced`: the project is forced neither in nor out."""
MOST_HALL_ROWS = 48
"""How many of the pots' conditions (see `pots`) are written out as rows before a search."""
LARGEST_USAGE = 2**61
"""What a row of `usage` may add up to, in absolute values, with no sum of rows overflowing."""
Strategy = Literal["auto", "exact", "estimate"]


@dataclass(frozen=True, eq=False)
class Problem:
    """Choose x in {0, 1} for each project, with `usage @ x <= limits`.

    The value of x is `x @ values @ w`, for unknown values between `low` and `high` and an
    unknown w in the convex hull of `weights`.
    """

    low: Floats
    """The least value of each project (row) on each criterion (column)."""
    high: Floats
    weights: Floats
    """The extreme points of the weight set, one a row."""
    usage: Integers
    """A row for each budget or rule, a column for each project. Any sign."""
    limits: Integers
    forced: Integers
    """For each project 1 (in), 0 (out) or FREE."""
    pots: Pots | None = None
    """If given, some rows are classes of spending, which these pots must be able to pay."""
    groups: Integers | None = None
    """For each project, the first of its group: the options and starts of one proposal."""
    auxiliary: Flags | None = None
    """Projects that are worth nothing. Portfolios that differ only in them are listed once."""

    @property
    def size(self) -> int:
        """How many projects there are."""
        return len(self.low)

    @cached_property
    def mid(self) -> Floats:
        return (self.low + self.high) / 2

    @cached_property
    def half(self) -> Floats:
        """Half the width of each range of values."""
        return (self.high - self.low) / 2

    @cached_property
    def centre(self) -> Floats:
        """Weights in the relative interior of the weight set."""
        centre: Floats = self.weights.mean(axis=0)
        return centre

    @cached_property
    def magnitude(self) -> Floats:
        """For each criterion, a bound on the size of any portfolio's total."""
        magnitude: Floats = np.maximum(np.abs(self.low), np.abs(self.high)).sum(axis=0)
        return magnitude

    @cached_property
    def tolerance(self) -> float:
        """The τ of `dominance`: portfolio values closer than this are equal."""
        return RELATIVE_TOLERANCE * float((self.weights @ self.magnitude).max())

    @property
    def clear_lead(self) -> float:
        """1000τ. A proof that needs a strict lead demands this much, to be safe from rounding."""
        return 1e3 * self.tolerance

    @property
    def group_of(self) -> Integers:
        """As `groups`. Where those are not given, each project is a group of its own."""
        return np.arange(self.size) if self.groups is None else self.groups

    def scores_favouring(self, portfolio: Flags) -> Floats:
        """The highest values for the portfolio's projects, and the lowest for all others."""
        return np.where(portfolio[:, None], self.high, self.low)

    def scores_against(self, portfolio: Flags) -> Floats:
        """The lowest values for the portfolio's projects, and the highest for all others."""
        return np.where(portfolio[:, None], self.low, self.high)

    @cached_property
    def live_weights(self) -> Floats:
        """The extreme points, less those at which every project is worth exactly nothing."""
        return self.weights[self.weights @ self.magnitude > 0]

    @cached_property
    def free(self) -> Integers:
        return np.flatnonzero(self.forced == FREE)

    @cached_property
    def room(self) -> Integers:
        """What each row has left once the projects that are forced in have taken theirs."""
        room: Integers = self.limits - self.usage[:, self.forced == 1].sum(axis=1)
        return room

    @cached_property
    def row_scales(self) -> Floats:
        """Factors that bring each row's largest entry to 1."""
        scales: Floats = 1 / np.abs(self.usage[:, self.free]).max(axis=1, initial=1)
        return scales

    @cached_property
    def scaled_rows(self) -> tuple[Floats, Floats]:
        """The free projects' usage, and the room, times `row_scales`."""
        matrix = np.ascontiguousarray(self.usage[:, self.free] * self.row_scales[:, None])
        return matrix, self.room * self.row_scales

    @cached_property
    def classes(self) -> Flags:
        """Which rows are classes of spending (see `pots`)."""
        return self.pots.classes if self.pots else np.zeros(len(self.limits), np.bool_)

    @cached_property
    def essential(self) -> Flags:
        """The projects that tell portfolios apart."""
        return np.ones(self.size, np.bool_) if self.auxiliary is None else ~self.auxiliary

    def identities(self, portfolios: Bits) -> Bits:
        """The portfolios without their auxiliary projects."""
        if self.auxiliary is None:
            return portfolios
        return np.asarray(portfolios & to_bits(self.essential[None]))

    def agrees(self, portfolios: Flags) -> Flags:
        """Which portfolios have every forced project the way it is forced."""
        agreement: Flags = ((self.forced == FREE) | (portfolios == self.forced)).all(axis=-1)
        return agreement

    def forcing(self, projects: Integers | int, chosen: Flags | bool) -> Self:
        """The same problem, with these projects forced in where `chosen` and otherwise out."""
        forced = self.forced.copy()
        forced[projects] = chosen
        return replace(self, forced=forced)

    def narrowed(self, projects: Integers, chosen: Flags) -> Self:
        """As `forcing`, followed by `tightened`.

        The caller knows that some feasible portfolio has the projects that way.
        """
        forced = self.forcing(projects, chosen)
        return forced.tightened() or forced

    def with_rows(self, rows: Flags | Integers) -> Self:
        """The same problem with only these rows, in this order."""
        pots = self.pots._replace(payers=self.pots.payers[rows]) if self.pots else None
        return replace(self, usage=self.usage[rows], limits=self.limits[rows], pots=pots)

    def with_hall_rows(self, sets: Sequence[PotSet]) -> Self:
        """Adds a row for each set of pots. That tightens the relaxation, and loses no portfolio."""
        if not self.pots or not sets:
            return self
        usage, limits = self.pots.hall_rows(self.usage[self.classes], sets)
        payers = np.pad(self.pots.payers, ((0, len(sets)), (0, 0)))
        return replace(
            self,
            usage=np.vstack([self.usage, usage]),
            limits=np.append(self.limits, limits),
            pots=self.pots._replace(payers=payers),
        )

    def with_few_pots_as_rows(self) -> Self:
        """Where the Hall rows are few, they take the place of the pots."""
        if not self.pots or (sets := self.pots.hall_sets(MOST_HALL_ROWS)) is None:
            return self
        whole = self.with_hall_rows(sets)
        return replace(whole.with_rows(~whole.classes), pots=None)

    def tightened(self) -> Self | None:
        """Force what single rows force, and drop the rows that can no longer bind.

        The feasible portfolios stay the same. None means that there plainly are none.
        """
        problem = self
        while True:
            usage = problem.usage[:, problem.free]
            spare = problem.room - np.minimum(usage, 0).sum(axis=1)
            if (spare < 0).any():
                return None
            # `spare` is a row's room at its least use. A larger entry decides its project.
            rows, columns = np.nonzero(np.abs(usage) > spare[:, None])
            if not len(rows):
                can_bind = np.maximum(usage, 0).sum(axis=1) > problem.room
                return problem.with_rows(can_bind | problem.classes)
            problem = problem.forcing(problem.free[columns], usage[rows, columns] < 0)

    def has_information_of(self, other: "Problem") -> bool:
        """Whether the scores and the weights are the same."""
        pairs = (self.low, other.low), (self.high, other.high), (self.weights, other.weights)
        return all(np.array_equal(*pair) for pair in pairs)

    def narrows_scores(self, wider: "Problem") -> bool:
        """Theorem 2's conditions on all but the weights.

        The rows are the same, and each range lies in the wider one and meets its inside.
        """
        same_rows = all(map(np.array_equal, self._feasible_set(), wider._feasible_set()))
        if self.low.shape != wider.low.shape or not same_rows:
            return False
        within = (self.low >= wider.low) & (self.high <= wider.high)
        unchanged = (self.low == wider.low) & (self.high == wider.high)
        reach = np.minimum(self.high - wider.low, wider.high - self.low)
        # A range within rounding of an end of the wider one counts as lying on that end.
        return bool((unchanged | (within & (reach > wider.clear_lead))).all())

    def _feasible_set(self) -> list[Any]:
        """The arrays that say which portfolios are feasible, and which are distinct."""
        return [self.usage, self.limits, self.forced, self.auxiliary, *(self.pots or (None, None))]


class Recommendation(NamedTuple):
    """The portfolio that a decision rule recommends."""

    portfolio: Bits
    score: float
    """Its least value (maximin), or its greatest regret (minimax regret)."""
    gap: float
    """How much better another portfolio might score. 0 when proven."""


class SolveResult(NamedTuple):
    method: Literal["dp", "filter", "estimate"]
    portfolios: Bits
    """All the non-dominated portfolios, unless this is an estimate; best mid value first."""
    holders: Integers
    """For each project, how many of the portfolios hold it."""
    proven: Flags
    """For each project, whether its status is certain."""
    maximin: Recommendation
    minimax_regret: Recommendation
    too_early: bool = False
    """An estimate that has yet to look for the likeliest counterexamples to its statuses."""

    @property
    def settled(self) -> Flags:
        """The projects that are proven core or exterior."""
        return self.proven & np.isin(self.holders, [0, len(self.portfolios)])


class Earlier(NamedTuple):
    """The result of a problem that the one at hand narrows, as Theorem 2 requires."""

    result: SolveResult
    same: bool
    """The two problems are the same."""
