"""The session's one draft: edits gather in it, flawed or not, and become one phase."""

from typing import Any

from pydantic_core import to_json
from sqlalchemy import delete, select

from coreband.errors import Flaw, InvalidInputError
from coreband.model.changes import changes_between
from coreband.model.effort import checkpoint
from coreband.model.files import parse_model
from coreband.model.schema.consistency import NOUNS
from coreband.model.schema.model import Model
from coreband.model.schema.validation import describe_rules
from coreband.store.columns import Document, now
from coreband.store.database import Database, Transaction
from coreband.store.tables import DraftRow, SessionRow
from coreband.workshop.auth.access import SessionAccess, advance_unless_signed, require_unsigned
from coreband.workshop.drafts.merging import carry_over
from coreband.workshop.drafts.schemas import Draft, DraftCheck, DraftStatus
from coreband.workshop.drafts.set_aside import set_draft_aside
from coreband.workshop.errors import Failure, StaleError, StateError
from coreband.workshop.phases.schemas import Phase
from coreband.workshop.phases.service import (
    PhaseOptions,
    PreparedPhase,
    append_phase,
    get_phase,
    prepare_first_phase,
    prepare_next_phase,
    requested_phase,
)
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.phases.wording import change_texts
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.saves import claim_save

LARGE_DRAFT_BYTES = 1024**2
"""A larger draft goes straight to a worker, since parsing it is slow and cannot be interrupted."""

_CHANGED = "Someone else has changed the draft since you loaded it."


def get_draft(access: SessionAccess, computer: Computer) -> Draft:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        draft = db.get(DraftRow, session.id) or _unsaved_draft(tree, session)
    status = _status(computer, session.id, draft, session.draft_revision)
    return Draft(**dict(status), model=draft.model)


def save_draft(
    access: SessionAccess,
    computer: Computer,
    model: Document,
    base: int | None,
    revision: int,
    save_id: str | None,
    *,
    set_aside: bool = False,
) -> DraftStatus:
    """Stores the draft whatever its flaws.

    A resent save gets the status that it got the first time.
    """
    with access.locking() as (db, session):
        author = access.facilitator.username
        draft = DraftRow(
            session_id=session.id, base=base, model=model, author=author, updated_at=now()
        )
        if claim_save(db, session, save_id):
            advance_unless_signed(session)
            _advance_draft(session, revision)
            _require_base(db, session, base)
            if set_aside:
                set_draft_aside(db, session.id, author)
            db.merge(draft)
    # Checking a large model takes a while, so it is done after the lock is released.
    return _status(computer, session.id, draft, revision + 1)


def discard_draft(access: SessionAccess, revision: int) -> None:
    with access.deciding() as (db, session):
        _advance_draft(session, revision)
        if draft := db.get(DraftRow, session.id):
            db.delete(draft)


def commit_draft(
    access: SessionAccess,
    computer: Computer,
    revision: int,
    options: PhaseOptions,
    *,
    on_base: bool,
) -> Phase:
    """The phase follows the current one, or with `on_base` the one that the draft started from."""

    def read_basis(db: Transaction, session: SessionRow) -> int | None:
        require_unsigned(session)
        _require_revision(session, revision)
        draft = db.execute(select(DraftRow.base).filter_by(session_id=session.id)).first()
        if draft is None:
            raise StateError("There is no draft to commit.")
        return draft.base if on_base else session.current

    def compute(parent: int | None) -> PreparedPhase:
        return computer.run(phase_from_draft, access.session_id, revision, parent)

    with access.locking_after(read_basis, compute) as (db, session, prepared):
        session.advance()
        _advance_draft(session, revision)
        phase = append_phase(db, session, access.facilitator.username, prepared, options)
        db.execute(delete(DraftRow).filter_by(session_id=session.id))
    return get_phase(access, phase.number)


@Computation
def phase_from_draft(
    database: Database, session_id: str, revision: int, parent: int | None
) -> PreparedPhase:
    with database.reading() as db:
        session, draft = db.get(SessionRow, session_id), db.get(DraftRow, session_id)
    if session is None or draft is None or session.draft_revision != revision:
        raise StaleError(_CHANGED)
    model = _model_in(draft.model)
    if draft.base is None or parent is None:
        return prepare_first_phase(model)
    base = load_phase_model(database, session_id, draft.base)
    if parent == draft.base:
        before, changes = base, changes_between(base, model)
    else:
        before = load_phase_model(database, session_id, parent)
        changes = carry_over(base, model, before)
    if not changes:
        raise StateError("The draft has no changes to commit.")
    return prepare_next_phase(parent, before, changes)


def _require_base(db: Transaction, session: SessionRow, base: int | None) -> None:
    if base is not None:
        requested_phase(PhaseTree(db, session.id), session, base, "base")
    elif session.current is not None:
        raise InvalidInputError(Flaw("base", "must be the phase that the editing started from"))


def _require_revision(session: SessionRow, revision: int) -> None:
    if revision != session.draft_revision:
        raise StaleError(_CHANGED)


def _advance_draft(session: SessionRow, revision: int) -> None:
    _require_revision(session, revision)
    session.draft_revision += 1


def _model_in(draft: Document) -> Model:
    """Leaves out what only editors need: the tags added so far, and each new project's uid."""
    fields = _without("tag_columns", draft)
    if isinstance(projects := fields.get("projects"), list):
        fields["projects"] = [_without("uid", each) for each in projects]
    return parse_model(fields)


def _without(field: str, part: Any) -> Any:
    return {key: part[key] for key in part if key != field} if isinstance(part, dict) else part


def _unsaved_draft(tree: PhaseTree, session: SessionRow) -> DraftRow:
    """What editing starts from: the current phase's model, or an empty one. It is not stored."""
    if session.current is not None:
        return DraftRow(base=session.current, model=tree.get(session.current).model)
    sections: Document = {section: [] for section in NOUNS}
    return DraftRow(model={"format": 1, "name": session.name, **sections})


def _status(computer: Computer, session_id: str, draft: DraftRow, revision: int) -> DraftStatus:
    saved = draft.author is not None
    run = computer.run_as_job if len(to_json(draft.model)) > LARGE_DRAFT_BYTES else computer.run
    check = run(check_draft, session_id, draft.model, draft.base if saved else None)
    return DraftStatus(
        revision=revision,
        base=draft.base,
        saved=saved,
        author=draft.author,
        updated_at=draft.updated_at,
        **dict(check),
    )


@Computation
def check_draft(
    database: Database, session_id: str, draft: Document, base: int | None
) -> DraftCheck:
    """Finds a draft's flaws, or else words its changes.

    The draft is an argument because a later save may have replaced the stored one.
    """
    check = DraftCheck(rule_texts=describe_rules(draft))
    checkpoint()
    try:
        model = _model_in(draft)
    except InvalidInputError as error:
        check.flaws = Failure.of(error).errors
        return check
    if base is not None:
        before = load_phase_model(database, session_id, base)
        checkpoint()
        changes = changes_between(before, model)
        check.change_texts, check.change_count = change_texts(changes, before, model), len(changes)
    return check
