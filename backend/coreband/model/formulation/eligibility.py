"""What a project spends in each period, and which pots may pay it."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from coreband.model.schema.kinds import Catalog
from coreband.model.schema.plans import open_starts
from coreband.model.schema.resources import Resource
from coreband.rpm import api as rpm


class Outlay(NamedTuple):
    """What one project spends in one period."""

    project: str
    period: int
    amount: Fraction
    payers: rpm.PotSet


class Eligibility:
    """Which of a resource's pots may pay for what. A pot is known by its position."""

    def __init__(self, resource: Resource, catalog: Catalog) -> None:
        self.resource, self.catalog = resource, catalog
        self._by_project: dict[str, set[int]] = defaultdict(set)
        self.by_period = [
            frozenset(at for at, pot in enumerate(resource.pots) if key in (pot.periods or [key]))
            for key in catalog.periods or [""]
        ]
        """The pots that may pay in each period. A model without periods has one."""
        for position, pot in enumerate(resource.pots):
            for key in pot.members(catalog.projects):
                self._by_project[key].add(position)

    def outlays(self, project: str, option: str | None, start: int) -> Iterator[Outlay]:
        own = self.catalog.projects[project].alternatives[option]
        for period, amount in self.resource.spending(own, start).items():
            if amount:
                payers = self.by_period[period] & self._by_project[project]
                yield Outlay(project, period, amount, payers)

    def possible_outlays(self, key: str) -> Iterator[Outlay]:
        """Under every option and start of a project."""
        project = self.catalog.projects[key]
        for option, own in project.alternatives.items():
            for start in open_starts(project, own, self.catalog.periods):
                yield from self.outlays(key, option, start)

    def narrowest_first(self) -> list[int]:
        """The pots, first those that may pay for the fewest pairs of a project and a period."""

        def breadth(pot: int) -> int:
            projects = sum(pot in pots for pots in self._by_project.values())
            return projects * sum(pot in pots for pots in self.by_period)

        return sorted(range(len(self.resource.pots)), key=breadth)
