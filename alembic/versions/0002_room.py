"""Participants, rounds and answers."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def _goes_with(table: str, column: str, parent: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint(
        [column], [f"{parent}.id"], name=f"fk_{table}_{column}", ondelete="CASCADE"
    )


def upgrade() -> None:
    for name, default in (
        ("locked", sa.false()),
        ("newcomers_may_weigh", sa.true()),
        ("newcomers_may_score", sa.true()),
    ):
        column = sa.Column(name, sa.Boolean(), nullable=False, server_default=default)
        op.add_column("sessions", column)
    op.create_table(
        "participants",
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("session_id", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("may_weigh", sa.Boolean(), nullable=False),
        sa.Column("may_score", sa.Boolean(), nullable=False),
        sa.Column("invited", sa.Boolean(), nullable=False),
        sa.Column("joined", sa.Boolean(), nullable=False),
        _goes_with("participants", "session_id", "sessions"),
        sa.PrimaryKeyConstraint("id", name="pk_participants"),
    )
    op.create_index("ix_participants_session_id", "participants", ["session_id"])
    with op.batch_alter_table("tokens") as tokens:
        tokens.add_column(sa.Column("participant_id", sa.String()))
        tokens.create_foreign_key(
            "fk_tokens_participant_id",
            "participants",
            ["participant_id"],
            ["id"],
            ondelete="CASCADE",
        )
        tokens.create_index("ix_tokens_participant_id", ["participant_id"])
    op.create_table(
        "rounds",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("session_id", sa.String(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("title", sa.String(), nullable=False),
        sa.Column("anonymous", sa.Boolean(), nullable=False),
        sa.Column("phase", sa.Integer(), nullable=False),
        sa.Column("question", sa.JSON(), nullable=False),
        sa.Column("share_size", sa.Integer()),
        sa.Column("opened_at", sa.DateTime(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("pooled_phase", sa.Integer()),
        sa.Column("disagreement", sa.JSON()),
        sa.Column("consensus", sa.JSON()),
        _goes_with("rounds", "session_id", "sessions"),
        sa.PrimaryKeyConstraint("id", name="pk_rounds"),
        sa.UniqueConstraint("session_id", "number", name="uq_rounds_session_id_number"),
    )
    op.create_table(
        "answers",
        sa.Column("round_id", sa.Integer(), nullable=False),
        sa.Column("participant_id", sa.String(), nullable=False),
        sa.Column("hand", sa.String(), nullable=False),
        sa.Column("name", sa.String()),
        sa.Column("filled", sa.Integer(), nullable=False),
        sa.Column("share", sa.JSON()),
        sa.Column("content", sa.JSON(), nullable=False),
        _goes_with("answers", "round_id", "rounds"),
        sa.PrimaryKeyConstraint("round_id", "participant_id", "hand", name="pk_answers"),
    )
    op.create_table(
        "view_results",
        sa.Column("round_id", sa.Integer(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("funding", sa.JSON()),
        sa.Column("failure", sa.JSON()),
        _goes_with("view_results", "round_id", "rounds"),
        sa.PrimaryKeyConstraint("round_id", "digest", name="pk_view_results"),
    )
