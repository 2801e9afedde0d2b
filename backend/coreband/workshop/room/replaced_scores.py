"""What a round's earlier poolings replaced, so that pooling it again can take them back."""

from itertools import dropwhile
from typing import NamedTuple

from coreband.model.changes import SetScore
from coreband.model.group.schemas import Scored
from coreband.model.group.score_pooling import Replaced, ScoreKey, scores_in
from coreband.store.columns import Document
from coreband.store.database import Database
from coreband.store.tables import RoundRow
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.room.queries import applies


class _Step(NamedTuple):
    parent: int | None
    changes: list[Document]
    applies: bool
    alone: bool
    """A phase does not record which of its changes came from which round."""


def replaced_scores(database: Database, asked: RoundRow, parent: int) -> dict[ScoreKey, Replaced]:
    """The cells that the round set on the way to phase `parent`, and that nobody has set since."""
    if asked.kind != "scores":
        return {}
    replaced: dict[ScoreKey, Replaced] = {}
    for step in _steps_since_applied(database, asked, parent):
        scores = [SetScore(**each) for each in step.changes if each["kind"] == "set_score"]
        if not step.applies:
            for each in scores:
                replaced.pop((Scored(each.project, each.option), each.criterion), None)
            continue
        before = {}
        if step.alone and step.parent is not None:
            model = load_phase_model(database, asked.session_id, step.parent)
            before = scores_in(model)
        for each in scores:
            cell = Scored(each.project, each.option), each.criterion
            score = before.get(cell[0], {}).get(each.criterion)
            if (earlier := replaced.get(cell)) and earlier.pooled == score:
                score = earlier.before
            replaced[cell] = Replaced(before=score, pooled=each.score)
    return replaced


def _steps_since_applied(database: Database, asked: RoundRow, parent: int) -> list[_Step]:
    with database.reading() as db:
        lineage = list(PhaseTree(db, asked.session_id, with_wording=True).lineage(parent))
        return [
            _Step(
                phase.parent,
                phase.changes,
                applies(phase, asked),
                alone=phase.wording["change_count"] == 1,
            )
            for phase in dropwhile(lambda phase: not applies(phase, asked), reversed(lineage))
        ]
