"""Explains a core or exterior project by what forcing it the other way would lose."""

from coreband.model.advice.explanations import Explanation, Forcing, Obstacle, Swap
from coreband.model.advice.remedies import cost_remedies, score_remedies
from coreband.model.arrays import columns_of, ids_in, problem_of
from coreband.model.decision import Model
from coreband.model.impasse import explain_impasse
from coreband.model.results import Solution
from coreband.model.wording.phrases import format_number, label_of, listed
from coreband.rpm import robustness
from coreband.rpm.advice.forcing import Sacrifice, forced_portfolios, sacrifice_of
from coreband.rpm.arrays import Bits, to_flags
from coreband.rpm.effort import Effort
from coreband.rpm.problem import Problem


def explain_settled(solution: Solution, position: int, effort: Effort) -> Explanation:
    model, verdict = solution.model, solution.result.projects[position]
    problem, portfolios = problem_of(model), columns_of(model, solution.portfolios)
    wanted, label = verdict.status == "exterior", model.projects[position].label
    explanation = Explanation(project=verdict.id, status=verdict.status, sentences=[], exact=True)
    forced = forced_portfolios(problem, position, wanted, effort.share(0.4))
    if forced is None:
        culprits = explain_impasse(model, problem.forcing(position, wanted), effort).culprits
        explanation.obstacles = [Obstacle(**culprit._asdict()) for culprit in culprits]
        reasons = listed([f"“{culprit.text}”" for culprit in culprits])
        verb = "hold" if wanted else "do without"
        explanation.sentences = [f"No portfolio can {verb} {label}, because of {reasons}."]
    else:
        explanation.exact = forced.complete and solution.result.exact
        sacrifice = sacrifice_of(problem, forced.portfolios, portfolios, effort)
        explanation.forcing = _forcing(model, problem, sacrifice)
        explanation.sentences = _sentences(
            model, label, explanation.forcing, wanted=wanted, proven=verdict.proven
        )
    if wanted and forced:
        explanation.remedies = score_remedies(
            model, position, forced.portfolios, portfolios, effort.share(0.4)
        )
    if wanted:
        explanation.remedies[:0] = cost_remedies(model, position, portfolios, effort)
    return explanation


def _forcing(model: Model, problem: Problem, sacrifice: Sacrifice) -> Forcing:
    held = to_flags(sacrifice.portfolio[None], problem.size)[0]
    return Forcing(
        portfolio=ids_in(model, sacrifice.portfolio),
        value=float(held @ problem.mid @ problem.centre),
        loss_low=sacrifice.least_loss,
        loss_high=sacrifice.regret,
        swap=None
        if sacrifice.rival is None
        else _swap(model, problem, sacrifice.portfolio, sacrifice.rival),
    )


def _swap(model: Model, problem: Problem, portfolio: Bits, rival: Bits) -> Swap:
    def least_lead(leader: Bits, other: Bits) -> float:
        held = to_flags(other[None], problem.size)[0]
        return float(robustness.least_leads(problem, leader[None], held).min())

    return Swap(
        remove=ids_in(model, portfolio & ~rival),
        add=ids_in(model, rival & ~portfolio),
        gain_low=max(0.0, least_lead(rival, portfolio)),
        gain_high=-least_lead(portfolio, rival),
    )


def _sentences(
    model: Model, label: str, forcing: Forcing, *, wanted: bool, proven: bool
) -> list[str]:
    found, way = ("" if proven else " found so far"), ("holds" if wanted else "leaves out")
    sentences = [f"Every portfolio{found} that {way} {label} is beaten by one that does not."]
    if not forcing.swap:
        sentences = [f"No portfolio found so far {way} {label}, but one that does may be as good."]
    loss = _span(forcing.loss_low, forcing.loss_high, 1)
    if forcing.value > 0:
        loss = f"{_span(forcing.loss_low, forcing.loss_high, 100 / forcing.value)} % of the value"
    sentences.append(f"{'Forcing it in' if wanted else 'Leaving it out'} would lose {loss}.")
    if swap := forcing.swap:
        steps = [
            f"{verb} {listed([label_of(key, model.projects) for key in keys])}"
            for verb, keys in (("dropping", swap.remove), ("funding", swap.add))
            if keys
        ]
        sentences.append(
            f"Even the least-regret portfolio that {way} it is improved by {', and '.join(steps)},"
            " and never made worse, whatever the weights and scores."
        )
    return sentences


def _span(low: float, high: float, factor: float) -> str:
    figures = [format_number(round(end * factor, 9), 2) for end in (low, high)]
    return " to ".join(dict.fromkeys(figures))
