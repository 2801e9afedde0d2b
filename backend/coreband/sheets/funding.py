"""The table of who pays: a row for each payment, and one for what is left of each pot."""

from collections.abc import Iterator

from coreband.model.formulation.funding import Bill
from coreband.model.schema.fields import exact
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan
from coreband.model.schema.resources import Resource
from coreband.model.solution.costs import bought_by, synergies_among, total_cost
from coreband.model.solution.results import Result, describe_certainty
from coreband.sheets.plan_columns import FREE_STARTS
from coreband.sheets.results import Decided
from coreband.sheets.writing import OutputCell, Table

_Cells = dict[str, OutputCell]
_SUMS_NOTE = (
    "“Paid” adds up to what the portfolio takes from a budget. With “Left”, it adds up to the "
    "budget, and for each pot to that pot."
)
_POTS_NOTE = (
    "This is one way to pay: the most restricted pots pay first. A pot binds if, however the pots "
    "share the bill, it is empty or has too little left for any unfunded project that it could "
    "help. What no pot can pay is under “Unpaid”."
)


def who_pays(title: str, model: Model, result: Result, decided: Decided | None) -> Table:
    """For the decision, or with none for the minimax regret portfolio."""
    plan = decided.plan if decided else result.minimax_regret.plan
    whose = "The recommended portfolio" + (" (best found)" if result.minimax_regret.gap else "")
    if decided:
        whose = f"The decision: {decided.state}"
    lines = [
        {"Budget": resource.label, "Unit": resource.unit, **cells, "Portfolio": whose}
        for resource in model.resources
        for cells in _lines(model, resource, plan)
    ]
    with_pots = any(resource.pots for resource in model.resources)
    header = [
        "Budget",
        *(["Pot"] if with_pots else []),
        "Id",
        "Name",
        *(["Option"] if any(project.options for project in model.projects) else []),
        *(["Period"] if model.periods else []),
        "Paid",
        *(["Unpaid"] if any("Unpaid" in line for line in lines) else []),
        "Left",
        "Unit",
        *(["Binds"] if with_pots else []),
        "Portfolio",
    ]
    notes = [title, f"{whose}.", describe_certainty(result), _SUMS_NOTE]
    notes += [_POTS_NOTE] if with_pots else []
    notes += [FREE_STARTS] if model.periods and not model.delay_loss else []
    rows = [[line.get(column) for column in header] for line in lines]
    return Table("Who pays", header, rows, len(rows), notes)


def _lines(model: Model, resource: Resource, plan: Plan) -> Iterator[_Cells]:
    catalog = model.catalog
    funding = Bill(resource, catalog, plan).funding(model)
    pots = {pot.id: pot.name for pot in funding.pots}
    for payment in funding.payments:
        yield {
            "Pot": pots.get(payment.pot or ""),
            "Id": payment.project,
            "Name": catalog.projects[payment.project].name,
            "Option": plan[payment.project].get("option"),
            "Period": payment.period,
            "Unpaid" if pots and payment.pot is None else "Paid": payment.amount,
        }
    for synergy in synergies_among(model, plan):
        if amount := total_cost([synergy], resource).counted:
            yield {"Name": synergy.describe(catalog), "Paid": amount}
    for pot in funding.pots:
        yield {"Pot": pot.name, "Left": pot.left, "Binds": "yes" if pot.binds else "no"}
    if not pots:
        taken = total_cost(bought_by(model, plan), resource).counted
        yield {"Left": float(exact(resource.budget) - exact(taken))}
