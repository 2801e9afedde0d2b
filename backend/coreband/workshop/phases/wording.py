"""A phase in plain words. They are stored with it, so the record reads as it did in the room."""

from collections.abc import Sequence

from coreband.model.changes import AddRule, AddWeight, Change, SetScore, describe_change
from coreband.model.changes.descriptions import WITHDRAWN
from coreband.model.group.votes import VoteRecord
from coreband.model.schema.model import Model
from coreband.model.schema.official_weights import (
    describe_emphasis,
    official_statements,
    official_weights,
)
from coreband.model.wording import counted, listed
from coreband.workshop.phases.schemas import OfficialSentence, PoolingRecord, Sentence, Wording

MOST_CHANGES_WORDED = 20
LONGEST_LABEL = 120
_MOST_NAMED = 3
_PLURALS = {
    "New project": "new projects",
    "New criterion": "new criteria",
    "New objective": "new objectives",
    "New budget": "new budgets",
    "Project removed": "projects removed",
    "Criterion removed": "criteria removed",
    "Objective removed": "objectives removed",
    "Budget removed": "budgets removed",
}
"""By the words with which `describe_change` opens."""


def change_texts(changes: Sequence[Change], before: Model, after: Model) -> list[str]:
    """The first few changes in words.

    A new statement, rule or score is worded by the model `after` them, since it may name a project
    or criterion that was added along with it.
    """
    return [
        describe_change(
            change, after if isinstance(change, AddWeight | AddRule | SetScore) else before
        )
        for change in changes[:MOST_CHANGES_WORDED]
    ]


def wording_of(
    model: Model,
    changes: Sequence[Change],
    before: Model,
    poolings: Sequence[tuple[PoolingRecord | VoteRecord, Sequence[Change]]] = (),
) -> Wording:
    """The changes that came from one round are worded as one, however many scores they set."""
    pooled = {id(change) for _, its_changes in poolings for change in its_changes}
    others = [change for change in changes if id(change) not in pooled]
    rounds = [f"Round {record.round}: {record.text}" for record, _ in poolings]
    catalog = model.catalog
    return Wording(
        change_texts=[*rounds, *change_texts(others, before, model)][:MOST_CHANGES_WORDED],
        change_count=len(rounds) + len(others),
        poolings=[record for record, _ in poolings if isinstance(record, PoolingRecord)],
        votes=[record for record, _ in poolings if isinstance(record, VoteRecord)],
        statements=[
            Sentence(id=statement.id or "", text=statement.describe(catalog))
            for statement in model.weights
        ],
        official=_official_sentence(model),
        rules=[Sentence(id=rule.id or "", text=rule.describe(catalog)) for rule in model.rules],
        budgets=[Sentence(id=each.id, text=each.describe()) for each in model.resources],
    )


def _official_sentence(model: Model) -> OfficialSentence | None:
    catalog = model.catalog
    if not (official := official_weights(catalog, model.weights)):
        text = describe_emphasis(catalog)
        return OfficialSentence(text=text, statements=[], inseparable=[]) if text else None
    stated = official_statements(catalog, model.weights)
    return OfficialSentence(
        text=official.describe(),
        statements=[each.id or "" for each in stated.values()],
        inseparable=[
            each.id or ""
            for parent, each in stated.items()
            if parent is None or any(catalog.weighed[key].emphasis for key in each.weights)
        ],
    )


def default_label(wording: Wording, *, first: bool) -> str:
    """Names a phase by its first change, passing over withdrawals unless there is nothing else."""
    if first:
        return "Starting point"
    if not wording.change_texts:
        return "Computed again"
    texts = wording.change_texts
    said = [text for text in texts if not text.startswith(WITHDRAWN)] or texts
    count = wording.change_count - (len(texts) - len(said))
    return _label_of_like_changes(said, count) or _with_other_changes(said[0], count - 1)


def _label_of_like_changes(texts: Sequence[str], count: int) -> str | None:
    """As in "7 new objectives", if the first of `count` changes is one of several of its kind.

    `texts` may hold only the first changes, and then the number of that kind is not known.
    """
    opening = texts[0].partition(": ")[0]
    names = [text.removeprefix(f"{opening}: ") for text in texts if text.startswith(f"{opening}: ")]
    if opening not in _PLURALS or len(names) < 2:
        return None
    if count > len(texts):
        return f"{count:,} changes, including {_PLURALS[opening]}"
    summary = f"{len(names)} {_PLURALS[opening]}"
    if count > len(names):
        return _with_other_changes(summary, count - len(names))
    with_names = f"{summary}: {listed(names, most=_MOST_NAMED)}"
    return with_names if len(with_names) <= LONGEST_LABEL else summary


def _with_other_changes(label: str, others: int) -> str:
    if len(label) > LONGEST_LABEL:
        label = label[: LONGEST_LABEL - 1] + "…"
    return f"{label}, and {counted(others, 'other change')}" if others else label
