"""From weight statements in the user's terms to the weight set."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, product

from coreband.errors import ConflictError, Culprit
from coreband.model.decision import Model
from coreband.model.fields import Bounded, exact
from coreband.model.results import WeightRange
from coreband.model.statements import (
    AnyOfStatement,
    CentroidStatement,
    FloorStatement,
    LinearStatement,
    PlainStatement,
    RangeStatement,
    RankStatement,
    RatioStatement,
    Statement,
)
from coreband.model.wording import describe_statement
from coreband.rpm.conflicts import UnsatisfiableError
from coreband.rpm.weights.polytope import Inequality, at_least
from coreband.rpm.weights.weight_set import WeightSet, weight_set

_Terms = Mapping[str, Fraction]
_AtLeast = tuple[_Terms, Fraction]
_Views = tuple[tuple[Inequality, ...], ...]

_ZERO, _ONE = Fraction(0), Fraction(1)

# A phase asks for the same set when it is checked, when it is routed and when it is solved.
_remembered_set = lru_cache(maxsize=8)(weight_set)


def weights_of(model: Model) -> WeightSet:
    """Raises ConflictError, with a smallest set of statements that contradict each other."""
    criteria = [criterion.id for criterion in model.criteria]
    statements = tuple(views_of(statement, criteria) for statement in model.weights)
    try:
        return _remembered_set(len(criteria), statements)
    except UnsatisfiableError as conflict:
        culprits = tuple(_culprit(model, position) for position in conflict.positions)
        headline = "These statements contradict each other"
        if len(culprits) == 1:
            headline = "No weights that sum to 100 % fit this statement"
        raise ConflictError(headline, culprits) from None


def forget_weight_sets() -> None:
    _remembered_set.cache_clear()


def weight_ranges(model: Model) -> list[WeightRange]:
    """The least and the most that each criterion can weigh."""
    points = weights_of(model).points
    return [
        WeightRange(criterion=criterion.id, min=weights.min(), max=weights.max())
        for criterion, weights in zip(model.criteria, points.T, strict=True)
    ]


def _culprit(model: Model, position: int) -> Culprit:
    statement = model.weights[position]
    return Culprit(f"weights[{position}]", statement.id, describe_statement(statement, model))


def views_of(statement: Statement, criteria: list[str]) -> _Views:
    """The inequalities of each view. A plain statement has one view."""
    views = statement.views if isinstance(statement, AnyOfStatement) else [[statement]]
    return tuple(
        tuple(
            at_least([terms.get(criterion, _ZERO) for criterion in criteria], bound)
            for plain in view
            for terms, bound in _lower_bounds(plain, criteria)
        )
        for view in views
    )


def _lower_bounds(statement: PlainStatement, criteria: list[str]) -> Iterator[_AtLeast]:
    match statement:
        case RankStatement():
            for upper, lower in pairwise(statement.tiers):
                yield from (
                    ({more: _ONE, less: -_ONE}, _ZERO) for more, less in product(upper, lower)
                )
        case RangeStatement():
            yield from _between({statement.criterion: _ONE}, statement)
        case LinearStatement():
            terms = {criterion: exact(factor) for criterion, factor in statement.terms.items()}
            yield from _between(terms, statement)
        case RatioStatement():
            if statement.min is not None:
                yield {statement.criterion: _ONE, statement.to: -exact(statement.min)}, _ZERO
            if statement.max is not None:
                yield {statement.criterion: -_ONE, statement.to: exact(statement.max)}, _ZERO
        case FloorStatement():
            yield from (({criterion: _ONE}, exact(statement.min)) for criterion in criteria)
        case CentroidStatement():
            yield from _around_centroid(statement.order, exact(statement.percent) / 100)


def _between(terms: _Terms, bounds: Bounded) -> Iterator[_AtLeast]:
    if bounds.min is not None:
        yield terms, exact(bounds.min)
    if bounds.max is not None:
        yield {criterion: -factor for criterion, factor in terms.items()}, -exact(bounds.max)


def _around_centroid(order: list[str], margin: Fraction) -> Iterator[_AtLeast]:
    for rank, criterion in enumerate(order, start=1):
        share = sum((Fraction(1, later) for later in range(rank, len(order) + 1)), _ZERO) / len(
            order
        )
        for sign, bound in ((1, share * (1 - margin)), (-1, share * (1 + margin))):
            yield {other: sign * ((other == criterion) - bound) for other in order}, _ZERO
