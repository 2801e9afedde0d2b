"""The checks of how sure a result is. A phase keeps them, for its screens and its paper."""

from pydantic import BaseModel, Field

from coreband.model.advice import Robustness, ZeroCheck
from coreband.store.tables import PhaseRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.phases.tree import PhaseTree


class Checks(BaseModel):
    """The latest answer of each kind, or null if none has been worked out for this result."""

    result_revision: int = Field(description="That of the result that was checked.")
    robustness: Robustness | None = None
    zero: ZeroCheck | None = None


def get_checks(access: SessionAccess, number: int) -> Checks:
    with access.reading() as (db, session):
        return stored_checks(PhaseTree(db, session.id).get(number))


def stored_checks(phase: PhaseRow) -> Checks:
    if phase.checks and phase.checks["result_revision"] == phase.result_revision:
        return Checks.model_validate(phase.checks)
    return Checks(result_revision=phase.result_revision)


def keep_checks(phase: PhaseRow, found: Checks) -> None:
    """Stores new checks beside the phase's others, unless its result has changed meanwhile.

    The caller holds the session's lock.
    """
    if found.result_revision == phase.result_revision:
        kept = stored_checks(phase).model_dump(mode="json")
        phase.checks = kept | {
            key: own for key, own in found.model_dump(mode="json").items() if own
        }
