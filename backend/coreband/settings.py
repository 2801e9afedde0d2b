"""What an operator can set, through COREBAND_* environment variables."""

import logging
import re
from pathlib import Path
from typing import Annotated, Literal
from urllib.parse import unquote

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    IPvAnyNetwork,
    SecretStr,
    ValidationError,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from coreband.errors import Flaw, InvalidInputError

SQLITE_HEADER = b"SQLite format 3\0"


def _listed(value: object) -> object:
    return value.replace(",", " ").split() if isinstance(value, str) else value


def _web_address(url: str) -> str:
    if not re.fullmatch(r"https?://[^/\s?#]+/?", url):
        raise ValueError("must look like https://coreband.example.org, with no path")
    return url


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="COREBAND_", env_ignore_empty=True)

    database_url: SecretStr | None = None
    redis_url: SecretStr | None = None
    admin_key: SecretStr | None = None
    metrics_key: SecretStr | None = None
    public_url: Annotated[str, AfterValidator(_web_address)] | None = None
    trusted_proxies: Annotated[list[IPvAnyNetwork], NoDecode, BeforeValidator(_listed)] = []
    log_format: Literal["text", "json"] = "text"
    log_level: Literal["info", "warning"] = "warning"
    lease_seconds: float = Field(default=20, ge=1)

    def database_in(self, data: Path) -> str:
        """The database's URL: the one that is set, or else an SQLite file in `data`."""
        if self.database_url is not None:
            return self.database_url.get_secret_value()
        file = data.resolve() / "coreband.db"
        return sqlite_url(_misplaced_database(file) or file)


def sqlite_url(file: Path) -> str:
    return "sqlite:///" + str(file).replace("%", "%25").replace("?", "%3F")


def _misplaced_database(file: Path) -> Path | None:
    """Finds the database that release 0.1.0 made in place of `file`, if there is one.

    That release read the path as a URL, so a folder with "?" or "%" in its name led elsewhere.
    """
    other = Path(unquote(str(file).partition("?")[0]))
    try:
        if other == file or file.exists():
            return None
        with other.open("rb") as content:
            if content.read(len(SQLITE_HEADER)) != SQLITE_HEADER:
                return None
    except (OSError, ValueError):
        return None
    advice = "To move it, back it up and restore it into a new folder."
    logging.getLogger(__name__).warning("This folder's database is at %s. %s", other, advice)
    return other


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        flaws = [
            Flaw(f"COREBAND_{flaw['loc'][0]}".upper(), flaw["msg"].removeprefix("Value error, "))
            for flaw in error.errors()
        ]
        raise InvalidInputError(*flaws) from None
