"""A vote on one project: its ballot, its tally, and the outcome that is recorded."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, Field

from coreband.errors import Flaw
from coreband.model.group.schemas import AskedProject, Vote
from coreband.model.schema.fields import Id, Part, Text
from coreband.model.schema.model import Model
from coreband.model.schema.rules import ForceRule


class VoteCount(Vote):
    label: str = Field(description="Fund, Drop, Abstain, or the option's name.")
    votes: int = Field(ge=0)


def ballot(project: AskedProject) -> dict[Vote, str]:
    """Every way to vote, with its label. A project with options is funded at one of them."""
    funding = {Vote(choice="fund", option=each.id): each.name for each in project.options}
    others = {Vote(choice="drop"): "Drop", Vote(choice="abstain"): "Abstain"}
    return (funding or {Vote(choice="fund"): "Fund"}) | others


def flaws_in(vote: Vote, project: AskedProject, place: str) -> Iterator[Flaw]:
    if vote in ballot(project):
        return
    cause = f"must be one of {', '.join(each.id for each in project.options)}"
    if vote.choice != "fund":
        cause = "goes only with fund"
    elif not project.options:
        cause = f"{project.name} has no options"
    yield Flaw(f"{place}.option", cause)


def tally_of(project: AskedProject, votes: Iterable[Vote]) -> list[VoteCount]:
    counts = Counter(votes)
    return [
        VoteCount(**dict(vote), label=label, votes=counts[vote])
        for vote, label in ballot(project).items()
    ]


def _says_why(reason: str) -> str:
    if not reason.strip():
        raise ValueError("must say why the room decided so")
    return reason.strip()


class RecordVote(Part):
    """Records the outcome of a revealed vote as a rule. It need not follow the tally."""

    kind: Literal["record_vote"]
    round: int = Field(strict=True, ge=0)
    outcome: Literal["fund", "drop"]
    option: Id | None = Field(default=None, description="To fund a project that has options.")
    reason: Annotated[Text, AfterValidator(_says_why)]


class VoteRecord(BaseModel):
    """A vote as it stood when its outcome was recorded."""

    round: int
    project: str
    outcome: Literal["fund", "drop"]
    option: str | None
    reason: str
    text: str = Field(description="The outcome in plain words.")
    rule: str = Field(description="The id of its rule. The outcome stands as long as that does.")
    anonymous: bool
    tally: list[VoteCount]

    def stands_in(self, model: Model) -> bool:
        """A rule keeps its id when it is edited, so it must also still say the same."""
        said = rule_for(self.project, Vote(choice=self.outcome, option=self.option))
        return any(
            isinstance(rule, ForceRule)
            and (rule.id, rule.kind, rule.project, rule.option)
            == (self.rule, said.kind, said.project, said.option)
            for rule in model.rules
        )


def rule_for(project: str, vote: Vote, reason: str | None = None) -> ForceRule:
    kind: Literal["include", "exclude"] = "include" if vote.choice == "fund" else "exclude"
    return ForceRule(kind=kind, project=project, option=vote.option, reason=reason, decided=True)
