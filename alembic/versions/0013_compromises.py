"""The comparison of a weights round's views."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.add_column("rounds", sa.Column("compromise", sa.JSON(none_as_null=True), nullable=True))
