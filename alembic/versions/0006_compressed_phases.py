"""A phase's large columns are compressed, and a portfolio set may have an envelope."""

import zlib

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

DOCUMENTS = ("model", "changes", "wording", "result")


def upgrade() -> None:
    with op.batch_alter_table("phases") as phases:
        for name in DOCUMENTS:
            as_bytes = f"convert_to({name}::text, 'UTF8')"
            phases.alter_column(
                name, existing_type=sa.JSON(), type_=sa.LargeBinary(), postgresql_using=as_bytes
            )
    op.add_column("portfolio_sets", sa.Column("envelope", sa.JSON()))
    _compress("phases", "id", DOCUMENTS)
    _compress("portfolio_sets", "phase_id", ("bits", "measures"))


def _compress(name: str, key: str, columns: tuple[str, ...]) -> None:
    """One row at a time, since one may be hundreds of megabytes."""
    table = sa.table(name, sa.column(key), *(sa.column(each, sa.LargeBinary) for each in columns))
    connection = op.get_bind()
    for found in connection.scalars(sa.select(table.c[key])).all():
        this = table.c[key] == found
        row = connection.execute(sa.select(table).where(this)).mappings().one()
        packed = {each: zlib.compress(row[each], 1) for each in columns if row[each] is not None}
        connection.execute(table.update().where(this).values(packed))
