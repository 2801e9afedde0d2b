"""The approved plan of a session that plans again."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "approved_plans",
        sa.Column("session_id", sa.String(), nullable=False),
        sa.Column("session_name", sa.String(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("plan", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("request_key", sa.String()),
        sa.Column("request_digest", sa.String()),
        sa.ForeignKeyConstraint(
            ["session_id"], ["sessions.id"], name="fk_approved_plans_session_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("session_id", name="pk_approved_plans"),
        sa.UniqueConstraint("request_key", name="uq_approved_plans_request_key"),
    )
