"""Results in plain words."""

from coreband.model.results import Result, Status
from coreband.model.wording.phrases import counted

VERDICTS: dict[Status, str] = {"core": "Fund", "borderline": "Discuss", "exterior": "Drop"}


def format_core_index(index: float) -> str:
    """It reads 0 % or 100 % only if it is. A half rounds up, as it does in the app."""
    if 0 < index < 0.01:
        return "<1 %"
    if 0.99 < index < 1:
        return ">99 %"
    return f"{int(index * 100 + 0.5)} %"


def describe_certainty(result: Result) -> str:
    """Whole sentences, with their full stops."""
    portfolios = counted(result.portfolio_count, "portfolio")
    if result.exact:
        return f"This result is exact: a complete search left {portfolios} worth considering."
    unproven = sum(not project.proven for project in result.projects)
    doubt = (
        f"The status of {counted(unproven, 'project')} is not proven, and could change."
        if unproven
        else "The status of every project is proven all the same."
    )
    return f"This result is an estimate: it rests on {portfolios}, and there may be others. {doubt}"
