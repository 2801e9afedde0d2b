"""Why a project has its status, and what it would take to change that."""

from collections.abc import Callable

from coreband.errors import Flaw, InvalidInputError
from coreband.model.advice.explanations import Explanation
from coreband.model.results import Solution
from coreband.rpm.starting import start


def explain(
    solution: Solution,
    project: str,
    *,
    time_limit: float = 5,
    cancelled: Callable[[], bool] | None = None,
) -> Explanation:
    # These load the compiled kernels, which a web process does without.
    from coreband.model.advice.borderline import explain_borderline
    from coreband.model.advice.settled import explain_settled

    effort = start(time_limit, threads=1, cancelled=cancelled)
    ids = [each.id for each in solution.result.projects]
    if project not in ids:
        raise InvalidInputError(Flaw("project", f"there is no project {project!r}"))
    position = ids.index(project)
    borderline = solution.result.projects[position].status == "borderline"
    explanation = (explain_borderline if borderline else explain_settled)(
        solution, position, effort
    )
    if not explanation.exact:
        explanation.sentences.append(
            "This rests on an estimate: not every portfolio could be listed."
        )
    return explanation
