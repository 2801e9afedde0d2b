"""What the screens should say: the brute force's answers, written as a room reads them."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal
from fractions import Fraction

from tests.support.brute_force import brute_force


def truth_by_name(model: dict):
    """With projects' names for ids, since names are all that a screen shows."""
    projects = [{**project, "id": project["name"]} for project in model["projects"]]
    return brute_force({**model, "projects": projects})


def fixed(value, decimals=2) -> str:
    ratio = Fraction(value)
    exact = Decimal(ratio.numerator) / ratio.denominator
    return str(exact.quantize(Decimal(10) ** -decimals, ROUND_HALF_UP))


def number(value, decimals=2) -> str:
    """Without trailing zeros. A small number keeps two significant digits."""
    if 0 < abs(value) < Fraction(10) ** (1 - decimals):
        return f"{float(value):.2g}"
    return fixed(value, decimals).rstrip("0").removesuffix(".")


def in_column(value) -> str:
    """With two decimals, unless it is so small that it needs more."""
    return number(value) if 0 < abs(value) < Fraction(1, 10) else fixed(value)


def percent(share) -> str:
    """A regret's share is rounded up, to two digits or a whole number."""
    figure = Decimal(f"{float(share) * 100:.12g}")
    step = Decimal(10) ** max(-2, min(figure.adjusted() - 1, 0))
    return f"{figure.quantize(step, ROUND_CEILING).normalize():f} %"


def money(euros: int) -> str:
    return f"€{euros:,}"


def cost_of(model: dict, names) -> int:
    return sum(each["costs"]["cost"] for each in model["projects"] if each["name"] in names)
