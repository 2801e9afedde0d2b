"""Column types that behave alike on SQLite and PostgreSQL, and the base of every table."""

from datetime import UTC, datetime
from io import BytesIO
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import JSON, DateTime, Dialect, ForeignKey, LargeBinary, MetaData, TypeDecorator
from sqlalchemy.orm import DeclarativeBase

Document = dict[str, Any]
NamedArrays = dict[str, NDArray[Any]]


def now() -> datetime:
    return datetime.now(UTC)


def goes_with(column: str) -> ForeignKey:
    return ForeignKey(column, ondelete="CASCADE")


class Instant(TypeDecorator[datetime]):
    """A time in UTC. SQLite drops time zones, so neither database stores one."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.replace(tzinfo=UTC)


class Arrays(TypeDecorator[NamedArrays]):
    """Named arrays, in NumPy's .npz format."""

    impl = LargeBinary
    cache_ok = True

    def process_bind_param(self, value: NamedArrays | None, dialect: Dialect) -> bytes | None:
        if value is None:
            return None
        archive = BytesIO()
        np.savez(archive, allow_pickle=False, **value)
        return archive.getvalue()

    def process_result_value(self, value: bytes | None, dialect: Dialect) -> NamedArrays | None:
        return None if value is None else dict(np.load(BytesIO(value)))


class Row(DeclarativeBase):
    # A migration on SQLite can only alter a constraint that has a name.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        datetime: Instant,
        NamedArrays: Arrays,
        Document: JSON(none_as_null=True),
        list[Document]: JSON,
    }
