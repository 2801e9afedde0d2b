"""Where Undo and Redo lead."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("sessions", sa.Column("undo_history", sa.JSON(none_as_null=True)))
