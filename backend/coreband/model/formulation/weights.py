"""From weight statements in the user's terms to the weight set."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from pydantic import BaseModel

from coreband.caching import cached_property
from coreband.errors import ConflictError, Culprit, LimitError
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.kinds import ONE, ZERO, Catalog
from coreband.model.schema.model import Model
from coreband.model.schema.statements import (
    AnyOfStatement,
    RangeStatement,
    Statement,
    View,
    views_of,
)
from coreband.model.wording import format_number
from coreband.rpm import api as rpm

_NO_WEIGHT = 1e-9

Inequalities = tuple[rpm.Inequality, ...]


class WeightRange(BaseModel):
    """The weights that the statements leave open to one criterion."""

    criterion: str
    min: float
    max: float


class WeightInformation:
    """Statements about the weights of some criteria, and the weight set that they leave.

    The set can take seconds to find. It is found on first use and kept, so pass this object on.
    """

    def __init__(self, criteria: Sequence[Criterion], statements: Sequence[Statement] = ()) -> None:
        self.criteria, self.statements = list(criteria), list(statements)
        self._catalog = Catalog(criteria)

    @staticmethod
    def of(model: Model) -> "WeightInformation":
        return WeightInformation(model.criteria, model.weights)

    def with_statements(self, statements: Sequence[Statement]) -> "WeightInformation":
        """These statements in place of its own."""
        return WeightInformation(self.criteria, statements)

    def sharing_with(self, other: "WeightInformation") -> "WeightInformation":
        """`other`, with all that it has worked out, if it says the same; otherwise this one."""
        same = self.criteria == other.criteria and self.statements == other.statements
        return other if same else self

    @cached_property
    def weight_set(self) -> rpm.WeightSet:
        """Raises ConflictError, with a smallest set of statements that contradict each other."""
        stated = [list(map(self.inequalities, views_of(each))) for each in self.statements]
        try:
            return rpm.weight_set(len(self.criteria), stated)
        except rpm.UnsatisfiableError as conflict:
            culprits = tuple(map(self._culprit, conflict.positions))
            headline = "These statements contradict each other"
            if len(culprits) == 1:
                headline = "No weights that sum to 100 % fit this statement"
            involved = [self.statements[position] for position in conflict.positions]
            raise ConflictError(headline, culprits, self._shortfall(involved)) from None

    @property
    def points(self) -> rpm.Floats:
        """The extreme points of the weight set, one a row."""
        return self.weight_set.points

    def ranges(self) -> list[WeightRange]:
        """The least and the most that each criterion can weigh."""
        return [
            WeightRange(criterion=criterion.id, min=weights.min(), max=weights.max())
            for criterion, weights in zip(self.criteria, self.points.T, strict=True)
        ]

    def narrows(self, wider: "WeightInformation") -> bool:
        """Whether the set lies within the wider one and meets its relative interior."""
        return self.weight_set.narrows(wider.weight_set)

    def inequalities(self, view: View) -> Inequalities:
        return tuple(
            rpm.at_least([-terms.get(each.id, ZERO) for each in self.criteria], -bound)
            for statement in view
            for terms, bound in statement.constraints(self._catalog)
        )

    def admitted_regions(self, views: Sequence[View]) -> list[list[rpm.Polytope]]:
        """What the statements leave of each view: nothing, where they exclude it."""
        pieces, bounds = self.weight_set.pieces, list(map(self.inequalities, views))
        cuts = {each: [piece.cut_by_all(each) for piece in pieces] for each in set(bounds)}
        return [[region for region in cuts[each] if not region.empty] for each in bounds]

    @cached_property
    def excluded_views(self) -> int:
        """How many views of the any_of statements the other statements rule out."""
        count = 0
        for statement in self.statements:
            if isinstance(statement, AnyOfStatement):
                others = [other for other in self.statements if other is not statement]
                count += self.with_statements(others).admitted_regions(statement.views).count([])
        return count

    def weightless(self) -> list[str]:
        """The criteria that are left no weight at all, though no range switches them off."""
        ranges = (each for each in self.statements if isinstance(each, RangeStatement))
        switched_off = {each.criterion for each in ranges if each.max == 0}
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
            try:
                self.with_statements([*self.statements, some_weight]).ranges()
            except ConflictError as conflict:
                if len(culprits := conflict.culprits[:-1]) > 1:
                    return list(culprits)
            except LimitError:
                break
        return []

    def _shortfall(self, statements: Sequence[Statement]) -> str | None:
        """Says so if bounds on single weights rule out a sum of 100 %."""
        least = dict.fromkeys(self._catalog.criteria, ZERO)
        most = dict.fromkeys(self._catalog.criteria, ONE)
        plain = (each for each in statements if not isinstance(each, AnyOfStatement))
        for terms, bound in (each for one in plain for each in one.constraints(self._catalog)):
            if len(terms) == 1 and all(terms.values()):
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
        return Culprit(f"weights[{position}]", statement.id, statement.describe(self._catalog))


def _sum_missed(bound: str, weights: Mapping[str, Fraction]) -> str:
    percent = format_number(float(100 * sum(weights.values())))
    return f"These weights sum to {bound} {percent} %, and they must sum to 100 %."
