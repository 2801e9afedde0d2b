"""Each way to pool a round, side by side."""

from coreband.errors import CorebandError
from coreband.model.group.schemas import POOLINGS, ApplyRound
from coreband.model.solution.solver import weight_ranges
from coreband.workshop.access import SessionAccess
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.phases import named_phase
from coreband.workshop.room.applying import pool
from coreband.workshop.room.ballots import ballots_of
from coreband.workshop.room.lookup import revealed_round
from coreband.workshop.views.failures import Failure
from coreband.workshop.views.findings import PoolingOption, Poolings


def compare_poolings(
    access: SessionAccess, number: int, amount: float, parent: int | None
) -> Poolings:
    with access.reading() as (db, session):
        asked, tree = revealed_round(db, session.id, number), PhaseTree(db, session.id)
        phase = named_phase(tree, session, parent, "parent")
        model, ballots = tree.model(phase), ballots_of(db, asked)
        options = []
        for pooling in POOLINGS[asked.kind]:
            stated = amount if pooling == "centre" else None
            change = ApplyRound(kind="apply_round", round=number, pooling=pooling, amount=stated)
            option = PoolingOption(change=change, effect=None, failure=None)
            try:
                option.effect = pool(asked, ballots, model, change).effect
            except CorebandError as refusal:
                option.failure = Failure.of(refusal)
            options.append(option)
        return Poolings(parent=phase.number, weights=weight_ranges(model), options=options)
