"""An organisation's own percentages, and the statements and emphases that express them.

Let a be a criterion's share among its siblings in one column, and b its mean share over the
columns. A `near` statement keeps its weight at b·(1 ± p), and that column's projects get the
emphasis a / b, so for them it weighs a·(1 ± p). All columns thus move together. Away from the
centre it is the means that add up to 1, and a column need not. Below the top of the tree p is 0.
"""

from collections.abc import Iterator, Mapping
from math import isclose
from statistics import fmean
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from coreband.model.schema.criteria import Emphasis
from coreband.model.schema.fields import Id, Name, Number, Part
from coreband.model.schema.kinds import Catalog, Finding
from coreband.model.schema.projects import Project
from coreband.model.schema.statements import NearStatement, Statement
from coreband.model.wording import format_number, listed

_SIGNIFICANT_DIGITS = 6
_PERCENT_DECIMALS = 6
_GREATEST_SHARE = 1_000_000


class WeightColumn(Part):
    """The weights for projects with one value of the tag. Only ratios among siblings matter."""

    value: Name | None = None
    weights: dict[Id, Annotated[Number, Field(ge=0, le=_GREATEST_SHARE)]]


class OfficialWeights(Part):
    """Every column has the top of the tree, and may have all the members of any objective."""

    tag: Id | None = Field(default=None, description="With none, there is one column.")
    columns: list[WeightColumn] = Field(max_length=200)
    percent: Number = Field(
        default=0, ge=0, description="How far each weight at the top may lie from its figure."
    )

    @model_validator(mode="after")
    def _a_column_for_each_value(self) -> Self:
        values = [column.value for column in self.columns]
        if self.tag is None and values not in ([], [None]):
            raise ValueError("takes one column with no value, or else a tag")
        if self.tag is not None and (None in values or len(set(values)) < len(values)):
            raise ValueError(f"needs a different value of {self.tag} for each column")
        return self

    def flaws(self, catalog: Catalog) -> Iterator[Finding]:
        for position, column in enumerate(self.columns):
            place = ("columns", position, "weights")
            for key in column.weights:
                if key not in catalog.weighed:
                    yield Finding((*place, key), f"there is no criterion or objective {key!r}")
            for members in self._groups(catalog).values():
                if missing := [key for key in members if key not in column.weights]:
                    yield from (Finding((*place, key), "is missing") for key in missing)
                elif not any(column.weights[key] for key in members):
                    labels = ", ".join(map(catalog.criterion_label, members))
                    yield Finding(place, f"are all 0 for {labels}; one must be above that")

    def describe(self) -> str:
        each = f" for each {self.tag}" if self.tag else ""
        margin = f"within ±{format_number(self.percent, 4)} %" if self.percent else "exactly"
        return f"Official weights{each}, {margin}"

    def notices(self, projects: list[Project]) -> Iterator[str]:
        values = {column.value for column in self.columns}
        others = [each.label for each in projects if each.tags.get(self.tag or "") not in values]
        if others and len(values) > 1:
            whose = f"the {self.tag} of {listed(others)}"
            yield f"The official weights have no column for {whose}, so their mean is used."

    def expressed(self, catalog: Catalog, in_force: list[Statement]) -> "Expression":
        """The statements and emphases that express these percentages.

        If only `percent` differs from those in force, their centre is kept exactly. A smaller
        percent then narrows the weight set, and the phase can be filtered.
        """
        before = official_weights(catalog, in_force)
        if before and self._has_the_columns_of(before, catalog):
            stated = official_statements(catalog, in_force)
            stated[None] = stated[None].model_copy(update={"percent": self.percent})
            emphases = {key: one.emphasis for key, one in catalog.weighed.items() if one.emphasis}
            return Expression(list(stated.values()), emphases)
        expression, columns = Expression([], {}), self._percentages(catalog)
        for parent, members in self._groups(catalog).items():
            means = {key: fmean(each[key] for each in columns.values()) for key in members}
            centre = {key: float(f"{mean:.{_SIGNIFICANT_DIGITS}g}") for key, mean in means.items()}
            percent = self.percent if parent is None else 0
            expression.statements.append(
                NearStatement(kind="near", weights=centre, percent=percent)
            )
            for key, share in _in_percent(centre).items():
                figures = {value or "": each[key] for value, each in columns.items()}
                if self.tag and not isclose(min(figures.values()), max(figures.values())):
                    factors = {value: figure / share for value, figure in figures.items()}
                    expression.emphases[key] = Emphasis(tag=self.tag, factors=factors)
        return expression

    def _groups(self, catalog: Catalog) -> dict[str | None, list[str]]:
        """The sets of siblings that have figures, by their parent."""
        named = {key for column in self.columns for key in column.weights}
        groups = {parent: catalog.tree.members(parent) for parent in (None, *catalog.objectives)}
        return {
            parent: members
            for parent, members in groups.items()
            if named.intersection(members) or (parent is None and self.columns)
        }

    def _percentages(self, catalog: Catalog) -> dict[str | None, dict[str, float]]:
        """By column: each figure as a share of its siblings' total."""
        return {
            column.value: {
                key: share
                for members in self._groups(catalog).values()
                for key, share in _in_percent({one: column.weights[one] for one in members}).items()
            }
            for column in self.columns
        }

    def _has_the_columns_of(self, other: "OfficialWeights", catalog: Catalog) -> bool:
        def cells(weights: OfficialWeights) -> dict[tuple[str | None, str], float]:
            columns = weights._percentages(catalog).items()
            return {(value, key): share for value, each in columns for key, share in each.items()}

        ours, theirs = cells(self), cells(other)
        return (
            self.tag == other.tag
            and ours.keys() == theirs.keys()
            and all(
                isclose(ours[cell], theirs[cell], abs_tol=10 ** (1 - _PERCENT_DECIMALS))
                for cell in ours
            )
        )


class Expression(NamedTuple):
    statements: list[NearStatement]
    emphases: dict[str, Emphasis]
    """By the id of a criterion or objective."""


def official_statements(
    catalog: Catalog, statements: list[Statement]
) -> dict[str | None, NearStatement]:
    """By parent: the latest `near` statement that is on just its members."""
    parents = {frozenset(catalog.tree.members(key)): key for key in (None, *catalog.objectives)}
    return {
        parents[members]: statement
        for statement in statements
        if isinstance(statement, NearStatement)
        and (members := frozenset(statement.weights)) in parents
    }


def official_weights(catalog: Catalog, statements: list[Statement]) -> OfficialWeights | None:
    """The percentages that a model expresses, if one grid can show them."""
    stated, tags = official_statements(catalog, statements), catalog.emphasised_tags
    centre = {
        key: share for one in stated.values() for key, share in _in_percent(one.weights).items()
    }
    factors = {key: one.emphasis.factors for key, one in catalog.weighed.items() if one.emphasis}
    if None not in stated or len(tags) > 1 or not factors.keys() <= centre.keys():
        return None
    values: list[str | None] = list(
        dict.fromkeys(value for each in factors.values() for value in each)
    )
    columns = [
        WeightColumn(
            value=value,
            weights={
                key: round(share * factors.get(key, {}).get(value or "", 1), _PERCENT_DECIMALS)
                for key, share in centre.items()
            },
        )
        for value in values or [None]
    ]
    official = OfficialWeights(
        tag=tags[0] if values else None, columns=columns, percent=stated[None].percent
    )
    return None if any(official.flaws(catalog)) else official


def describe_emphasis(catalog: Catalog) -> str | None:
    """As in "The weight of Safety differs by Area"."""
    labels = [each.label for each in catalog.weighed.values() if each.emphasis]
    if not labels:
        return None
    return f"The weight of {listed(labels)} differs by {listed(catalog.emphasised_tags)}"


def _in_percent(figures: Mapping[str, float]) -> dict[str, float]:
    total = sum(figures.values())
    return {key: 100 * figure / total for key, figure in figures.items()}
