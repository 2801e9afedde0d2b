"""The formulation: all that is worked out from a model before any search."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from coreband.caching import cached_property
from coreband.errors import Culprit
from coreband.model.formulation.constraints import Constraints
from coreband.model.formulation.items import Items
from coreband.model.formulation.packing import Packed
from coreband.model.formulation.weights import WeightInformation
from coreband.model.schema.criteria import Score
from coreband.model.schema.model import Model
from coreband.model.schema.statements import Statement
from coreband.rpm import api as rpm


class Formulation:
    """A model's items, constraints and weight set. Each is worked out once, on first use."""

    def __init__(self, model: Model, weights: WeightInformation) -> None:
        self.model, self.weights = model, weights
        self.items = Items(model)
        self.packing = self.items.packing

    @cached_property
    def constraints(self) -> Constraints:
        return Constraints(self.model, self.items)

    @cached_property
    def problem(self) -> rpm.Problem:
        """Raises ConflictError if the statements contradict each other."""
        constraints, values = self.constraints, self.items.values()
        return rpm.Problem(
            low=values.min(axis=2),
            high=values.max(axis=2),
            weights=self.weights.points,
            usage=constraints.usage,
            limits=constraints.limits,
            forced=np.full(len(self.items), rpm.FREE),
        )

    def narrows(self, wider: "Formulation") -> bool:
        """Whether the complete set of `wider` is sure to hold this one's (Theorem 2)."""
        return (
            _ids(self.model) == _ids(wider.model)
            and self.problem.narrows_scores(wider.problem)
            and self.weights.narrows(wider.weights)
        )

    def narrowed_by_statement(self, statement: Statement) -> rpm.Problem | None:
        """The problem with one more statement, or None if Theorem 2 does not cover that."""
        weights = self.weights.with_statements([*self.weights.statements, statement])
        narrows = weights.narrows(self.weights)
        return replace(self.problem, weights=weights.points) if narrows else None

    def narrowed_by_score(self, project: str, criterion: str, score: Score) -> rpm.Problem | None:
        """The problem with one score replaced, or None if Theorem 2 does not cover that."""
        column = [each.id for each in self.model.criteria].index(criterion)
        cell, scale = (self.items.of_project(project), column), self.model.criteria[column]
        low, high = self.problem.low.copy(), self.problem.high.copy()
        low[cell], high[cell] = sorted(scale.values(np.array(scale.ends(score))))
        narrower = replace(self.problem, low=low, high=high)
        return narrower if narrower.narrows_scores(self.problem) else None

    def broken_by(self, projects: Collection[str]) -> list[str]:
        """The budgets and rules that a portfolio breaks, in words."""
        portfolio, sentences = self.items.select(projects), []
        for row, used in self.constraints.violations(portfolio[None]):
            text = self.constraints.culprit(row).text
            amount = self.constraints.describe_excess(row, used)
            sentences.append(f"{text}: missed by {amount}" if amount else text)
        return list(dict.fromkeys(sentences))

    def broken_by_any(self, portfolios: Packed) -> Culprit | None:
        """The first budget or rule that any of the portfolios breaks."""
        violations = self.constraints.violations(self.items.flags(self.items.unpack(portfolios)))
        return next((self.constraints.culprit(row) for row, _ in violations), None)


def formulate(model: Model, like: Formulation | None = None) -> Formulation:
    """The weight set of `like` is used again if the two models say the same about weights."""
    weights = WeightInformation.of(model)
    return Formulation(model, weights.sharing_with(like.weights) if like else weights)


def _ids(model: Model) -> list[list[str]]:
    return [[part.id for part in parts] for parts in (model.projects, model.criteria)]
