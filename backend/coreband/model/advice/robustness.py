"""How far the official weights can move before a project's status changes.

Write N(p) for the non-dominated portfolios when each official weight may move by p %. If the
weights of p lie within those of q and meet their relative interior, N(p) ⊆ N(q) (Theorem 2). So
N(q) is filtered to give N(p), a project that is settled at q is settled alike at p, and one that is
borderline at p is so at q. The last two need only the status to be proven, not N to be complete.

The interior condition fails where another statement has the official weights on its border, as
"A ≥ B" has when both are 50 %. Then ±0 % is solved by itself, and nothing is inferred across.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from math import isclose

from pydantic import Field

from coreband.errors import ConflictError, Flaw, InvalidInputError, LimitError
from coreband.model.arguments import require
from coreband.model.formulation import Formulation, formulate
from coreband.model.schema.fields import Shape
from coreband.model.schema.model import Model
from coreband.model.schema.official_weights import official_statements
from coreband.model.schema.statements import NearStatement, Statement
from coreband.model.solution.results import VERDICTS, Solution, Status, status_of
from coreband.model.solution.solver import solve_formulation
from coreband.model.wording import counted, counted_parts, format_number, plural
from coreband.rpm import api as rpm

STEP = 5
WIDEST = 50
_SHARE_FOR_WIDEST = 0.4


class Margin(Shape):
    """How many projects are proven to have each status when the weights may move so far."""

    percent: float
    core: int
    borderline: int
    exterior: int
    unproven: int


class ProjectRobustness(Shape):
    id: str
    status: Status | None = Field(
        description="Borderline if it is so at every margin. Null if too little is proven."
    )
    holds_from: float | None = Field(description="The least margin proven to give the status.")
    holds_to: float | None = Field(description="The greatest.")
    opens_at: float | None = Field(description="The next at which it is proven borderline.")
    text: str = Field(description="As in “Fund up to ±35 %”.")


class Robustness(Shape):
    margins: list[Margin] = Field(description="Rising, without any that the statements rule out.")
    projects: list[ProjectRobustness]
    exact: bool = Field(description="Every status is proven at every margin.")
    sentences: list[str] = Field(description="The answer in plain words, the main point first.")


@dataclass
class _Setting:
    """The model at one margin, and what is known of it so far."""

    percent: float
    formulation: Formulation | None
    """None if its weight set is past the limits."""
    proven: dict[str, Status] = field(default_factory=dict)
    portfolios: rpm.Bits | None = None
    """Only a complete set."""
    searched: bool = False

    def learn(self, solution: Solution) -> None:
        self.searched = True
        self.proven |= {each.id: each.status for each in solution.result.projects if each.proven}
        if solution.result.exact:
            self.portfolios = solution.formulation.items.unpack(solution.portfolios)


def official_statement(model: Model) -> NearStatement:
    """Raises InvalidInputError if the model has no official weights."""
    if official := official_statements(model.catalog, model.weights).get(None):
        return official
    cause = "has no official weights: a `near` statement on all that is at the top of the tree"
    raise InvalidInputError(Flaw("weights", cause))


def check_robustness(
    solution: Solution,
    *,
    time_limit: float = 30,
    on_progress: Callable[[rpm.Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Robustness:
    """Each project's status as the official weights move by 0 to 50 %, in steps of 5.

    All else in the model stays. Only proven statuses are given, so less time says less.
    """
    require(solution, Solution, "solution")
    model, official = solution.model, official_statement(solution.model)
    effort = rpm.start(time_limit, cancelled=cancelled, on_progress=on_progress)
    with effort.untimed().applied():
        settings = list(_settings(solution, official))
        chains = _chains(settings)
    for place, chain in enumerate(chains, start=1):
        turn = effort.share(1 if place == len(chains) else 0.2)
        _work_out(chain, turn, lambda stage: effort.report(stage, _spent(effort, time_limit)))
        _infer(chain)
    margins = [_margin(each, len(model.projects)) for each in settings]
    projects, chosen = [_project(each.id, settings) for each in model.projects], model.chosen
    sentences = list(_sentences(margins, restricted=_is_restricted(model, official)))
    if chosen:
        sentences.append(
            f"Those counts include the room’s choice on {counted(len(chosen), 'project')}."
        )
    for each in projects:
        if each.id in chosen:
            each.text = "The room’s choice, at any weights"
    return Robustness(
        margins=margins,
        projects=projects,
        exact=not any(each.unproven for each in margins),
        sentences=sentences,
    )


def _spent(effort: rpm.Effort, time_limit: float) -> float:
    """The share of the time that has been used."""
    return 1 - min(effort.seconds_left / time_limit, 1) if time_limit else 1


def _restates(statement: Statement, official: NearStatement) -> bool:
    """Whether it is a `near` statement about the official figures, with any margin.

    All such statements must move together, or an earlier one would cap the margin.
    """
    if not isinstance(statement, NearStatement) or {*statement.weights} != {*official.weights}:
        return False
    scale = sum(official.weights.values()) / sum(statement.weights.values())
    return all(
        isclose(own * scale, official.weights[key]) for key, own in statement.weights.items()
    )


def _is_restricted(model: Model, official: NearStatement) -> bool:
    """Whether anything is said about the weights besides the official figures."""
    inner = official_statements(model.catalog, model.weights)
    del inner[None]
    return any(not _restates(one, official) and one not in inner.values() for one in model.weights)


def _settings(solution: Solution, official: NearStatement) -> Iterator[_Setting]:
    model = solution.model
    own = min(
        each.percent
        for each in model.weights
        if isinstance(each, NearStatement) and _restates(each, official)
    )
    for percent in sorted({*map(float, range(0, WIDEST + 1, STEP)), own}):
        statements = [
            each.model_copy(update={"percent": percent}) if _restates(each, official) else each
            for each in model.weights
        ]
        formulation = formulate(model.model_copy(update={"weights": statements}))
        setting = _Setting(percent, formulation)
        try:
            formulation.weights.ranges()
        except ConflictError:
            continue
        except LimitError:
            setting.formulation = None
        if percent == own:
            setting.learn(solution)
        yield setting


def _chains(settings: list[_Setting]) -> list[list[_Setting]]:
    """Runs of settings in which Theorem 2 leads from each to the one before."""
    chains: list[list[_Setting]] = []
    last: Formulation | None = None
    for setting in settings:
        if setting.formulation is None:
            continue
        if last is None or not last.narrows(setting.formulation):
            chains.append([])
        chains[-1].append(setting)
        last = setting.formulation
    return chains


def _work_out(chain: list[_Setting], effort: rpm.Effort, report: Callable[[str], None]) -> None:
    """Finds the statuses along a chain, with as few searches as it can.

    It searches the widest setting, and filters down from there. If that gives only an estimate, it
    searches upwards from the narrowest unknown setting until one does too. Each step up costs
    several times the one before, so the steps on the way cost little.
    """
    *narrower, widest = chain
    _filter_down(chain, effort.share(0.5))
    _try_search(widest, effort.share(_SHARE_FOR_WIDEST if narrower else 1), report)
    _filter_down(chain, effort)
    for setting in narrower:
        _try_search(setting, effort.share(0.8), report)
        if setting.portfolios is None:
            break


def _try_search(setting: _Setting, effort: rpm.Effort, report: Callable[[str], None]) -> None:
    if setting.formulation and setting.portfolios is None and not setting.searched:
        report(f"Moving the weights by {_margin_in_words(setting.percent)}")
        with suppress(LimitError):
            setting.learn(_search(setting.formulation, effort))


def _search(formulation: Formulation, effort: rpm.Effort) -> Solution:
    effort.check()
    return solve_formulation(
        formulation, time_limit=effort.seconds_left, cancelled=effort.cancelled
    )


def _filter_down(chain: list[_Setting], effort: rpm.Effort) -> None:
    wider: rpm.Bits | None = None
    for setting in reversed(chain):
        if setting.portfolios is None and wider is not None and setting.formulation:
            with suppress(LimitError):
                setting.portfolios = rpm.filtered(setting.formulation.problem, wider, effort)
                setting.proven = _statuses(setting.formulation, setting.portfolios)
        wider = wider if setting.portfolios is None else setting.portfolios


def _statuses(formulation: Formulation, portfolios: rpm.Bits) -> dict[str, Status]:
    holders = formulation.items.by_project(rpm.holders(portfolios, len(formulation.items)))
    return {
        project.id: status_of(int(held), len(portfolios))
        for project, held in zip(formulation.model.projects, holders, strict=True)
    }


def _infer(chain: list[_Setting]) -> None:
    """Borderline carries to wider margins, and core and exterior to narrower ones."""
    for order, settled in ((chain, False), (chain[::-1], True)):
        carried: dict[str, Status] = {}
        for setting in order:
            setting.proven = carried | setting.proven
            carried = {
                key: status
                for key, status in setting.proven.items()
                if (status != "borderline") == settled
            }


def _margin(setting: _Setting, project_count: int) -> Margin:
    statuses = list(setting.proven.values())
    return Margin(
        percent=setting.percent,
        core=statuses.count("core"),
        borderline=statuses.count("borderline"),
        exterior=statuses.count("exterior"),
        unproven=project_count - len(statuses),
    )


def _project(key: str, settings: list[_Setting]) -> ProjectRobustness:
    percents = [one.percent for one in settings]
    statuses = [one.proven.get(key) for one in settings]
    settled = [at for at, status in enumerate(statuses) if status in {"core", "exterior"}]
    last = settled[-1] if settled else -1
    opens = (percents[at] for at in range(last + 1, len(settings)) if statuses[at] == "borderline")
    opens_at = next(opens, None)
    if not settled:
        always = all(statuses)
        text = "Not proven" if opens_at is None else f"Discuss from {_margin_in_words(opens_at)}"
        if always:
            text = f"Discuss even at {_margin_in_words(percents[0])}"
        elif opens_at is not None:
            text += "; the rest is not proven"
        return ProjectRobustness(
            id=key,
            status="borderline" if always else None,
            holds_from=percents[0] if always else None,
            holds_to=percents[-1] if always else None,
            opens_at=None if always else opens_at,
            text=text,
        )
    status, first = statuses[last] or "borderline", last
    while first and statuses[first - 1] == status:
        first -= 1
    reach = _margin_in_words(percents[last])
    if last == len(settings) - 1:
        reach = f"even at {reach}"
    elif statuses[last + 1] is None:
        unmoved = "at the official weights; not proven once they move"
        reach = f"up to at least {reach}" if percents[last] else unmoved
    else:
        reach = f"up to {reach}" if percents[last] else "only at the official weights"
    if first:
        doubt = "Discuss" if statuses[first - 1] else "not proven"
        reach += f", but {doubt} at {_margin_in_words(percents[first - 1])}"
    return ProjectRobustness(
        id=key,
        status=status,
        holds_from=percents[first],
        holds_to=percents[last],
        opens_at=opens_at,
        text=f"{VERDICTS[status]} {reach}",
    )


def _sentences(margins: list[Margin], *, restricted: bool) -> Iterator[str]:
    complete, widest = [each for each in margins if not each.unproven], margins[-1]
    yield from map(_split_in_words, complete[-1:])
    if widest.unproven:
        yield _estimate_in_words(widest)
    if margins[0].percent:
        yield f"The other statements rule out margins below {_margin_in_words(margins[0].percent)}."
    elif restricted:
        yield "The other statements about the weights still apply, and may limit the movement."


def _split_in_words(margin: Margin) -> str:
    where, verb = "At the official weights exactly", ("is", "are")
    if margin.percent:
        where = f"If each official weight may move by {_margin_in_words(margin.percent)}"
        verb = ("stays", "stay")
    parts = [
        (margin.core, f"{plural(margin.core, *verb)} Fund"),
        (margin.exterior, f"{plural(margin.exterior, *verb)} Drop"),
        (margin.borderline, f"{plural(margin.borderline, 'is', 'are')} left to discuss"),
    ]
    return f"{where}, {counted_parts('project', parts)}."


def _estimate_in_words(margin: Margin) -> str:
    lead = f"At {_margin_in_words(margin.percent)} there is only an estimate"
    parts = [
        (margin.core, "to fund"),
        (margin.exterior, "to drop"),
        (margin.borderline, "to discuss"),
    ]
    if not (proven := counted_parts("project", parts)):
        return f"{lead}, and it proves no status."
    return f"{lead}: it proves {proven}, and leaves {counted(margin.unproven, 'project')} unproven."


def _margin_in_words(percent: float) -> str:
    return f"±{format_number(percent, 4)}\u00a0%"
