"""How the room voted on the projects that it decided one at a time."""

from coreband.model.group.votes import VoteRecord
from coreband.paper.document import Column, Paragraph, Row, Section, Table, Text, joined, name
from coreband.paper.facts import Facts

_CHOICES = ("fund", "drop", "abstain")


def tally_in_words(vote: VoteRecord) -> Text:
    """As in "Fund 5, Drop 2, Abstain 1". A choice with no votes is left out."""
    counts = [
        (name(each.label), f"\N{NO-BREAK SPACE}{each.votes:,}") for each in vote.tally if each.votes
    ]
    return joined(counts, ", ") if counts else "nobody voted"


def votes_taken(facts: Facts) -> Section | None:
    if not facts.votes:
        return None
    rows = [
        Row([_outcome(facts, vote), *(_count(vote, each) for each in _CHOICES), _why(vote)])
        for vote in facts.votes
    ]
    columns = [
        Column("Outcome"),
        *(Column(each.capitalize(), "number") for each in _CHOICES),
        Column("Reason", share=0.4),
    ]
    note = (
        f"{_anonymity(facts)} Each outcome was recorded by the facilitator, and is the room’s"
        " choice and no result of the analysis."
    )
    return Section("The votes", [Paragraph(note, "quiet"), Table("Votes", columns, rows)])


def _anonymity(facts: Facts) -> str:
    anonymous = [vote.anonymous for vote in facts.votes]
    if all(anonymous):
        return "The votes were anonymous."
    return "Some votes were anonymous." if any(anonymous) else "The votes were by name."


def _outcome(facts: Facts, vote: VoteRecord) -> Text:
    project = facts.projects[vote.project].project
    return f"{vote.outcome.capitalize()} ", name(project.label_with(vote.option))


def _count(vote: VoteRecord, choice: str) -> str:
    return f"{sum(each.votes for each in vote.tally if each.choice == choice):,}"


def _why(vote: VoteRecord) -> Text:
    by_option = any(each.option is not None and each.votes for each in vote.tally)
    return name(vote.reason), (" (", tally_in_words(vote), ")") if by_option else ""
