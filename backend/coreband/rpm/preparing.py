"""The steps before any search or estimate: a first feasible portfolio, then good ones."""

from coreband.rpm.effort import Effort
from coreband.rpm.estimate.explorer import Explorer
from coreband.rpm.exact.fixing import with_clear_projects_fixed
from coreband.rpm.exact.search import Search
from coreband.rpm.feasibility import feasible_portfolio
from coreband.rpm.problem import Problem

_SURVEY_SECONDS = 0.5
_GRACE_SECONDS = 0.5


def surveyed(problem: Problem, effort: Effort) -> Explorer | None:
    """None if no portfolio is feasible."""
    tight = problem.tightened()
    # Without a first portfolio there is no answer at all, so that one may come a little late.
    patient = effort.untimed().within(effort.seconds_left + _GRACE_SECONDS)
    feasible = feasible_portfolio(tight, patient) if tight else None
    if tight is None or feasible is None:
        return None
    explorer = Explorer(tight, feasible)
    explorer.survey(effort.share(0.2).within(_SURVEY_SECONDS))
    return explorer


def search_from(explorer: Explorer) -> Search:
    references = explorer.references()
    return Search(with_clear_projects_fixed(explorer.problem, references), references)
