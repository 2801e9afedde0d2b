"""Synthetic decisions to start from. Every name and number in them is invented."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from coreband.model.changes import AddWeight, Change, UsePointEstimates
from coreband.model.files import read_model
from coreband.model.schema.model import Model
from coreband.model.schema.statements import CentroidStatement, RankStatement
from coreband.model.solution.results import Result

_RANKING = ("damage", "driving", "durability", "urgency")


class Example(NamedTuple):
    """A model to start a session from."""

    id: str
    summary: str

    def model(self) -> Model:
        return read_model(Path(__file__).with_name(f"{self.id}.json"))


class DemoPhase(NamedTuple):
    """A step of the demo. Its changes may depend on the result of the phase before it."""

    label: str
    changes: Callable[[Result], list[Change]]


EXAMPLES = {
    example.id: example
    for example in (
        Example("pavement", "50 road segments, four measured criteria and one budget"),
        Example("town", "12 proposals of a small town, with named levels, two budgets and rules"),
        Example("utility", "20 projects over three years, with options, pots and objectives"),
    )
}


def demo_model() -> Model:
    """The pavement programme, knowing only that damage matters most and all criteria matter."""
    return EXAMPLES["pavement"].model()


def _rank_all_criteria(_: Result) -> list[Change]:
    return [AddWeight(kind="add_weight", statement=RankStatement(kind="rank", order=[*_RANKING]))]


def _stay_near_the_centroid(_: Result) -> list[Change]:
    statement = CentroidStatement(kind="centroid", order=[*_RANKING], percent=10)
    return [AddWeight(kind="add_weight", statement=statement)]


def _measure_borderline_projects(before: Result) -> list[Change]:
    borderline = [project.id for project in before.projects if project.status == "borderline"]
    return [UsePointEstimates(kind="use_point_estimates", projects=borderline)]


FIRST_LABEL = "Damage matters most"
LATER_PHASES = (
    DemoPhase("All criteria ranked", _rank_all_criteria),
    DemoPhase("Weights within ±10 %", _stay_near_the_centroid),
    DemoPhase("Borderline projects measured", _measure_borderline_projects),
)
"""Phases 2 to 4, as in section 5 of Liesiö, Mild and Salo (2007)."""
