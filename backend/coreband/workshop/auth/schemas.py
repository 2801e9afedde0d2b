"""Facilitators, and the tokens that they hand out."""

from datetime import datetime

from pydantic import BaseModel, Field


class Account(BaseModel):
    username: str
    has_password: bool
    needs_current_password: bool = Field(
        description="False when there is none yet, or this browser came in by a sign-in link."
    )


class SignedIn(BaseModel):
    account: Account
    session: str | None = Field(description="The session to open, if the link names one.")


class Token(BaseModel):
    """An API key, an invitation or a projector link, without its secret."""

    id: str
    name: str | None
    created_at: datetime
    expires_at: datetime | None


class NewToken(Token):
    token: str = Field(description="The secret. It is shown this once.")


class Facilitator(BaseModel):
    username: str
    owner: bool
