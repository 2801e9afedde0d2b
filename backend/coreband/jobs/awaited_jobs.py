"""Previews, assessments, a paper's findings and computations: the jobs that a request waits for."""

from pydantic import BaseModel

from coreband.jobs.ancestors import earlier_solution
from coreband.jobs.control import Heartbeat
from coreband.jobs.phase_job import SHORT_LANE_SECONDS
from coreband.model.changes import Change, apply_changes
from coreband.model.formulation import formulate
from coreband.model.solution.assessment import assess
from coreband.model.solution.solver import solve_formulation
from coreband.paper.findings import FindingsRequest, find
from coreband.workshop.phases.comparisons import trade_off
from coreband.workshop.phases.outlines import outline_of, spending_of
from coreband.workshop.phases.schemas import Preview
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.phases.wording import change_texts
from coreband.workshop.queue.claims import Claim
from coreband.workshop.queue.computations import computation_in


class _PreviewPayload(BaseModel):
    changes: list[Change]


def run_preview(claim: Claim, heartbeat: Heartbeat) -> None:
    with claim.database.reading() as db:
        payload = claim.payload(db)
        tree = PhaseTree(db, claim.session_id)
        parent = tree.with_id(claim.phase_id)
        ancestors = list(tree.lineage(parent.number))
        last_final = tree.latest_result(parent.number)
        old = tree.result_if_any(parent)
    changes = _PreviewPayload.model_validate(payload).changes
    before = load_phase_model(claim.database, claim.session_id, parent.number)
    model = apply_changes(before, changes)
    formulation = formulate(model)
    earlier = earlier_solution(claim.database, ancestors, formulation)
    solution = solve_formulation(
        formulation, earlier, time_limit=SHORT_LANE_SECONDS, cancelled=heartbeat.cancelled
    )
    new = solution.result
    preview = Preview(
        **dict(outline_of(new, spending_of(model, new), last_final)),
        parent=parent.number,
        method=solution.method,
        change_texts=change_texts(changes, before, model),
        trade_off=trade_off(before, old, model, new) if old else None,
    )
    claim.deliver(preview)


def run_assessment(claim: Claim, _heartbeat: Heartbeat) -> None:
    with claim.database.reading() as db:
        payload = claim.payload(db)
        tree = PhaseTree(db, claim.session_id)
        solution = tree.solution(tree.with_id(claim.phase_id))
    claim.deliver(assess(solution, payload["projects"], payload.get("plan")))


def run_findings(claim: Claim, heartbeat: Heartbeat) -> None:
    with claim.database.reading() as db:
        request = FindingsRequest.model_validate(claim.payload(db))
        tree = PhaseTree(db, claim.session_id)
        solution = tree.solution(tree.with_id(claim.phase_id))
    claim.deliver(find(solution, request, heartbeat.cancelled))


def run_computation(claim: Claim, _heartbeat: Heartbeat) -> None:
    with claim.database.reading() as db:
        payload = claim.payload(db)
    claim.deliver(computation_in(payload).run(claim.database, payload["arguments"]))
