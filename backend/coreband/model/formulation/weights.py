"""From weight statements in the user's terms to the weight set."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial

import numpy as np
from pydantic import BaseModel

from coreband.caching import cached_property
from coreband.errors import ConflictError, Culprit
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.kinds import ONE, ZERO, Catalog
from coreband.model.schema.model import Model
from coreband.model.schema.objectives import Objective
from coreband.model.schema.statements import (
    AnyOfStatement,
    FloorStatement,
    NearStatement,
    RangeStatement,
    Statement,
    View,
    views_of,
)
from coreband.model.wording import format_number
from coreband.rpm import api as rpm

_NO_WEIGHT = 1e-9
_SOME_WEIGHT = 1e-6

Inequalities = tuple[rpm.Inequality, ...]


class WeightRange(BaseModel):
    """The weights that the statements leave open to one criterion or objective."""

    criterion: str
    min: float
    max: float


class WeightInformation:
    """Statements about the weights of some criteria, and the weight set that they leave.

    The set can take seconds to find. It is found on first use and kept, so pass this object on.
    """

    def __init__(
        self,
        criteria: Sequence[Criterion],
        statements: Sequence[Statement] = (),
        objectives: Sequence[Objective] = (),
    ) -> None:
        self.criteria, self.statements = list(criteria), list(statements)
        self.objectives = list(objectives)
        self.catalog = catalog = Catalog(criteria, objectives=objectives)
        places = {key: place for place, key in enumerate(catalog.criteria)}
        self._columns = {
            key: [places[each] for each in catalog.tree.criteria_of(key)] for key in catalog.weighed
        }
        """The criteria whose weights add up to each criterion's or objective's."""

    @staticmethod
    def of(model: Model) -> "WeightInformation":
        return WeightInformation(model.criteria, model.weights, model.objectives)

    def with_statements(self, statements: Sequence[Statement]) -> "WeightInformation":
        """These statements in place of its own."""
        return WeightInformation(self.criteria, statements, self.objectives)

    def sharing_with(self, other: "WeightInformation") -> "WeightInformation":
        """`other`, with all that it has worked out, if it says the same; otherwise this one."""
        same = all(
            getattr(self, part) == getattr(other, part)
            for part in ("criteria", "statements", "objectives")
        )
        return other if same else self

    @cached_property
    def weight_set(self) -> rpm.WeightSet:
        """Raises ConflictError, with a smallest set of statements that contradict each other."""
        try:
            return rpm.weight_set(len(self.criteria), self._stated)
        except rpm.UnsatisfiableError as conflict:
            raise self._conflict(conflict.positions) from None

    def contradiction(self) -> list[Culprit]:
        """A smallest set of statements that cannot all hold, if any. It needs no extreme points."""
        can_hold = partial(rpm.can_hold, rpm.Regions(len(self.criteria)), self._stated)
        if can_hold(range(len(self.statements))):
            return []
        return list(map(self._culprit, rpm.smallest_conflict(len(self.statements), can_hold)))

    @property
    def points(self) -> rpm.Floats:
        """The extreme points of the weight set, one a row."""
        return self.weight_set.points

    def find_points(self, effort: rpm.Effort) -> rpm.Floats:
        """`points`, unless the effort is cancelled or runs out of time while they are found.

        Work that can be cancelled calls this first, since any later use of them cannot be stopped.
        """
        with effort.applied():
            return self.points

    def weights_of(self, key: str, points: rpm.Floats) -> rpm.Floats:
        """A criterion's or an objective's weight at each of the points."""
        return np.asarray(points[:, self._columns[key]].sum(axis=1))

    def ranges(self) -> list[WeightRange]:
        """The least and the most that each criterion can weigh."""
        return list(map(self._range, self.catalog.criteria))

    def objective_ranges(self) -> list[WeightRange]:
        return list(map(self._range, self.catalog.objectives))

    def narrows(self, wider: "WeightInformation") -> bool:
        """Whether the set lies within the wider one and meets its relative interior."""
        return self.weight_set.narrows(wider.weight_set)

    def inequalities(self, view: View) -> Inequalities:
        rpm.checkpoint()
        return tuple(
            rpm.at_least(len(self.criteria), self._negated_by_column(terms), -bound)
            for statement in view
            for terms, bound in statement.constraints(self.catalog)
        )

    def pieces_of(self, view: View, regions: rpm.Regions) -> list[rpm.Polytope]:
        """What the statements leave of a view: nothing, where they exclude it."""
        ways = rpm.choices(regions, [*self._stated, [self.inequalities(view)]])
        return [piece for _, inequalities in ways if (piece := regions.of(inequalities))]

    def admits(self, view: View) -> bool:
        """Whether any weights fit both. That needs no extreme points, so no view is too wide."""
        stated = [*self._stated, [self.inequalities(view)]]
        return rpm.can_hold(rpm.Regions(len(self.criteria)), stated, range(len(stated)))

    @property
    def excluded_views(self) -> int:
        """How many views of the any_of statements the other statements rule out."""
        return self.weight_set.excluded_views

    def weightless(self) -> list[str]:
        """The criteria that are left no weight at all, though no statement switches them off."""
        ranges = (each for each in self.statements if isinstance(each, RangeStatement))
        keys = [each.criterion for each in ranges if each.max == 0]
        nears = (each for each in self.statements if isinstance(each, NearStatement))
        keys += [key for each in nears for key, weight in each.weights.items() if not weight]
        switched_off = {each for key in keys for each in self.catalog.tree.criteria_of(key)}
        return [
            each.criterion
            for each in self.ranges()
            if each.max <= _NO_WEIGHT and each.criterion not in switched_off
        ]

    @cached_property
    def opposed(self) -> list[Culprit]:
        """A smallest set of statements that leaves a criterion no weight, if it takes several.

        "A is worth twice B" and "B is worth twice A" both hold where neither has any weight.
        """
        for criterion in self.weightless():
            some_weight = RangeStatement(kind="range", criterion=criterion, min=2 * _NO_WEIGHT)
            stated = [*self._stated, [self.inequalities([some_weight])]]
            with suppress(rpm.TooWideError):
                can_hold = partial(rpm.can_hold, rpm.Regions(len(self.criteria)), stated)
                *culprits, _ = sorted(rpm.smallest_conflict(len(stated), can_hold))
                if len(culprits) > 1:
                    return list(map(self._culprit, culprits))
        return []

    @cached_property
    def _stated(self) -> list[list[Inequalities]]:
        """For each statement, the inequalities of each of its views."""
        return [list(map(self.inequalities, views_of(each))) for each in self.statements]

    def _range(self, key: str) -> WeightRange:
        weights = self.weights_of(key, self.weight_set.corners)
        return WeightRange(criterion=key, min=weights.min(), max=min(1.0, weights.max()))

    def _negated_by_column(self, terms: Mapping[str, Fraction]) -> dict[int, Fraction]:
        """A statement bounds a sum from above, and the engine from below, so the signs change."""
        by_column: dict[int, Fraction] = {}
        for key, term in terms.items():
            for column in self._columns[key]:
                by_column[column] = by_column[column] - term if column in by_column else -term
        return by_column

    def _conflict(self, positions: Sequence[int]) -> ConflictError:
        headline = "These statements contradict each other"
        if len(positions) == 1:
            headline = "No weights that sum to 100 % fit this statement"
        return ConflictError(
            headline,
            tuple(map(self._culprit, positions)),
            self._shortfall([self.statements[position] for position in positions]),
            tuple(map(self._culprit, self._correction())),
        )

    def _correction(self) -> list[int]:
        """The statements to withdraw so that all the others can hold.

        The newest statement is kept first, then some weight for all that it names, then the floors,
        and then the others from new to old. Without that weight, "A is worth twice B" and "B is
        worth twice A" would both be kept, with no weight for either.
        """
        newest, *others = reversed(range(count := len(self.statements)))
        others.sort(key=lambda position: not isinstance(self.statements[position], FloorStatement))
        named = dict.fromkeys(each.id for each in self.statements[newest].references())
        some = [RangeStatement(kind="range", criterion=key, min=_SOME_WEIGHT) for key in named]
        stated = [*self._stated, *([self.inequalities([each])] for each in some)]
        can_hold = partial(rpm.can_hold, rpm.Regions(len(self.criteria)), stated)
        try:
            dropped = rpm.correction_set([newest, *range(count, len(stated)), *others], can_hold)
        except rpm.TooWideError:
            return []
        return [position for position in dropped if position < count]

    def _shortfall(self, statements: Sequence[Statement]) -> str | None:
        """Says so if bounds on single weights rule out a sum of 100 %."""
        catalog, top = self.catalog, self.catalog.tree.members(None)
        named = {reference.id for each in statements for reference in each.references()}
        keys = list(catalog.criteria) if named <= catalog.criteria.keys() else top
        if not named <= set(keys):
            return None
        least, most = dict.fromkeys(keys, ZERO), dict.fromkeys(keys, ONE)
        plain = (each for each in statements if not isinstance(each, AnyOfStatement))
        for terms, bound in (each for one in plain for each in one.constraints(self.catalog)):
            if len(terms) == 1 and all(terms.values()) and terms.keys() <= least.keys():
                [(key, factor)] = terms.items()
                side, tighter = (most, min) if factor > 0 else (least, max)
                side[key] = tighter(side[key], bound / factor)
        if any(least[key] > most[key] for key in least):
            return None
        if sum(least.values()) > 1:
            return _sum_missed("at least", least)
        return _sum_missed("at most", most) if sum(most.values()) < 1 else None

    def _culprit(self, position: int) -> Culprit:
        statement = self.statements[position]
        return Culprit(f"weights[{position}]", statement.id, statement.describe(self.catalog))


def _sum_missed(bound: str, weights: Mapping[str, Fraction]) -> str:
    percent = format_number(float(100 * sum(weights.values())))
    return f"These weights sum to {bound} {percent} %, and they must sum to 100 %."
