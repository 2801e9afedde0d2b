"""A result's weights as people read them: a tree, with the organisation's own percentages."""

from collections.abc import Iterator
from typing import NamedTuple

from coreband.model.formulation import WeightRange
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.model import Model
from coreband.model.schema.objectives import Weighed
from coreband.model.schema.official_weights import OfficialWeights, official_weights
from coreband.model.solution.results import Result


class Branch(NamedTuple):
    part: Weighed
    depth: int
    weight: WeightRange

    @property
    def criterion(self) -> Criterion | None:
        return self.part if isinstance(self.part, Criterion) else None


class WeightOutline(NamedTuple):
    branches: list[Branch]
    """Each objective before its members."""
    official: OfficialWeights | None
    tags: list[str]
    """Those by which weights differ. With any, a branch's range is no project's own."""


def weight_outline(model: Model, result: Result) -> WeightOutline:
    catalog = model.catalog
    ranges = {each.criterion: each for each in (*result.weights, *result.objectives)}

    def under(parent: str | None, depth: int) -> Iterator[Branch]:
        for key in catalog.tree.members(parent):
            yield Branch(catalog.weighed[key], depth, ranges[key])
            yield from under(key, depth + 1)

    official = official_weights(catalog, model.weights)
    return WeightOutline(list(under(None, 0)), official, catalog.emphasised_tags)
