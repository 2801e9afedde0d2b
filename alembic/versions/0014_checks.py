"""The checks of how sure a phase's result is."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    op.add_column("phases", sa.Column("checks", sa.JSON(none_as_null=True), nullable=True))
