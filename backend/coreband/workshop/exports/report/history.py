"""The sections of the paper that only a session can tell: its phases, sign-offs and re-plan."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from coreband.model.schema.plans import describe_entry
from coreband.model.schema.projects import Project
from coreband.model.solution.results import TOO_EARLY, Result
from coreband.model.wording import counted, fund_and_drop, plural
from coreband.paper.contents import History
from coreband.paper.document import (
    Block,
    Bullets,
    Column,
    Paragraph,
    Row,
    Section,
    Subheading,
    Table,
    Text,
    joined,
    name,
    quiet,
    quoted,
    strong,
)
from coreband.paper.facts import Facts
from coreband.paper.wording.phrases import STARTS, day, in_turn, moment, override_of
from coreband.paper.wording.record import Band
from coreband.paper.wording.votes import tally_in_words
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, SessionRow, State
from coreband.workshop.decisions.schemas import Choice, Decision, DecisionRecord
from coreband.workshop.phases.outlines import settlement
from coreband.workshop.phases.schemas import Settlement, Wording
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.replanning.schemas import Replanning
from coreband.workshop.replanning.service import approved_plan, compared_with

_DEPARTURES = {
    "dropped": "Dropped",
    "added": "Added",
    "other_option": "Other option",
    "moved": "Moved",
}
_WORK = {"started": "Under way", "finished": "Finished"}
_MOST_NAMED = 10


class PhaseAccount(NamedTuple):
    """What the paper says about one phase."""

    number: int
    parent: int | None
    label: str
    author: str
    created_at: datetime
    state: State
    wording: Wording
    result: Result | None
    settled: Settlement | None

    @property
    def title(self) -> Text:
        return quiet(f"{self.number} "), name(self.label)

    @property
    def exactness(self) -> str:
        if self.result is None:
            return f"No result ({self.state})"
        if self.result.exact:
            return "Exact"
        if self.result.too_early:
            return TOO_EARLY
        return "Estimate" if self.state == "done" else "Provisional estimate"


class Proceedings(NamedTuple):
    """All that the paper needs of a session's history, read in one snapshot."""

    line: list[PhaseAccount]
    """From the first phase down to the one reported on."""
    aside: list[PhaseAccount]
    """What-ifs, and phases that were undone or came later."""
    record: list[DecisionRecord]
    projects_in: dict[int, dict[str, Project]]
    """By number, the projects of each phase that was signed off."""
    replanning: Replanning | None


def read_proceedings(
    db: Transaction, session: SessionRow, tree: PhaseTree, phase: PhaseRow, decision: Decision
) -> Proceedings:
    on_line = {each.number for each in tree.lineage(phase.number)}
    approved = approved_plan(db, session)
    return Proceedings(
        line=[_account_of(tree, each) for each in tree if each.number in on_line],
        aside=[_account_of(tree, each) for each in tree if each.number not in on_line],
        record=decision.record,
        projects_in={
            number: tree.model(tree.get(number)).catalog.projects
            for number in {entry.choice.phase for entry in decision.record}
        },
        replanning=compared_with(approved, tree, phase, decision.choice) if approved else None,
    )


def _account_of(tree: PhaseTree, phase: PhaseRow) -> PhaseAccount:
    result = tree.result_if_any(phase)
    return PhaseAccount(
        number=phase.number,
        parent=phase.parent,
        label=phase.label,
        author=phase.author,
        created_at=phase.created_at,
        state=phase.state,
        wording=Wording.model_validate(phase.wording),
        result=result,
        settled=settlement(tree.latest_result(phase.parent), result) if result else None,
    )


def word_history(facts: Facts, proceedings: Proceedings) -> History:
    line, replanning = proceedings.line, proceedings.replanning
    told = [
        Section(
            "What was said, phase by phase", [one for each in line for one in _what_was_said(each)]
        )
    ]
    if proceedings.record:
        told.append(Section("On record", list(_on_record(facts, proceedings))))
    changes = _against_the_plan(facts, replanning, _MOST_NAMED) if replanning else None
    if replanning and (in_full := _against_the_plan(facts, replanning, None)) != changes:
        told.append(in_full)
    return History(
        bands=[Band(each.title, each.result, each.exactness) for each in line if each.result],
        changes=changes,
        phases=list(_in_numbers(proceedings)),
        proceedings=told,
    )


def _against_the_plan(facts: Facts, replanning: Replanning, most: int | None) -> Section:
    """The section on departures from the approved plan.

    Each list names at `most` so many projects.
    """
    approved, marked = replanning.approved, replanning.marked
    changes = (replanning.decision if facts.decided else replanning.minimax_regret) or []
    outcome = (
        f"departs from it in {counted(len(changes), 'project')}"
        if changes
        else "changes nothing in it"
    )
    lead: list[Text] = [
        ("The plan of ", name(approved.session_name), " was signed off by ", name(approved.author)),
        f" on {day(approved.at)}. The {facts.subject} {outcome}.",
    ]
    if marked:
        lead.append(
            " Work that has begun counts at its cost to complete, against the money that is left."
        )
    lists = {
        title: [name(each.text) for each in changes if each.kind == kind]
        for kind, title in _DEPARTURES.items()
    } | {
        title: [name(facts.projects[key].label) for key in marked if marked[key] == state]
        for state, title in _WORK.items()
    }
    items = [(strong(f"{title}: "), in_turn(own, most), ".") for title, own in lists.items() if own]
    blocks: list[Block] = [Paragraph(lead)]
    if items:
        blocks.append(Bullets(items))
    if lists["Moved"] and not facts.model.delay_loss:
        caveat = "With no loss for delay, a move may be needless: another schedule may fit too."
        blocks.append(Paragraph(caveat, "quiet"))
    return Section("Against the approved plan", blocks)


def _in_numbers(proceedings: Proceedings) -> Iterator[Section]:
    about = (
        f"This paper is about phase {proceedings.line[-1].number}. For each phase: how many"
        " portfolios were worth considering, how many projects had each status, and how many the"
        " largest and the smallest portfolio held."
    )
    if any(each.result and not each.result.exact for each in proceedings.line):
        about += " An estimate’s figures describe only the portfolios that were found."
    yield Section(
        "The phases in numbers", [Paragraph(about, "quiet"), _table_of_sizes(proceedings.line)]
    )
    if proceedings.aside:
        apart = Paragraph("These phases did not lead to the one reported here.", "quiet")
        yield Section("Also explored", [apart, _table_of_sizes(proceedings.aside, branching=True)])


def _table_of_sizes(phases: Sequence[PhaseAccount], *, branching: bool = False) -> Table:
    titles, rows = ["Portfolios", "Fund", "Discuss", "Drop", "Largest", "Smallest"], []
    for phase in phases:
        figures = [""] * len(titles)
        if (result := phase.result) and not result.too_early:
            of = result.sizes
            counts = (
                of.core,
                of.borderline,
                of.exterior,
                of.largest_portfolio,
                of.smallest_portfolio,
            )
            figures = [f"{count:,}" for count in (result.portfolio_count, *counts)]
        parent = [str(phase.parent)] if branching else []
        rows.append(Row([phase.title, *parent, *figures, phase.exactness]))
    numbers = (Column(title, "number") for title in (["From", *titles] if branching else titles))
    columns = [Column("Phase"), *numbers, Column("Result", "word")]
    return Table("Other phases" if branching else "Phases", columns, rows)


def _what_was_said(phase: PhaseAccount) -> Iterator[Block]:
    wording = phase.wording
    yield Subheading(phase.title, (name(phase.author), f" · {moment(phase.created_at)}"))
    at_first = [each.text for each in (*wording.statements, *wording.budgets, *wording.rules)]
    texts = wording.change_texts if phase.parent else at_first
    if texts and texts != [phase.label]:
        more = wording.change_count - len(texts)
        yield Bullets([*texts, f"and {counted(more, 'more change')}"] if more > 0 else texts)
    for pooling in wording.poolings:
        answers = counted(
            pooling.answers, f"{'anonymous' if pooling.anonymous else 'named'} answer"
        )
        lead = strong(f"How round {pooling.round} was pooled.")
        yield Paragraph(joined([lead, f"{pooling.text}. It had {answers}.", *pooling.notes]))
    for vote in wording.votes:
        yield Paragraph((strong("Votes: "), tally_in_words(vote), ". ", quoted(vote.reason)))
    outcome: Text = "It has no result of its own."
    if phase.result and phase.result.too_early:
        outcome = "It is too early to say what it settled."
    elif phase.result and phase.settled:
        outcome = joined(_settled(phase.settled, phase.result))
    yield Paragraph(outcome, "quiet")


def _settled(settled: Settlement, result: Result) -> Iterator[str]:
    core, exterior = len(settled.now_core), len(settled.now_exterior)
    if core or exterior:
        count = counted(core + exterior, "project")
        yield f"Settled {count}, {fund_and_drop(core, exterior)}."
        newly = {*settled.now_core, *settled.now_exterior}
        chosen = sum(each.chosen and each.id in newly for each in result.projects)
        if 0 < chosen < len(newly):
            follow = plural(len(newly) - chosen, "other follows", "others follow")
            yield f"The room chose {chosen:,} of them, and the {follow}."
    elif not (settled.options or settled.now_chosen):
        yield "Settled no project."
    if kept := len(settled.now_chosen):
        count = counted(kept, "other project" if core or exterior else "project")
        yield f"{count} had been proven, and {plural(kept, 'is', 'are')} now the room’s choice."
    for words, projects in (
        ("Settled the level of", settled.options),
        ("Reopened", settled.reopened),
        ("Reopened the level of", settled.reopened_options),
    ):
        if projects:
            yield f"{words} {counted(len(projects), 'project')}."


def _on_record(facts: Facts, proceedings: Proceedings) -> Iterator[Block]:
    in_force = proceedings.record[-1] if facts.decided and facts.decided.signature else None
    for entry in proceedings.record:
        choice, signed = entry.choice, entry.action == "signed_off"
        what: Text = f"{counted(len(choice.projects), 'project')} from phase {choice.phase}"
        yield Paragraph(
            (
                strong("Signed off" if signed else "Reopened"),
                (" by ", name(entry.author), f" on {moment(entry.at)}: "),
                quoted(entry.reason) if entry.reason else what,
                ", as set out in this paper" if entry is in_force else "",
            )
        )
        if signed and entry is not in_force:
            yield Bullets(list(_earlier_sign_off(choice, proceedings.projects_in[choice.phase])))


def _earlier_sign_off(choice: Choice, projects: dict[str, Project]) -> Iterator[Text]:
    doubt = f", in an estimate that left {counted(len(choice.unproven), 'project')} unproven"
    yield f"It started from {STARTS[choice.rule]}{doubt if choice.unproven else ''}"
    funded = [name(describe_entry(projects[key], entry)) for key, entry in choice.plan.items()]
    yield "It funded ", in_turn(funded) or "nothing"
    for override in choice.overrides:
        project = projects[override.project]
        action, how = override_of(project, choice.recommended_plan, choice.plan)
        yield (
            f"{action} ",
            joined([name(project.label), how], ", "),
            ": ",
            quoted(override.reason or ""),
        )
    if choice.note:
        yield "The note: ", quoted(choice.note)
