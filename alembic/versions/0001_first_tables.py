"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "accounts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("username", sa.String(), nullable=False),
        sa.Column("password_hash", sa.String()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_accounts"),
        sa.UniqueConstraint("username", name="uq_accounts_username"),
    )
    op.create_table(
        "sessions",
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("join_code", sa.String(), nullable=False),
        sa.Column("current", sa.Integer()),
        sa.Column("last_number", sa.Integer(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("edited_revision", sa.Integer(), nullable=False),
        sa.Column("draft_revision", sa.Integer(), nullable=False),
        sa.Column("demo_phase", sa.Integer()),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("signed_off", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_sessions"),
        sa.UniqueConstraint("join_code", name="uq_sessions_join_code"),
    )
    op.create_table(
        "decision_records",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("session_id", sa.String(), nullable=False),
        sa.Column("action", sa.String(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("reason", sa.String()),
        sa.Column("choice", sa.JSON(), nullable=False),
        sa.Column("assessment", sa.JSON()),
        sa.ForeignKeyConstraint(
            ["session_id"],
            ["sessions.id"],
            name="fk_decision_records_session_id",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name="pk_decision_records"),
    )
    op.create_index("ix_decision_records_session_id", "decision_records", ["session_id"])
    op.create_table(
        "decisions",
        sa.Column("session_id", sa.String(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("choice", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["session_id"], ["sessions.id"], name="fk_decisions_session_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("session_id", name="pk_decisions"),
    )
    op.create_table(
        "drafts",
        sa.Column("session_id", sa.String(), nullable=False),
        sa.Column("base", sa.Integer()),
        sa.Column("model", sa.JSON(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["session_id"], ["sessions.id"], name="fk_drafts_session_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("session_id", name="pk_drafts"),
    )
    op.create_table(
        "facilitators",
        sa.Column("session_id", sa.String(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("owner", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_facilitators_account_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["session_id"], ["sessions.id"], name="fk_facilitators_session_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("session_id", "account_id", name="pk_facilitators"),
    )
    op.create_index("ix_facilitators_account_id", "facilitators", ["account_id"])
    op.create_table(
        "installation",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("first_account_id", sa.Integer()),
        sa.Column("address", sa.String()),
        sa.Column("demo_session_id", sa.String()),
        sa.ForeignKeyConstraint(
            ["first_account_id"], ["accounts.id"], name="fk_installation_first_account_id"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_installation"),
    )
    op.create_table(
        "phases",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("session_id", sa.String(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("parent", sa.Integer()),
        sa.Column("label", sa.String(), nullable=False),
        sa.Column("what_if", sa.Boolean(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("model", sa.JSON(), nullable=False),
        sa.Column("changes", sa.JSON(), nullable=False),
        sa.Column("wording", sa.JSON(), nullable=False),
        sa.Column("requested_method", sa.String(), nullable=False),
        sa.Column("time_limit", sa.Double(), nullable=False),
        sa.Column("request_key", sa.String()),
        sa.Column("request_digest", sa.String()),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("method", sa.String()),
        sa.Column("result", sa.JSON()),
        sa.Column("result_revision", sa.Integer(), nullable=False),
        sa.Column("spending", sa.JSON(), nullable=False),
        sa.Column("failure", sa.JSON()),
        sa.ForeignKeyConstraint(
            ["session_id"], ["sessions.id"], name="fk_phases_session_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_phases"),
        sa.UniqueConstraint("session_id", "number", name="uq_phases_session_id_number"),
        sa.UniqueConstraint("session_id", "request_key", name="uq_phases_session_id_request_key"),
    )
    op.create_table(
        "tokens",
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("hash", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("name", sa.String()),
        sa.Column("account_id", sa.Integer()),
        sa.Column("session_id", sa.String()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("expires_at", sa.DateTime()),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_tokens_account_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["session_id"], ["sessions.id"], name="fk_tokens_session_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_tokens"),
        sa.UniqueConstraint("hash", name="uq_tokens_hash"),
    )
    op.create_index("ix_tokens_account_id", "tokens", ["account_id"])
    op.create_index("ix_tokens_session_id", "tokens", ["session_id"])
    op.create_table(
        "jobs",
        sa.Column("id", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("session_id", sa.String(), nullable=False),
        sa.Column("phase_id", sa.Integer(), nullable=False),
        sa.Column("question", sa.JSON()),
        sa.Column("answer", sa.JSON()),
        sa.Column("failure", sa.JSON()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("lane", sa.String(), nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=False),
        sa.Column("waiting_since", sa.DateTime()),
        sa.Column("worker", sa.String()),
        sa.Column("claim", sa.String()),
        sa.Column("lease_ends_at", sa.DateTime()),
        sa.Column("lost_attempts", sa.Integer(), nullable=False),
        sa.Column("stage", sa.String(), nullable=False),
        sa.Column("fraction", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["phase_id"], ["phases.id"], name="fk_jobs_phase_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["session_id"], ["sessions.id"], name="fk_jobs_session_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_jobs"),
    )
    op.create_index("ix_jobs_phase_id", "jobs", ["phase_id"])
    op.create_index("ix_jobs_session_id", "jobs", ["session_id"])
    op.create_index("ix_jobs_state_lane_due_at", "jobs", ["state", "lane", "due_at"])
    op.create_table(
        "portfolio_sets",
        sa.Column("phase_id", sa.Integer(), nullable=False),
        sa.Column("bits", sa.LargeBinary(), nullable=False),
        sa.Column("measures", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["phase_id"], ["phases.id"], name="fk_portfolio_sets_phase_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("phase_id", name="pk_portfolio_sets"),
    )
    op.execute("INSERT INTO installation (id) VALUES (1)")
