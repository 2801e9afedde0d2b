"""The ways in which a use case says no, beside those of coreband.errors."""

from coreband.errors import CorebandError


class NotSignedInError(CorebandError):
    """We do not know who is calling."""


class ForbiddenError(CorebandError):
    """The caller is known, and may not do this."""


class NotFoundError(CorebandError):
    """It does not exist, or is not the caller's to know of."""


class StateError(CorebandError):
    """It cannot be done as things stand."""


class StaleError(StateError):
    """Someone else has changed what the caller was looking at."""


class SignedOffError(StateError):
    def __init__(self) -> None:
        super().__init__("The decision is signed off. Reopen it to make changes.")


class ClashError(StateError):
    """A draft and the phases made meanwhile changed the same thing."""


class UnavailableError(CorebandError):
    """It may work if tried again."""


class TooManyError(CorebandError):
    """The caller has to wait."""

    def __init__(self, cause: str, seconds: int) -> None:
        super().__init__(f"{cause} Try again in {seconds} second{'' if seconds == 1 else 's'}.")
        self.seconds = seconds
