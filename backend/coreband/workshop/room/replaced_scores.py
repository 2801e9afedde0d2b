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
from coreband.workshop.room.queries import applied_round


class _PhaseChanges(NamedTuple):
    parent: int | None
    changes: list[Document]
    applies: bool
    alone: bool
    """It is the phase's only change. Otherwise we cannot tell which scores the round set."""


def replaced_scores(database: Database, round_: RoundRow, parent: int) -> dict[ScoreKey, Replaced]:
    """The cells that the round set on the way to phase `parent`, and that nobody has set since."""
    if round_.kind != "scores":
        return {}
    replaced: dict[ScoreKey, Replaced] = {}
    for phase in _phases_since_applied(database, round_, parent):
        scores = [SetScore(**each) for each in phase.changes if each["kind"] == "set_score"]
        if not phase.applies:
            for each in scores:
                replaced.pop((Scored(each.project, each.option), each.criterion), None)
            continue
        before = {}
        if phase.alone and phase.parent is not None:
            model = load_phase_model(database, round_.session_id, phase.parent)
            before = scores_in(model)
        for each in scores:
            cell = Scored(each.project, each.option), each.criterion
            score = before.get(cell[0], {}).get(each.criterion)
            if (earlier := replaced.get(cell)) and earlier.pooled == score:
                score = earlier.before
            replaced[cell] = Replaced(before=score, pooled=each.score)
    return replaced


def _phases_since_applied(database: Database, round_: RoundRow, parent: int) -> list[_PhaseChanges]:
    with database.reading() as db:
        lineage = list(PhaseTree(db, round_.session_id, with_wording=True).lineage(parent))
        return [
            _PhaseChanges(
                phase.parent,
                phase.changes,
                applied_round(phase, round_),
                alone=phase.wording["change_count"] == 1,
            )
            for phase in dropwhile(
                lambda phase: not applied_round(phase, round_), reversed(lineage)
            )
        ]
