"""A model's parts in the words of the room. No phrase ends in a full stop."""

from coreband.model.wording.changes import describe_change
from coreband.model.wording.phrases import format_amount
from coreband.model.wording.rules import describe_budget, describe_rule
from coreband.model.wording.statements import describe_statement

__all__ = [
    "describe_budget",
    "describe_change",
    "describe_rule",
    "describe_statement",
    "format_amount",
]
