"""The outcome of a vote. It is a rule in a phase, so Undo or withdrawing the rule takes it back."""

from collections.abc import Sequence

from coreband.errors import Flaw, InvalidInputError
from coreband.model.changes import AddRule
from coreband.model.changes.ids import fresh_id
from coreband.model.group.schemas import Vote
from coreband.model.group.votes import RecordVote, VoteRecord, flaws_in, rule_for
from coreband.model.schema.model import Model
from coreband.store.tables import RoundRow
from coreband.workshop.errors import StateError
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.room.answer_rows import RoundSnapshot
from coreband.workshop.room.revealing import tally_votes


def standing_votes(tree: PhaseTree, number: int) -> list[VoteRecord]:
    """The outcomes whose rules are in force in a phase, in the order of their recording."""
    line = list(tree.lineage(number))
    latest = {
        record["rule"]: record
        for phase in reversed(line)
        for record in phase.wording.get("votes", [])
    }
    records = map(VoteRecord.model_validate, latest.values())
    return [each for each in records if each.stands_in(tree.model(line[0]))]


def require_unrecorded(round_: RoundRow, standing: Sequence[VoteRecord]) -> None:
    if any(record.round == round_.number for record in standing):
        raise StateError(
            f"The outcome of round {round_.number} is recorded. Undo it, or withdraw its rule."
        )


def record_outcome(
    snapshot: RoundSnapshot, model: Model, change: RecordVote, place: str
) -> tuple[VoteRecord, AddRule]:
    round_, (shown,) = snapshot.round, snapshot.question.projects
    vote = Vote(choice=change.outcome, option=change.option)
    if flaws := list(flaws_in(vote, shown, place)):
        raise InvalidInputError(*flaws)
    project = model.catalog.projects.get(shown.id)
    if project is None:
        raise StateError(f"{shown.name} has been removed since round {round_.number} opened.")
    if vote.option is not None and vote.option not in project.alternatives:
        raise InvalidInputError(Flaw(f"{place}.option", project.options_allowed()))
    rule = rule_for(project.id, vote, change.reason)
    key = fresh_id(rule, {each.id for each in model.rules})
    record = VoteRecord(
        **change.model_dump(exclude={"kind"}),
        project=project.id,
        text=f"{change.outcome.capitalize()} {project.label_with(vote.option)}",
        rule=key,
        anonymous=round_.anonymous,
        tally=tally_votes(snapshot.question, snapshot.answers),
    )
    return record, AddRule(kind="add_rule", rule=rule.model_copy(update={"id": key}))
