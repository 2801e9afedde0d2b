"""Column types that behave alike on SQLite and PostgreSQL, and the base of every table."""

import zlib
from datetime import UTC, datetime
from typing import Any, ClassVar

from numpy.typing import NDArray
from pydantic_core import from_json, to_json
from sqlalchemy import JSON, DateTime, Dialect, ForeignKey, LargeBinary, MetaData, TypeDecorator
from sqlalchemy.orm import DeclarativeBase

Document = dict[str, Any]
"""A JSON object."""
NamedArrays = dict[str, NDArray[Any]]

_LARGE_BYTES = 500_000


def now() -> datetime:
    return datetime.now(UTC)


def owned_by(column: str) -> ForeignKey:
    """A foreign key whose row is deleted along with the row that it refers to."""
    return ForeignKey(column, ondelete="CASCADE")


class Instant(TypeDecorator[datetime]):
    """A time in UTC. SQLite drops time zones, so neither database stores one."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.replace(tzinfo=UTC)


def compress(content: bytes) -> bytes:
    """Large content gets the fastest level, which is several times as fast as the usual one."""
    return zlib.compress(content, 6 if len(content) < _LARGE_BYTES else 1)


def decompress(stored: bytes) -> bytes:
    return zlib.decompress(stored)


class CompressedJson(TypeDecorator[Any]):
    impl = LargeBinary
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: Dialect) -> bytes | None:
        return None if value is None else compress(to_json(value))

    def process_result_value(self, value: bytes | None, dialect: Dialect) -> Any:
        return None if value is None else from_json(decompress(value))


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
        Document: JSON(none_as_null=True),
        list[Document]: JSON,
    }
