"""The session's one draft: edits gather in it, flawed or not, and become one phase."""

from coreband.errors import Flaw, InvalidInputError
from coreband.model.changes import changes_between
from coreband.model.files import parse_model
from coreband.model.schema.validation import NOUNS, describe_rules
from coreband.store.columns import Document, now
from coreband.store.database import Transaction
from coreband.store.tables import DraftRow, SessionRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.drafts.merging import carry_over
from coreband.workshop.drafts.schemas import Draft, DraftStatus
from coreband.workshop.errors import Failure, StaleError, StateError
from coreband.workshop.phases.schemas import Phase
from coreband.workshop.phases.service import (
    PhaseOptions,
    Step,
    append_phase,
    first_step,
    named_phase,
    next_step,
    phase_response,
)
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.phases.wording import change_texts


def get_draft(access: SessionAccess) -> Draft:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        draft = db.get(DraftRow, session.id) or _untouched(tree, session)
        return Draft(**dict(_status(tree, draft, session.draft_revision)), model=draft.model)


def save_draft(
    access: SessionAccess, model: Document, base: int | None, revision: int
) -> DraftStatus:
    with access.deciding() as (db, session):
        _take_revision(session, revision)
        if base is not None:
            named_phase(PhaseTree(db, session.id), session, base, "base")
        elif session.current is not None:
            raise InvalidInputError(Flaw("base", "must be the phase that the editing started from"))
        author = access.facilitator.username
        draft = db.merge(
            DraftRow(session_id=session.id, base=base, model=model, author=author, updated_at=now())
        )
    # Checking a large model takes a while, so it is done after the lock is released.
    with access.reading() as (db, _):
        return _status(PhaseTree(db, session.id), draft, session.draft_revision)


def discard_draft(access: SessionAccess, revision: int) -> None:
    with access.deciding() as (db, session):
        _take_revision(session, revision)
        if draft := db.get(DraftRow, session.id):
            db.delete(draft)


def commit_draft(
    access: SessionAccess, revision: int, options: PhaseOptions, *, on_base: bool
) -> Phase:
    """The phase follows the current one, or with `on_base` the one that the draft started from."""
    with access.deciding() as (db, session):
        _take_revision(session, revision)
        draft = db.get(DraftRow, session.id)
        if draft is None:
            raise StateError("There is no draft to commit.")
        step = _step(db, draft, draft.base if on_base else session.current)
        phase = append_phase(db, session, access.facilitator.username, step, options)
        db.delete(draft)
        return phase_response(db, session, phase.number)


def _step(db: Transaction, draft: DraftRow, parent: int | None) -> Step:
    model = parse_model(draft.model)
    if draft.base is None:
        return first_step(model)
    tree = PhaseTree(db, draft.session_id)
    base = tree.model(tree.get(draft.base))
    if parent == draft.base:
        changes = changes_between(base, model)
    else:
        changes = carry_over(base, model, tree.model(tree.get(parent)))
    if not changes:
        raise StateError("The draft has no changes to commit.")
    return next_step(tree, tree.get(parent), changes)


def _take_revision(session: SessionRow, revision: int) -> None:
    if revision != session.draft_revision:
        raise StaleError("Someone else has changed the draft since you loaded it.")
    session.draft_revision += 1


def _untouched(tree: PhaseTree, session: SessionRow) -> DraftRow:
    if session.current is not None:
        return DraftRow(base=session.current, model=tree.get(session.current).model)
    sections: Document = {section: [] for section in NOUNS}
    return DraftRow(model={"format": 1, "name": session.name, **sections})


def _status(tree: PhaseTree, draft: DraftRow, revision: int) -> DraftStatus:
    status = DraftStatus(
        revision=revision,
        base=draft.base,
        saved=draft.author is not None,
        author=draft.author,
        updated_at=draft.updated_at,
        flaws=[],
        change_texts=[],
        change_count=0,
        rule_texts=describe_rules(draft.model),
    )
    try:
        model = parse_model(draft.model)
    except InvalidInputError as error:
        status.flaws = Failure.of(error).errors
        return status
    if status.saved and draft.base is not None:
        base = tree.model(tree.get(draft.base))
        changes = changes_between(base, model)
        status.change_texts, status.change_count = change_texts(changes, base, model), len(changes)
    return status
