"""What a round asks, what a person answers, and the ways to pool the answers."""

from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BaseModel, Field, model_validator

from coreband.model.changes import Change
from coreband.model.formulation import WeightRange
from coreband.model.group.siblings import Siblings
from coreband.model.schema.criteria import SCORE_FORMS, Criterion, Score
from coreband.model.schema.fields import Id, Name, Number, Part, one_message, unused
from coreband.model.schema.kinds import Catalog
from coreband.model.schema.objectives import Objective
from coreband.model.schema.statements import View

RoundKind = Literal["weights", "scores", "vote"]
Scores = dict[Id, dict[Id, Score | None]]
"""By project or option's key, then criterion. None is "don't know"."""


class AskedOption(BaseModel):
    id: str
    name: str
    key: str = Field(description="Its scores go under this, where a project's go under its id.")
    cost: str | None = Field(description="In words.")


class Scored(NamedTuple):
    """A project with no options, or one option."""

    project: str
    option: str | None


class AskedProject(BaseModel):
    """A project without its present scores, which would anchor the answers."""

    id: str
    name: str
    description: str | None
    tags: dict[str, str]
    cost: str | None = Field(
        default=None,
        exclude_if=unused,
        description="In words, in a vote or a model with options or periods.",
    )
    options: list[AskedOption] = Field(
        default=[], exclude_if=unused, description="Each is scored by itself, and the project not."
    )

    @property
    def scored(self) -> dict[str, Scored]:
        """By the key that an answer's scores go under."""
        options = {each.key: Scored(self.id, each.id) for each in self.options}
        return options or {self.id: Scored(self.id, None)}


class Pair(Part):
    """Is the swing of `first` worth more than `ratio` times that of `second`?"""

    first: Id
    second: Id
    ratio: Number = Field(default=1, ge=1, le=1_000_000)

    @property
    def ids(self) -> list[str]:
        return [self.first, self.second]


class Question(BaseModel):
    """The criteria, scales and projects as they stood when the round opened."""

    criteria: list[Criterion]
    projects: list[AskedProject] = Field(description="Empty in a weights round, and one in a vote.")
    objectives: list[Objective] = Field(
        default=[],
        exclude_if=unused,
        description="In a weights round: `objective` and those under it, or else the whole tree.",
    )
    objective: str | None = Field(
        default=None,
        exclude_if=unused,
        description="Its members are weighed. With none, the top of the tree is.",
    )
    differs_by: list[str] = Field(
        default=[],
        exclude_if=unused,
        description="The tags by which these weights differ. Answers leave those differences be.",
    )
    pair: Pair | None = Field(
        default=None, exclude_if=unused, description="Only these two are compared."
    )
    adds_as: Id | None = Field(
        default=None,
        exclude_if=unused,
        description="The id of the statement that pooling adds beside those of earlier rounds. "
        "With none, it replaces that of the round before on the same weights.",
    )

    @property
    def catalog(self) -> Catalog:
        return Catalog(self.criteria, objectives=self.objectives)

    @property
    def scored(self) -> dict[str, Scored]:
        return {key: one for each in self.projects for key, one in each.scored.items()}

    def siblings_in(self, catalog: Catalog) -> Siblings | None:
        """What is weighed, in its own tree or a model's. None if it was asked of a flat list."""
        if self.pair:
            return Siblings(catalog, None, self.adds_as, self.pair.ids)
        return Siblings(catalog, self.objective, self.adds_as) if self.objectives else None


_ScoreOrBlank = Annotated[Score | Literal[""], one_message(SCORE_FORMS)]


class Vote(Part):
    choice: Literal["fund", "drop", "abstain"]
    option: Id | None = Field(
        default=None, exclude_if=unused, description="To fund a project that has options."
    )


class Answer(Part):
    """Weights or a vote replace the earlier. Scores merge by cell, and comments by project."""

    weights: Annotated[View, Field(max_length=100)] | None = Field(
        default=None, description="An empty list takes the answer back."
    )
    scores: dict[Id, dict[Id, _ScoreOrBlank | None]] = Field(
        default={},
        description="By project, or by an option's `key`, then criterion. "
        'Null is "don\'t know", and "" takes a score back.',
    )
    comments: dict[Id, Name] = Field(default={}, description="By project. Blank removes it.")
    vote: Vote | None = Field(default=None, exclude_if=unused)


Pooling = Literal["cover", "common_ground", "centre", "without_outliers", "mean"]

POOLINGS: dict[RoundKind, tuple[Pooling, ...]] = {
    "weights": ("cover", "common_ground", "centre"),
    "scores": ("cover", "without_outliers", "mean"),
    "vote": (),
}
USUAL_AMOUNT = 0.5
GREATEST_AMOUNT = 0.99


class ApplyRound(Part):
    """Pools a closed round's answers into the model. That reveals the round."""

    kind: Literal["apply_round"]
    round: int = Field(strict=True, ge=0)
    pooling: Pooling = "cover"
    amount: Number | None = Field(
        default=None,
        gt=0,
        le=GREATEST_AMOUNT,
        description="For `centre`: the share of the way to the centre that every view moves.",
    )

    @model_validator(mode="after")
    def _amount_is_stated(self) -> Self:
        if self.pooling == "centre" and self.amount is None:
            raise ValueError("the pooling 'centre' needs an amount, such as 0.5 for half way")
        if self.pooling != "centre" and self.amount is not None:
            raise ValueError("only the pooling 'centre' takes an amount")
        return self


class PoolingEffect(BaseModel):
    """What pooling does to a model."""

    text: str = Field(description="The pooling in plain words.")
    notes: list[str] = Field(description="What the room should know of it, in sentences.")
    answers: int = Field(description="How many people's answers count.")
    excluded_views: int = Field(description="Views that the statements in force rule out.")
    loosened_views: int = Field(
        default=0,
        description="Views with too many extreme points, which gave way to a looser view that "
        "holds them all.",
    )
    narrows_nothing: bool
    widens: bool = Field(description="It reaches outside the weights or scores as they stood.")
    weights: list[WeightRange] = Field(
        description="Afterwards. In a tree, the shares of what was weighed. Empty for scores."
    )
    cells: int = Field(description="How many scores it replaces.")
    widened_cells: int
    skipped_cells: int = Field(
        description="Answered, but their project, option or scale has changed."
    )


class Pooled(NamedTuple):
    changes: list[Change]
    effect: PoolingEffect
