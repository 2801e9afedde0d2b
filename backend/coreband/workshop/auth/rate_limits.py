"""Rate limits on guessing passwords and join codes. Each is a leaky bucket of wrong guesses.

A limit allows `burst` wrong guesses, and forgives one every `seconds_each`, so nobody has to wait
for longer than that. The counts are in the database, which every web process shares.
"""

import math
from collections.abc import Iterable
from ipaddress import IPv6Address, IPv6Network
from typing import NamedTuple

from sqlalchemy import case, delete
from sqlalchemy.dialects import postgresql, sqlite

from coreband.store.columns import now
from coreband.store.database import Database
from coreband.store.tables import RateLimitRow
from coreband.workshop.auth.tokens import hash_of
from coreband.workshop.errors import TooManyError


class RateLimit(NamedTuple):
    of: str
    burst: int
    seconds_each: int


CODES_FROM_ADDRESS = RateLimit("wrong codes from this network", 1_000, 2)
PASSWORDS_FROM_ADDRESS = RateLimit("wrong passwords from this network", 200, 5)
PASSWORDS_FOR_ACCOUNT_FROM_ADDRESS = RateLimit("wrong passwords", 10, 30)
# It is forgiven faster than the one above, so a single address can never use it up.
PASSWORDS_FOR_ACCOUNT = RateLimit("wrong passwords for this account", 100, 10)


class RateLimiter:
    """The limits that one guess counts against.

    Each comes with whom it counts, such as an address.
    """

    def __init__(self, database: Database, limits: Iterable[tuple[RateLimit, str]]) -> None:
        self._database = database
        # Hashed, because people type their password where the username goes.
        self._limits = {hash_of(f"{each.of}:{whose}"): each for each, whose in limits}

    def require_one_left(self) -> None:
        present = now().timestamp()
        with self._database.reading() as db:
            for key, limit in self._limits.items():
                if row := db.get(RateLimitRow, key):
                    credit = (limit.burst - 1) * limit.seconds_each
                    if (wait := math.ceil(row.forgiven_at - present - credit)) > 0:
                        raise TooManyError(f"There have been too many {limit.of}.", wait)

    def count_wrong(self) -> None:
        """Counts a wrong guess.

        Each row gets its own transaction, so two guesses cannot deadlock.
        """
        present = now().timestamp()
        insert = sqlite.insert if self._database.is_sqlite else postgresql.insert
        counted_until = case(
            (RateLimitRow.forgiven_at > present, RateLimitRow.forgiven_at), else_=present
        )
        for key, limit in self._limits.items():
            first = insert(RateLimitRow).values(key=key, forgiven_at=present + limit.seconds_each)
            later = {"forgiven_at": counted_until + limit.seconds_each}
            with self._database.writing() as db:
                db.execute(first.on_conflict_do_update(index_elements=["key"], set_=later))
        with self._database.writing() as db:
            db.execute(delete(RateLimitRow).where(RateLimitRow.forgiven_at < present))


def join_code_limiter(database: Database, address: str) -> RateLimiter:
    return RateLimiter(database, [(CODES_FROM_ADDRESS, _network_of(address))])


def password_limiter(database: Database, username: str, address: str) -> RateLimiter:
    network = _network_of(address)
    limits = [
        (PASSWORDS_FOR_ACCOUNT_FROM_ADDRESS, f"{network} {username}"),
        (PASSWORDS_FOR_ACCOUNT, username),
        (PASSWORDS_FROM_ADDRESS, network),
    ]
    return RateLimiter(database, limits)


def _network_of(address: str) -> str:
    """An IPv4 address as it is, or an IPv6 address's /64, all of which one subscriber may use."""
    try:
        parsed = IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or IPv6Network((int(parsed), 64), strict=False))
