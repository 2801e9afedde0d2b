"""The limits on a weight set. They count points and steps, so every machine gives one answer."""

from coreband.errors import LimitError
from coreband.rpm.effort import checkpoint

MOST_EXTREME_POINTS = 20_000
MOST_STEPS = 20_000_000_000
"""A step compares one word of bits, or costs as much."""
_ADVICE = "Rank the criteria more fully, or merge some of them."


class TooWideError(LimitError):
    """The weight set is past a limit on its size, however much time is allowed."""


class Allowance:
    """How many points one search for extreme points may hold, and how many steps it may take."""

    def __init__(self, points: int = MOST_EXTREME_POINTS, steps: int = MOST_STEPS) -> None:
        self.points, self.steps_left = points, steps

    def hold(self, points: int) -> None:
        """Raises TooWideError if the search may not hold this many points."""
        if points > self.points:
            raise TooWideError(
                f"These weight statements give more than {self.points:,} extreme points, which"
                f" is the limit. {_ADVICE}"
            )

    def spend(self, steps: int) -> None:
        """Raises TooWideError if fewer steps are left. It is also a `checkpoint`."""
        checkpoint()
        self.steps_left -= steps
        if self.steps_left < 0:
            raise TooWideError(
                "Finding the extreme points of these weight statements takes more work than is"
                f" allowed. {_ADVICE}"
            )
