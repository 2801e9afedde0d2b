"""Adopting a what-if: its change, on top of whatever the room has said since it was branched."""

from contextlib import suppress

from coreband.errors import ConflictError, InvalidInputError
from coreband.model.changes import (
    Change,
    Reorder,
    SetBudget,
    SetScore,
    apply_changes,
    changes_between,
    describe_change,
)
from coreband.model.schema.model import Model
from coreband.model.solution.solver import weight_ranges
from coreband.store.database import Database
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.drafts.merging import carry_over
from coreband.workshop.errors import ClashError, StateError
from coreband.workshop.phases.schemas import Wording
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.phases.wording import default_label
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.sessions.schemas import Adoption


def get_adoption(access: SessionAccess, computer: Computer, number: int) -> Adoption:
    """Says how a what-if can be applied to the current phase.

    Its changes are counted from its nearest ancestor that is not a what-if or leads to the current
    phase.
    """
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phase, current_line = (
            tree.get(number),
            [each.number for each in tree.lineage(session.current)],
        )
        if not phase.what_if or number in current_line:
            raise StateError(f"Phase {number} is not a what-if that is still to be adopted.")
        branch = list(tree.lineage(number))
        base = next(
            each.number for each in branch if not each.what_if or each.number in current_line
        )
        usual_label = default_label(Wording.model_validate(phase.wording), first=False)
    left_out = sorted(set(current_line) - {each.number for each in branch})
    adoption = Adoption(
        parent=current_line[0],
        direct=base == current_line[0],
        changes=[],
        label=None if phase.label == usual_label else phase.label,
        replaced=[],
        obstacle=None,
        left_out=left_out,
    )
    if adoption.direct:
        return adoption
    return computer.run(adoption_on_top, access.session_id, base, number, adoption)


@Computation
def adoption_on_top(
    database: Database, session_id: str, branched_from: int, number: int, adoption: Adoption
) -> Adoption:
    base, what_if, current = (
        load_phase_model(database, session_id, each)
        for each in (branched_from, number, adoption.parent)
    )
    try:
        changes, replaced = _on_top(base, what_if, current)
        merged = apply_changes(current, changes)
        weight_ranges(merged)
    except ClashError:
        obstacle = "It changes something that the room has since changed or removed."
    except ConflictError as conflict:
        named = "; ".join(culprit.text for culprit in conflict.culprits)
        obstacle = f"These statements would contradict each other: {named}."
    else:
        if merged != current:
            return adoption.model_copy(update={"changes": changes, "replaced": replaced})
        obstacle = f"Phase {adoption.parent} has this change already."
    return adoption.model_copy(update={"obstacle": obstacle})


def _on_top(base: Model, what_if: Model, current: Model) -> tuple[list[Change], list[str]]:
    """Returns the what-if's changes as changes to `current`, and in words those that they overrule.

    Two cases are not clashes: both sides made the same change, or both set the same budget or
    score, where the what-if wins. Those changes are applied to the base first, to hide them from
    the merge.
    """
    own, later = changes_between(base, what_if), changes_between(base, current)
    said = {change.model_dump_json() for change in own if not isinstance(change, Reorder)}
    figures = set(filter(None, map(_figure_set_by, own)))
    shared = [change for change in later if change.model_dump_json() in said]
    overruled = [each for each in later if _figure_set_by(each) in figures and each not in shared]
    replaced = [describe_change(change, base) for change in overruled]
    with suppress(InvalidInputError):  # If they cannot stand alone, the merge decides.
        base = apply_changes(base, [*shared, *overruled])
    return carry_over(base, what_if, current), replaced


def _figure_set_by(change: Change) -> tuple[str | None, ...] | None:
    if isinstance(change, SetScore):
        return change.project, change.option, change.criterion
    return (change.resource, change.pot) if isinstance(change, SetBudget) else None
