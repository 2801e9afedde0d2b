"""The weights that a justification is measured from."""

from collections.abc import Iterator

import numpy as np

from coreband.model.formulation import Formulation
from coreband.model.schema.official_weights import official_statements
from coreband.rpm import api as rpm


def reference_weights(formulation: Formulation) -> tuple[dict[str, float], bool]:
    """The official weights, as far down the tree as they go, or else the central ones.

    The keys are criteria or objectives, and each criterion is in or under one of them. The flag
    says whether they are official.
    """
    model = formulation.model
    stated = official_statements(model.catalog, model.weights)
    if None not in stated:
        centre = formulation.weights.points.mean(axis=0).tolist()
        return dict(zip(model.catalog.criteria, centre, strict=True)), False

    def below(parent: str | None, weight: float) -> Iterator[tuple[str, float]]:
        figures = stated[parent].weights
        for key, figure in figures.items():
            share = weight * figure / sum(figures.values())
            yield from below(key, share) if key in stated else [(key, share)]

    return dict(below(None, 1.0)), True


def reference_point(formulation: Formulation) -> rpm.Floats:
    """By criterion. An objective's weight is shared out as it is at the centre."""
    information = formulation.weights
    centre, point = information.points.mean(axis=0), 0.0 * information.points[0]
    for key, weight in reference_weights(formulation)[0].items():
        shares = members_of(formulation, key) * centre.clip(1e-12)
        point += weight * shares / shares.sum()
    return np.asarray(point)


def members_of(formulation: Formulation, key: str) -> rpm.Floats:
    """For each criterion, 1 if its weight is part of this one's."""
    return formulation.weights.weights_of(key, np.eye(len(formulation.model.criteria)))
