"""Weight statements in plain words."""

from coreband.model import statements
from coreband.model.decision import Model
from coreband.model.wording.phrases import (
    bounds,
    format_number,
    format_percent,
    label_of,
    listed,
    weighted_sum,
)

_MOST_VIEWS_SPELT_OUT = 3


def describe_statement(statement: statements.Statement, model: Model) -> str:
    """A statement as in "Damage matters most"."""
    match statement:
        case statements.RankStatement():
            return _ranking(statement.tiers, model)
        case statements.RangeStatement():
            name = label_of(statement.criterion, model.criteria)
            return f"{name} carries {bounds(statement, format_percent)} of the weight"
        case statements.RatioStatement():
            return _ratio(statement, model)
        case statements.LinearStatement():
            total = weighted_sum(statement.terms, model.criteria)
            return f"In weight, {total} comes to {bounds(statement, format_percent)}"
        case statements.FloorStatement():
            return f"Every criterion carries at least {format_percent(statement.min)} of the weight"
        case statements.CentroidStatement():
            order = ", ".join(label_of(key, model.criteria) for key in statement.order)
            margin = format_number(statement.percent, 4)
            return f"Weights lie within ±{margin} % of the centre of the ranking {order}"
        case statements.AnyOfStatement():
            return statement.name or _views(statement, model)


def _ranking(tiers: list[list[str]], model: Model) -> str:
    names = [listed([label_of(key, model.criteria) for key in tier]) for tier in tiers]
    if len(tiers) == 1:
        return f"No order is set for {names[0]}"
    if len(tiers) > 2:
        return f"In order of importance: {', then '.join(names)}"
    top, bottom = tiers
    verb = "matters" if len(top) == 1 else "each matter"
    if {*top, *bottom} != {criterion.id for criterion in model.criteria}:
        return f"{names[0]} {verb} at least as much as {names[1]}"
    if len(bottom) == 1 < len(top):
        return f"{names[1]} matters least"
    return f"{names[0]} {verb.removeprefix('each ')} most"


def _ratio(statement: statements.RatioStatement, model: Model) -> str:
    name = label_of(statement.criterion, model.criteria)
    other = label_of(statement.to, model.criteria)
    if {statement.min, statement.max} <= {1, None}:
        return f"{name} is worth {bounds(statement, lambda _: 'as much')} as {other}"
    return f"{name} is worth {bounds(statement, lambda end: format_number(end, 4))} times {other}"


def _views(statement: statements.AnyOfStatement, model: Model) -> str:
    if len(statement.views) > _MOST_VIEWS_SPELT_OUT:
        return f"Any of {len(statement.views):,} views of the weights may hold"
    views = [
        "; ".join(describe_statement(inner, model) for inner in view) or "Any weights"
        for view in statement.views
    ]
    return views[0] if len(views) == 1 else "Either " + " or ".join(f"({view})" for view in views)
