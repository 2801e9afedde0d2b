"""The formulation: all that is worked out from a model before any search."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from coreband.caching import cached_property
from coreband.model.formulation.constraints import Constraints
from coreband.model.formulation.funding import Bill
from coreband.model.formulation.items import Items
from coreband.model.formulation.packing import Packed
from coreband.model.formulation.weights import WeightInformation
from coreband.model.schema.criteria import Score
from coreband.model.schema.model import Model
from coreband.model.schema.plans import PlanEntry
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
    def stated_problem(self) -> rpm.Problem:
        """The problem with exactly the rows of `constraints`, so that each can be named."""
        constraints, values = self.constraints, self.items.values()
        return rpm.Problem(
            low=values.min(axis=2),
            high=values.max(axis=2),
            weights=self.weights.points,
            usage=constraints.usage,
            limits=constraints.limits,
            forced=np.full(len(self.items), rpm.FREE),
            pots=constraints.pots,
            groups=self.items.groups if self.model.has_plans else None,
            auxiliary=self.items.auxiliary if self.items.auxiliary.any() else None,
        )

    @cached_property
    def problem(self) -> rpm.Problem:
        """The problem to solve, in which a few pots are replaced by ordinary rows.

        Raises ConflictError if the statements contradict each other.
        """
        return self.stated_problem.with_few_pots_as_rows()

    def narrows(self, wider: "Formulation") -> bool:
        """Whether the complete set of `wider` is sure to hold this one's (Theorem 2)."""
        return (
            _layout(self) == _layout(wider)
            and self.problem.narrows_scores(wider.problem)
            and self.weights.narrows(wider.weights)
        )

    def narrowed_by_statement(self, statement: Statement) -> rpm.Problem | None:
        """The problem with one more statement, or None if Theorem 2 does not cover that."""
        weights = self.weights.with_statements([*self.weights.statements, statement])
        narrows = weights.narrows(self.weights)
        return replace(self.problem, weights=weights.points) if narrows else None

    def narrowed_by_score(
        self, project: str, option: str | None, criterion: str, score: Score
    ) -> rpm.Problem | None:
        """The problem with one score replaced, or None if Theorem 2 does not cover that."""
        column = [each.id for each in self.model.criteria].index(criterion)
        items, scale = self.items, self.model.criteria[column]
        cells = items.scores_from == items.of_project(project, option), column
        least, most = sorted(scale.values(np.array(scale.ends(score))))
        low, high = self.problem.low.copy(), self.problem.high.copy()
        low[cells], high[cells] = least * items.factors[cells], most * items.factors[cells]
        narrower = replace(self.problem, low=low, high=high)
        return narrower if narrower.narrows_scores(self.problem) else None

    def broken_by(self, plan: Mapping[str, PlanEntry]) -> list[str]:
        """The budgets and rules that a complete plan breaks, in words."""
        portfolio, sentences = self.items.select(plan, plan), []
        for row, used in self.constraints.violations(portfolio[None]):
            if (source := self.constraints.source(row)) and source.pots_of:
                sentences += Bill(source.pots_of, source.catalog, plan).shortfalls()
            elif source:
                text, amount = source.culprit().text, self.constraints.describe_excess(row, used)
                sentences.append(f"{text}: missed by {amount}" if amount else text)
        return list(dict.fromkeys(sentences))

    def broken_by_any(self, portfolios: Packed) -> str | None:
        """The first budget or rule that any of the portfolios breaks, in words."""
        flags = self.items.flags(self.items.unpack(portfolios))
        for row, _ in self.constraints.violations(flags):
            source = self.constraints.source(row)
            return source.culprit().text if source else "One option and one start for a project"
        return None


def formulate(model: Model, like: Formulation | None = None) -> Formulation:
    """The weight set of `like` is used again if the two models say the same about weights."""
    weights = WeightInformation.of(model)
    return Formulation(model, weights.sharing_with(like.weights) if like else weights)


def _layout(formulation: Formulation) -> list[object]:
    """What each item and each column stands for."""
    model, stages = formulation.model, formulation.packing.stages
    return [list(stages), stages, [criterion.id for criterion in model.criteria]]
