"""Passwords, hashed with argon2. Hashing is slow on purpose, so never do it in a transaction."""

from threading import BoundedSemaphore

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from coreband.workshop.attempts import Attempts

# A hash takes 64 MiB. Taking turns also stops guesses sent together from all passing the limit.
_TURNS = BoundedSemaphore(2)


def hash_password(password: str) -> str:
    with _TURNS:
        return PasswordHasher().hash(password)


def password_matches(password: str, password_hash: str | None, attempts: Attempts) -> bool:
    """Past the limit it refuses without hashing, even the right password."""
    with _TURNS:
        attempts.require_one_left()
        matches = _matches(password, password_hash)
        if not matches:
            attempts.count_wrong()
        return matches


def _matches(password: str, password_hash: str | None) -> bool:
    if password_hash is None:
        # Takes as long, so the time does not tell who has an account.
        PasswordHasher().hash(password)
        return False
    try:
        return PasswordHasher().verify(password_hash, password)
    except VerificationError:
        return False
