"""Where a group's answers differ."""

from collections.abc import Mapping, Sequence

import numpy as np
from pydantic import BaseModel, Field

from coreband.model.group.pairs import sides_taken
from coreband.model.group.schemas import Question, Scored, Scores
from coreband.model.group.score_pooling import answered_cells
from coreband.model.group.views import places
from coreband.model.schema.fields import unused
from coreband.model.schema.statements import View
from coreband.model.solution.results import Status
from coreband.rpm import api as rpm

MOST_DISPUTES = 12
_ROUNDING = 1e-12


class RankSpread(BaseModel):
    """Where the views place one criterion or objective. First place is 1."""

    criterion: str
    places: list[float] = Field(
        description="How many views put it first, second and so on. A view that leaves several "
        "places open counts evenly toward each."
    )
    mean: float
    best: int
    worst: int


class Sides(BaseModel):
    """How many views take each side of the ratio that was asked. The others take neither."""

    above: int
    below: int


class Dispute(BaseModel):
    """A score on which people differ."""

    project: str
    option: str | None = Field(default=None, exclude_if=unused)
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
    if siblings := question.siblings_in(question.catalog):
        criteria, views = siblings.criteria, list(map(siblings.flat, views))
    tally = sum(places(view, criteria) for view in views)
    return [
        RankSpread(
            criterion=criterion.id,
            places=shares.round(6).tolist(),
            mean=round(shares @ np.arange(1, len(criteria) + 1) / len(views), 6),
            best=int(np.flatnonzero(shares)[0]) + 1,
            worst=int(np.flatnonzero(shares)[-1]) + 1,
        )
        for criterion, shares in zip(criteria, np.asarray(tally), strict=True)
    ]


def sides(question: Question, views: Sequence[View]) -> Sides | None:
    if question.pair is None:
        return None
    above, below = sides_taken(question.pair, question.catalog, views)
    return Sides(above=above, below=below)


def disputes(
    question: Question, answers: Sequence[Scores], statuses: Mapping[Scored, Status]
) -> list[Dispute]:
    """The most disputed scores of the projects and options not known to be core or exterior."""
    lengths = {each.id: abs(each.best - each.worst) for each in question.criteria}
    cells, spreads = answered_cells(question, answers), {}
    for (scored, criterion), ranges in cells.items():
        rpm.checkpoint()
        if statuses.get(scored, "borderline") == "borderline":
            middles = np.mean(ranges, axis=1)
            spread = float(np.abs(middles - np.median(middles)).mean()) / lengths[criterion]
            spreads[scored, criterion] = spread
    return [
        Dispute(**cell[0]._asdict(), criterion=cell[1], ranges=cells[cell], spread=spreads[cell])
        for cell in sorted(spreads, key=lambda cell: -spreads[cell])[:MOST_DISPUTES]
        if spreads[cell] > _ROUNDING
    ]
