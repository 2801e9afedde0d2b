"""A job that computes for a request belongs to no session and no phase."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    with op.batch_alter_table("jobs") as jobs:
        jobs.alter_column("session_id", existing_type=sa.String(), nullable=True)
        jobs.alter_column("phase_id", existing_type=sa.Integer(), nullable=True)
