"""What an operator can set, through COREBAND_* environment variables."""

from pathlib import Path

from pydantic import Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from coreband.errors import Flaw, InvalidInputError


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="COREBAND_", env_ignore_empty=True)

    database_url: SecretStr | None = None
    redis_url: SecretStr | None = None
    admin_key: SecretStr | None = None
    public_url: str | None = None
    lease_seconds: float = Field(default=20, ge=1)

    def database_in(self, data: Path) -> str:
        """The database's URL: the one that is set, or else an SQLite file in `data`."""
        if self.database_url is not None:
            return self.database_url.get_secret_value()
        return f"sqlite:///{data.resolve() / 'coreband.db'}"


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        flaws = [Flaw(f"COREBAND_{flaw['loc'][0]}".upper(), flaw["msg"]) for flaw in error.errors()]
        raise InvalidInputError(*flaws) from None
