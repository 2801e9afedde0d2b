"""What is allowed in a model, but more often a slip than meant."""

from collections.abc import Iterator

from coreband.model.decision import Model
from coreband.model.results import WeightRange
from coreband.model.rules import GroupRule
from coreband.model.statements import RangeStatement
from coreband.model.wording import describe_rule
from coreband.model.wording.phrases import label_of, listed

_ROUNDING = 1e-9


def notices_about(model: Model, weights: list[WeightRange]) -> list[str]:
    return [*_weightless_criteria(model, weights), *_empty_groups(model)]


def _weightless_criteria(model: Model, weights: list[WeightRange]) -> Iterator[str]:
    """Opposite statements about two criteria both hold where neither has any weight."""
    ranges = (each for each in model.weights if isinstance(each, RangeStatement))
    switched_off = {each.criterion for each in ranges if each.max == 0}
    names = [
        label_of(each.criterion, model.criteria)
        for each in weights
        if each.max <= _ROUNDING and each.criterion not in switched_off
    ]
    if names:
        yield (
            f"The statements leave {listed(names)} no weight at all. "
            "Check whether some of them oppose each other."
        )


def _empty_groups(model: Model) -> Iterator[str]:
    """A tag may be waiting for a late project, or be mistyped."""
    for rule in model.rules:
        if isinstance(rule, GroupRule) and rule.tags and not model.members(rule):
            yield f"No project has the tags in the rule “{describe_rule(rule, model)}”."
