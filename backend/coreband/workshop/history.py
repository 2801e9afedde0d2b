"""One project over the phases, and what settled it."""

from itertools import takewhile

from coreband.store.tables import PhaseRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.outlines import settled_statuses
from coreband.workshop.phase_tree import PhaseTree, has_result
from coreband.workshop.refusals import NotFoundError
from coreband.workshop.views.phases import ProjectHistory, SettledBy, Standing, Wording


def get_history(access: SessionAccess, number: int, project: str) -> ProjectHistory:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phases = [phase for phase in tree.lineage(number) if has_result(phase)]
        standings = [
            Standing(phase=phase.number, label=phase.label, **each.model_dump(exclude={"id"}))
            for phase in reversed(phases)
            for each in tree.result(phase).projects
            if each.id == project
        ]
        if not standings and all(
            each.id != project for each in tree.model(tree.get(number)).projects
        ):
            raise NotFoundError(f"Phase {number} has no project {project!r}.")
        settled_by = _settled_by(tree, number, project) if has_result(tree.get(number)) else None
        return ProjectHistory(project=project, standings=standings, settled_by=settled_by)


def settled_since(tree: PhaseTree, number: int) -> dict[str, PhaseRow]:
    """For each settled project, the first phase of the unbroken run with its present status."""
    unbroken = settled_statuses(tree.result(tree.get(number))).items()
    settlers: dict[str, PhaseRow] = {}
    for phase in filter(has_result, tree.lineage(number)):
        unbroken = dict(unbroken & settled_statuses(tree.result(phase)).items()).items()
        settlers |= {project: phase for project, _ in unbroken}
    return settlers


def _settled_by(tree: PhaseTree, number: int, project: str) -> SettledBy | None:
    settler = settled_since(tree, number).get(project)
    if settler is None:
        return None
    # A phase with no result of its own passes its changes on to the next that has one.
    unanswered = takewhile(lambda phase: not has_result(phase), tree.lineage(settler.parent))
    texts = [text for phase in reversed([settler, *unanswered]) for text in _what_was_said(phase)]
    return SettledBy(phase=settler.number, label=settler.label, change_texts=texts)


def _what_was_said(phase: PhaseRow) -> list[str]:
    wording = Wording.model_validate(phase.wording)
    if phase.parent is None:
        return [sentence.text for sentence in (*wording.statements, *wording.rules)]
    return wording.change_texts
