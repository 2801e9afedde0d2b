"""Importing a sheet again, over a session's current phase."""

from coreband.sheets.reading.grid import Sheet
from coreband.sheets.reading.plan import Plan
from coreband.sheets.reading.preview import ImportPreview, preview
from coreband.workshop.access import SessionAccess
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.phases import named_phase


def preview_update(
    access: SessionAccess, sheet: Sheet, plan: Plan, parent: int | None
) -> ImportPreview:
    """A session with no phase yet has nothing to update, so the sheet is read as a first one."""
    base = None
    with access.reading() as (db, session):
        if parent is not None or session.current is not None:
            tree = PhaseTree(db, session.id)
            base = tree.model(named_phase(tree, session, parent, "parent"))
    return preview(sheet, plan, base)
