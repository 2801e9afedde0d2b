"""Rounds that can be deleted, resent and undone; observers; a facilitator's own archiving."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

ROUNDS = sa.table(
    "rounds",
    sa.column("id", sa.Integer()),
    sa.column("question", sa.JSON()),
    sa.column("share_size", sa.Integer()),
    sa.column("pooled_phase", sa.Integer()),
    sa.column("pooled_in", sa.JSON()),
    sa.column("due", sa.Integer()),
)


def upgrade() -> None:
    for table, flag in (
        ("participants", "observer"),
        ("participants", "needs_new_link"),
        ("facilitators", "archived"),
    ):
        op.add_column(
            table, sa.Column(flag, sa.Boolean(), nullable=False, server_default=sa.false())
        )
    op.execute("UPDATE participants SET observer = NOT (may_weigh OR may_score)")

    op.add_column(
        "sessions", sa.Column("last_round", sa.Integer(), nullable=False, server_default="0")
    )
    op.execute(
        "UPDATE sessions SET last_round ="
        " (SELECT count(*) FROM rounds WHERE rounds.session_id = sessions.id)"
    )

    op.add_column("rounds", sa.Column("due", sa.Integer(), nullable=False, server_default="1"))
    op.add_column("rounds", sa.Column("pooled_in", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("rounds", sa.Column("request_key", sa.String()))
    op.add_column("rounds", sa.Column("request_digest", sa.String()))
    _fill_rounds()
    with op.batch_alter_table("rounds") as rounds:
        rounds.drop_column("pooled_phase")


def _fill_rounds() -> None:
    db = op.get_bind()
    for key in db.scalars(sa.select(ROUNDS.c.id)).all():
        asked = db.execute(sa.select(ROUNDS).filter_by(id=key)).one()
        projects = asked.share_size or len(asked.question["projects"])
        due = projects * len(asked.question["criteria"]) or 1
        pooled_in = [] if asked.pooled_phase is None else [asked.pooled_phase]
        db.execute(sa.update(ROUNDS).filter_by(id=key).values(due=due, pooled_in=pooled_in))
