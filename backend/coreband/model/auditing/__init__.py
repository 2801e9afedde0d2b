"""An organisation's own list of projects: making one, and telling whether it holds."""

from coreband.model.auditing.audits import audit
from coreband.model.auditing.schemas import Audit

__all__ = ["Audit", "audit"]
