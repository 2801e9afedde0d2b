"""Objectives: a tree over the criteria."""

from collections.abc import Iterable, Iterator

from pydantic import Field

from coreband.model.schema.criteria import Criterion, Emphasis
from coreband.model.schema.fields import Id, Name, Part, Text, unused

MOST_OBJECTIVES = 60
GREATEST_DEPTH = 6
"""Objectives above one criterion."""


class Objective(Part):
    """A group of criteria or of other objectives. Its weight is the sum of theirs."""

    id: Id
    name: Name | None = None
    description: Text | None = None
    members: list[Id]
    emphasis: Emphasis | None = Field(default=None, exclude_if=unused)

    @property
    def label(self) -> str:
        return self.name or self.id


Weighed = Criterion | Objective
"""What has a weight."""


class Tree:
    """Who is under whom, by id. It tolerates a circle, so that validation can name one."""

    def __init__(self, criteria: Iterable[str], objectives: Iterable[Objective]) -> None:
        self._criteria = list(criteria)
        self._members = {each.id: each.members for each in objectives}
        self.parents = {key: parent for parent, keys in self._members.items() for key in keys}

    def ancestors(self, key: str) -> Iterator[str]:
        """The objectives above a criterion or objective, the nearest first."""
        for _ in self._members:  # A bounded loop, in case of a circle.
            if key not in self.parents:
                return
            yield (key := self.parents[key])

    def members(self, objective: str | None) -> list[str]:
        """What lies directly under an objective. With None, the top of the tree."""
        if objective is not None:
            return self._members.get(objective, [])
        return [key for key in (*self._members, *self._criteria) if key not in self.parents]

    def criteria_of(self, key: str) -> list[str]:
        """Those whose weights make up this one's: all under an objective, or a criterion itself."""
        if key not in self._members:
            return [key]
        return [each for each in self._criteria if key in self.ancestors(each)]
