"""Every failure that Coreband explains to a person. Anything else is a bug."""

from typing import NamedTuple


class CorebandError(Exception):
    """The root error. Its text is a plain sentence, fit to show to a user."""


class Flaw(NamedTuple):
    """One thing wrong with an input: where it is, and why."""

    field: str
    cause: str

    def __str__(self) -> str:
        return f"{self.field}: {self.cause}" if self.field else self.cause


class InvalidInputError(CorebandError):
    """The input cannot be used as it stands."""

    def __init__(self, *flaws: Flaw) -> None:
        super().__init__(*flaws)
        self.flaws = flaws

    def __str__(self) -> str:
        shown = 10
        lines = [str(flaw) for flaw in self.flaws[:shown]]
        if len(self.flaws) > shown:
            lines.append(f"and {len(self.flaws) - shown} more")
        return "\n".join(lines)


class LimitError(CorebandError):
    """The work does not fit in the time, the memory or the size allowed."""


class CancelledError(CorebandError):
    """The caller asked for the work to stop."""


class Culprit(NamedTuple):
    """A statement, rule or budget that takes part in a conflict."""

    field: str
    id: str | None
    text: str


class ConflictError(CorebandError):
    """Statements contradict each other, or rules cannot all be met.

    `culprits` is a smallest set that conflicts, and there may be other such sets. Withdrawing all
    of `correction` ends every conflict. It spares the newest statements and rules where it can.
    """

    def __init__(
        self,
        headline: str,
        culprits: tuple[Culprit, ...],
        shortfall: str | None = None,
        correction: tuple[Culprit, ...] = (),
    ) -> None:
        super().__init__(headline, culprits, shortfall, correction)
        self.headline = headline
        self.culprits = culprits
        self.shortfall = shortfall
        self.correction = correction

    def __str__(self) -> str:
        listed = "; ".join(culprit.text for culprit in self.culprits)
        return f"{self.headline}: {listed}. {self.shortfall or ''}".strip()
