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


def _settled_by(tree: PhaseTree, number: int, project: str) -> SettledBy | None:
    """The first phase of the unbroken run in which the project has had its settled status."""

    def status_in(phase: PhaseRow) -> str | None:
        return settled_statuses(tree.result(phase)).get(project)

    status = status_in(tree.get(number))
    if status is None:
        return None
    answered = filter(has_result, tree.lineage(number))
    *_, settler = takewhile(lambda phase: status_in(phase) == status, answered)
    # A phase with no result of its own passes its changes on to the next that has one.
    unanswered = takewhile(lambda phase: not has_result(phase), tree.lineage(settler.parent))
    texts = [text for phase in reversed([settler, *unanswered]) for text in _what_was_said(phase)]
    return SettledBy(phase=settler.number, label=settler.label, change_texts=texts)


def _what_was_said(phase: PhaseRow) -> list[str]:
    wording = Wording.model_validate(phase.wording)
    if phase.parent is None:
        return [sentence.text for sentence in (*wording.statements, *wording.rules)]
    return wording.change_texts
