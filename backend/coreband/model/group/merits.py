"""Where a project gives more, and less, for its cost than the others do.

On each criterion, projects are ranked by mid value over price. The price is the sum of the shares
of the budgets that a project takes, and a project with options stands at its best one.
"""

import math

import numpy as np
from pydantic import BaseModel, Field

from coreband.model.formulation import Formulation
from coreband.model.schema.criteria import Criterion, Score
from coreband.model.schema.projects import Project
from coreband.model.wording import format_amount, from_to
from coreband.rpm import api as rpm

MOST_MERITS = 3
_LEAST_PRICE = 1e-9
"""What is free or brings money in comes first, in the order of its value."""
_TIE = 1e-9


class Merit(BaseModel):
    criterion: str
    name: str
    score: str = Field(description="In words, in the criterion's own unit.")
    ahead_of: int = Field(description="How many other projects give less for their cost.")
    behind: int = Field(description="How many give more.")
    others: int


def merits_of(
    formulation: Formulation, project: Project, option: str | None
) -> tuple[list[Merit], list[Merit]]:
    """Strengths and weaknesses: the criteria on which it leads or trails most, times the weight."""
    model, items, problem = formulation.model, formulation.items, formulation.problem
    by_source = np.zeros_like(problem.mid)
    np.add.at(by_source, items.scores_from, problem.mid)

    def yields(one: Project, key: str | None) -> rpm.Floats:
        price = max(model.cost_share(one.alternatives[key]), _LEAST_PRICE)
        return np.asarray(by_source[items.of_project(one.id, key)] / price)

    own = yields(project, option)
    others = np.array(
        [
            np.max([yields(each, key) for key in each.alternatives], axis=0)
            for each in model.projects
            if each.id != project.id
        ]
    ).reshape(-1, len(own))
    margin = _TIE * np.abs(own)
    ahead_of, behind = (others < own - margin).sum(axis=0), (others > own + margin).sum(axis=0)
    leads, scores = (ahead_of - behind) * problem.centre, project.alternatives[option].scores

    def merit(column: int) -> Merit:
        criterion = model.criteria[column]
        return Merit(
            criterion=criterion.id,
            name=criterion.label,
            score=_in_words(criterion, scores[criterion.id]),
            ahead_of=ahead_of[column],
            behind=behind[column],
            others=len(others),
        )

    order = np.argsort(-np.abs(leads), kind="stable").tolist()
    return (
        [merit(column) for column in order if leads[column] > 0][:MOST_MERITS],
        [merit(column) for column in order if leads[column] < 0][:MOST_MERITS],
    )


def _in_words(criterion: Criterion, score: Score) -> str:
    ends = score if isinstance(score, tuple) else (score,)
    return from_to((_end_in_words(criterion, end) for end in ends), criterion.unit)


def _end_in_words(criterion: Criterion, end: float | str) -> str:
    """To be read across a room: three digits of the score, or of the scale if that is finer."""
    if isinstance(end, str):
        return end
    size = min(abs(criterion.best - criterion.worst), abs(end) or 1)
    return format_amount(round(end, max(0, 3 - math.ceil(math.log10(size)))), criterion.unit)
