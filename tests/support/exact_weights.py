"""The corners of a weight set, by solving every choice of its inequalities as equations."""

from fractions import Fraction
from functools import lru_cache
from itertools import combinations, product
from math import lcm


@lru_cache(maxsize=None, typed=True)
def exact(number):
    return Fraction(str(number))


def weight_corners(model):
    """The corners of every view. With several views, some may lie inside the hull of the rest."""
    ids = [criterion["id"] for criterion in model["criteria"]]
    choices = [s["views"] if s["kind"] == "any_of" else [[s]] for s in model.get("weights", [])]
    corners = set()
    for views in product(*choices):
        floors = [({key: 1}, 0) for key in ids]
        stated = (floor for view in views for plain in view for floor in _floors(plain, ids))
        floors += [(_on_criteria(model, terms), bound) for terms, bound in stated]
        rows = {_whole([*(terms.get(key, 0) for key in ids), bound]) for terms, bound in floors}
        for tight in combinations(rows, len(ids) - 1):
            tops, bottom = _solve([*tight, (1,) * (len(ids) + 1)])
            if bottom and all(_dot(row[:-1], tops) >= row[-1] * bottom for row in rows):
                corners.add(tuple(Fraction(top, bottom) for top in tops))
    return sorted(corners)


def path_to(model, key):
    """The id of a criterion or objective, and those of the objectives above it."""
    parents = [each["id"] for each in model.get("objectives", []) if key in each["members"]]
    return [key, *(path_to(model, parents[0]) if parents else [])]


def _on_criteria(model, terms):
    return {
        criterion["id"]: sum(terms.get(key, 0) for key in path_to(model, criterion["id"]))
        for criterion in model["criteria"]
    }


def _floors(statement, ids):
    """Pairs of terms and a bound that their sum is at least."""
    low, high = (
        None if statement.get(end) is None else exact(statement[end]) for end in ("min", "max")
    )
    match statement["kind"]:
        case "rank":
            tiers = [tier if isinstance(tier, list) else [tier] for tier in statement["order"]]
            pairs = (pair for both in combinations(tiers, 2) for pair in product(*both))
            return [({more: 1, less: -1}, 0) for more, less in pairs]
        case "floor":
            return [({key: 1}, low) for key in ids]
        case "centroid":
            count = len(statement["order"])
            sums = [
                sum(Fraction(1, at) for at in range(rank + 1, count + 1)) for rank in range(count)
            ]
            return _near_floors(
                dict(zip(statement["order"], sums, strict=True)), statement["percent"]
            )
        case "near":
            centre = {key: exact(weight) for key, weight in statement["weights"].items()}
            return _near_floors(centre, statement["percent"])
    if whole := statement.get("to") or statement.get("within"):
        sides = [(sign, bound) for sign, bound in ((1, low), (-1, high)) if bound is not None]
        return [({statement["criterion"]: s, whole: -s * b}, 0) for s, b in sides]
    terms = statement.get("terms") or {statement["criterion"]: 1}
    return [
        ({key: sign * exact(factor) for key, factor in terms.items()}, sign * bound)
        for sign, bound in ((1, low), (-1, high))
        if bound is not None
    ]


def _near_floors(weights, percent):
    floors, margin = [], exact(percent) / 100
    for key, weight in weights.items():
        centre = weight / sum(weights.values())
        floors.append(({other: (other == key) - centre * (1 - margin) for other in weights}, 0))
        floors.append(({other: centre * (1 + margin) - (other == key) for other in weights}, 0))
    return floors


def _dot(left, right):
    return sum(first * second for first, second in zip(left, right, strict=True))


def _whole(row):
    """The same inequality in whole numbers, which are many times as quick as fractions."""
    scale = lcm(*(Fraction(entry).denominator for entry in row))
    return tuple(int(Fraction(entry) * scale) for entry in row)


def _solve(equations):
    """The numerators and a positive denominator, or 0 if there is no single solution.

    Bareiss's elimination: every entry stays a minor of the matrix, so each division is exact.
    """
    rows, last = list(equations), 1
    for column in range(len(rows)):
        pivot = next((at for at in range(column, len(rows)) if rows[at][column]), None)
        if pivot is None:
            return [], 0
        rows[column], rows[pivot] = rows[pivot], rows[column]
        lead = rows[column]
        for at, row in enumerate(rows):
            if at != column:
                pairs = zip(row, lead, strict=True)
                rows[at] = [(own * lead[column] - row[column] * top) // last for own, top in pairs]
        last = lead[column]
    return [row[-1] if last > 0 else -row[-1] for row in rows], abs(last)
