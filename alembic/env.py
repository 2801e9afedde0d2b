"""Alembic's entry point. coreband.store.migrations opens the connection and holds the lock."""

from alembic import context

from coreband.store.tables import SessionRow

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=SessionRow.metadata,
    render_as_batch=True,
)
context.run_migrations()
