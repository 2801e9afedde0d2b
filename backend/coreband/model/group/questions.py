"""What a round asks, and what one person sends back."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from coreband.model.criteria import Criterion, Score
from coreband.model.fields import Id, Name, Part
from coreband.model.statements import PlainStatement

RoundKind = Literal["weights", "scores"]
View = list[PlainStatement]
"""One person's statements about the weights."""
Scores = dict[Id, dict[Id, Score | None]]
"""By project, then criterion. None is "don't know"."""


class AskedProject(BaseModel):
    """A project without its present scores, which would anchor the answers."""

    id: str
    name: str
    description: str | None
    tags: dict[str, str]


class Question(BaseModel):
    """The criteria, scales and projects as they stood when the round opened."""

    criteria: list[Criterion]
    projects: list[AskedProject] = Field(description="Empty in a weights round.")


class Answer(Part):
    """Weights replace the earlier ones. Scores merge by cell, and comments by project."""

    weights: Annotated[View, Field(max_length=100)] | None = Field(
        default=None, description="An empty list takes the answer back."
    )
    scores: Scores = Field(
        default={}, description='By project, then criterion. Null is "don\'t know".'
    )
    comments: dict[Id, Name] = Field(default={}, description="By project. Blank removes it.")
