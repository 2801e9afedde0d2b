"""One part of the tree of objectives, as a flat list of weights.

A round asks about siblings: the top of the tree, one objective's members, or a pair. Their shares
of their total sum to 1, as a flat model's weights do. So views are pooled on those shares, and the
outcome says nothing about any other part of the tree.
"""

from collections.abc import Sequence
from math import ceil, floor, gcd

import numpy as np

from coreband.errors import ConflictError, Culprit
from coreband.model.formulation import WeightInformation, WeightRange
from coreband.model.group.views import FOR_A_HULL, statement_of
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.kinds import Catalog
from coreband.model.schema.statements import (
    LinearStatement,
    PlainStatement,
    RangeStatement,
    Statement,
    View,
)
from coreband.rpm import api as rpm

_SOME_WEIGHT = 1e-9
_PARTS = 1_000_000


class Siblings:
    """The members of `parent`, or with None the top of the tree; or else only a `pair`."""

    def __init__(
        self,
        catalog: Catalog,
        parent: str | None,
        adds_as: str | None = None,
        pair: list[str] | None = None,
    ) -> None:
        self.parent, self.ids = parent, pair or catalog.tree.members(parent)
        self.adds_as, self.is_pair = adds_as, pair is not None
        self.label = " and ".join(map(catalog.criterion_label, pair or filter(None, [parent])))
        """Empty at the top of the tree."""
        self.criteria = [
            Criterion(id=key, name=catalog.criterion_label(key), worst=0, best=1)
            for key in self.ids
        ]
        """A stand-in for each sibling, so that code for a flat list of criteria can be used."""
        under = [catalog.tree.criteria_of(key) for key in self.ids]
        self._sums = np.array([[key in each for each in under] for key in catalog.criteria], int)

    def flat(self, view: View) -> View:
        """A view in the model's terms, restated on the siblings' shares of their total."""
        return [
            each.model_copy(update={"within": None}) if isinstance(each, RangeStatement) else each
            for each in view
        ]

    def in_tree(self, view: View) -> View:
        """The reverse of `flat`."""
        return list(map(self._in_tree, view))

    def shares_under(self, information: WeightInformation) -> WeightInformation:
        """The shares that a model's statements allow, as statements on a flat list.

        If their hull has too many facets, it is only the least and the most of each share.
        """
        rays = self._rays(information)
        try:
            hull = rpm.hull_of(rays, rpm.Allowance(*FOR_A_HULL))
            statements: View = [statement_of(each, 0, self.ids) for each in hull.inequalities]
        except rpm.TooWideError:
            statements = [
                RangeStatement(
                    kind="range",
                    criterion=each.criterion,
                    min=floor(each.min * _PARTS) / _PARTS,
                    max=ceil(each.max * _PARTS) / _PARTS,
                )
                for each in self.ranges(information)
            ]
        return WeightInformation(self.criteria, statements)

    def totals(self, rays: rpm.Rays) -> list[list[int]]:
        """Their weights along each ray, less the rays on which they have none."""
        return [ray for ray in (rays @ self._sums).tolist() if any(ray)]

    def corners(self, information: WeightInformation) -> rpm.Floats:
        """Points whose hull is the shares that a model's statements allow."""
        return rpm.points_of(self._rays(information))

    def ranges(self, information: WeightInformation) -> list[WeightRange]:
        return [
            WeightRange(criterion=key, min=shares.min(), max=shares.max())
            for key, shares in zip(self.ids, self.corners(information).T, strict=True)
        ]

    def contradiction(self, information: WeightInformation) -> list[Culprit]:
        """A smallest set of statements that cannot hold while the siblings have some weight.

        Any statements about them hold where they all weigh 0, so that case is excluded.
        """
        statements: Sequence[Statement] = information.statements
        if self.parent is None and not self.is_pair:
            return information.contradiction()
        some = LinearStatement(kind="linear", terms=dict.fromkeys(self.ids, 1), min=_SOME_WEIGHT)
        conflict = information.with_statements([*statements, some]).contradiction()
        return [each for each in conflict if each.field != f"weights[{len(statements)}]"]

    def _rays(self, information: WeightInformation) -> rpm.Rays:
        summed = self.totals(information.weight_set.rays)
        rays = {tuple(each // gcd(*ray) for each in ray) for ray in summed}
        if not rays:
            headline = f"The statements in force leave {self.label} no weight to share out"
            raise ConflictError(headline, tuple(self.contradiction(information)))
        return rpm.compact(np.array(sorted(rays), dtype=object))

    def _in_tree(self, statement: PlainStatement) -> PlainStatement:
        if self.parent is None:
            return statement
        if isinstance(statement, RangeStatement):
            return statement.model_copy(update={"within": self.parent})
        if isinstance(statement, LinearStatement) and statement.min:
            terms = statement.terms | {self.parent: -statement.min}
            return LinearStatement(kind="linear", terms=terms, min=0)
        return statement
