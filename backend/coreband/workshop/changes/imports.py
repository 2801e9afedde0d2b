"""A spreadsheet as a first model, or as changes to a phase's."""

from coreband.errors import LimitError
from coreband.model.effort import OutOfTimeError
from coreband.sheets.reading.grid import Sheet
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.preview import ImportPreview, preview
from coreband.sheets.reading.remembering import Memory, Recalled, recall, remember
from coreband.store.database import Database, Transaction
from coreband.store.tables import ImportChoicesRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.phases.service import requested_phase
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.computations import MOST_SECONDS, Computation, Computer


def preview_import(computer: Computer, sheet: Sheet, plan: ImportPlan) -> ImportPreview:
    return computer.run(preview_sheet, sheet, plan, None)


def preview_update(
    access: SessionAccess, computer: Computer, sheet: Sheet, plan: ImportPlan, parent: int | None
) -> ImportPreview:
    """A session with no phase yet has nothing to update, so the sheet is read as a first one."""
    base = None
    with access.reading() as (db, session):
        if parent is not None or session.current is not None:
            phase = requested_phase(PhaseTree(db, session.id), session, parent, "parent")
            base = session.id, phase.number
    return computer.run(preview_sheet, sheet, plan, base)


def stored_choices(db: Transaction, session_id: str) -> Memory | None:
    row = db.get(ImportChoicesRow, session_id)
    return Memory.model_validate(row.content) if row else None


def save_choices(access: SessionAccess, computer: Computer, sheet: Sheet, plan: ImportPlan) -> None:
    """Remembers an import's choices for the next one. They replace any earlier ones."""
    access.require_facilitator()
    content = computer.run(remember_sheet, sheet, plan).model_dump(mode="json")
    with access.locking() as (db, session):
        db.merge(ImportChoicesRow(session_id=session.id, content=content))


def recall_choices(access: SessionAccess, computer: Computer, sheet: Sheet) -> Recalled:
    with access.reading() as (db, session):
        memory = stored_choices(db, session.id)
    if memory is None:
        return Recalled(sheet=None, plan={}, lost=0)
    return computer.run(recall_for_sheet, sheet, memory)


@Computation
def remember_sheet(_database: Database, sheet: Sheet, plan: ImportPlan) -> Memory:
    return remember(sheet, plan)


@Computation
def recall_for_sheet(_database: Database, sheet: Sheet, memory: Memory) -> Recalled:
    return recall(sheet, memory)


@Computation
def preview_sheet(
    database: Database, sheet: Sheet, plan: ImportPlan, base: tuple[str, int] | None
) -> ImportPreview:
    """`base` is the session and the number of the phase that the sheet updates."""
    try:
        return preview(sheet, plan, load_phase_model(database, *base) if base else None)
    except OutOfTimeError:
        raise LimitError(
            f"Reading this sheet takes more than {MOST_SECONDS} seconds, which is the limit. "
            "Delete the rows and columns that are not needed."
        ) from None
