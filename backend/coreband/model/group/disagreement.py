"""Where a group's answers differ."""

from collections.abc import Mapping, Sequence

import numpy as np
from pydantic import BaseModel, Field

from coreband.model.group.schemas import Question, Scores
from coreband.model.group.score_pooling import answered_cells
from coreband.model.group.views import outranking
from coreband.model.schema.statements import View
from coreband.model.solution.results import Status
from coreband.rpm import api as rpm

MOST_DISPUTES = 12
_ROUNDING = 1e-12


class RankSpread(BaseModel):
    """Where the views place one criterion. First place is 1."""

    criterion: str
    places: list[float] = Field(
        description="How many views put it first, second and so on. A view that leaves several "
        "places open counts evenly toward each."
    )
    mean: float
    best: int
    worst: int


class Dispute(BaseModel):
    """A score on which people differ."""

    project: str
    criterion: str
    ranges: list[tuple[float, float]] = Field(description="Everyone's, from low to high.")
    spread: float = Field(
        description="How far a range's middle lies from the median, on average, as a share of "
        "the scale."
    )


def rank_spreads(question: Question, views: Sequence[View]) -> list[RankSpread]:
    if not views:
        return []
    criteria = question.criteria
    tally = sum(_places(outranking(view, criteria)) for view in views)
    return [
        RankSpread(
            criterion=criterion.id,
            places=places.round(6).tolist(),
            mean=round(places @ np.arange(1, len(criteria) + 1) / len(views), 6),
            best=int(np.flatnonzero(places)[0]) + 1,
            worst=int(np.flatnonzero(places)[-1]) + 1,
        )
        for criterion, places in zip(criteria, np.asarray(tally), strict=True)
    ]


def disputes(
    question: Question, answers: Sequence[Scores], statuses: Mapping[str, Status]
) -> list[Dispute]:
    """The most disputed scores of the projects that are not known to be core or exterior."""
    lengths = {each.id: abs(each.best - each.worst) for each in question.criteria}
    found = []
    for (project, criterion), ranges in answered_cells(question, answers).items():
        rpm.checkpoint()
        middles = np.mean(ranges, axis=1)
        spread = float(np.abs(middles - np.median(middles)).mean()) / lengths[criterion]
        if spread > _ROUNDING and statuses.get(project, "borderline") == "borderline":
            found.append(
                Dispute(project=project, criterion=criterion, ranges=ranges, spread=spread)
            )
    return sorted(found, key=lambda dispute: -dispute.spread)[:MOST_DISPUTES]


def _places(at_least: rpm.Flags) -> rpm.Floats:
    """For each criterion, an even share of each place that the view leaves open to it."""
    above = at_least & ~at_least.T
    places = np.arange(len(above))
    possible = (places >= above.sum(axis=0)[:, None]) & (places[::-1] >= above.sum(axis=1)[:, None])
    return np.asarray(possible / possible.sum(axis=1, keepdims=True))
