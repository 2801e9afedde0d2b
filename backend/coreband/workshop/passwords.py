"""Passwords, hashed with argon2. Hashing is slow on purpose, so never do it under a lock."""

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError


def hash_password(password: str) -> str:
    return PasswordHasher().hash(password)


def password_matches(password: str, password_hash: str | None) -> bool:
    if password_hash is None:
        hash_password(password)  # Takes as long, so the time does not tell who has an account.
        return False
    try:
        return PasswordHasher().verify(password_hash, password)
    except VerificationError:
        return False
