"""Why a row is taken for no project."""

from typing import NamedTuple


class Exclusion(NamedTuple):
    """The `reason` reads on from "It". A row that is not `certain` to be none is asked about."""

    reason: str
    certain: bool = True
    may_hold_weights: bool = False
