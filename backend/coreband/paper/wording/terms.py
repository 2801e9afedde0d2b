"""The terms of the method, for a reader of the full record."""

from coreband.paper.document import Paragraph, Section, strong
from coreband.paper.facts import Facts

_TERMS = {
    "Portfolio": (
        "A set of projects within the budgets and rules. Nobody knows the exact weights and scores,"
        " so they were given ranges. A portfolio is worth considering, or non-dominated, unless"
        " another is at least as good everywhere in those ranges, and better somewhere."
    ),
    "Core index": (
        "The share of those portfolios that hold a project. It is not a probability. A project is"
        " settled once it has been proven to be in all of them, or in none."
    ),
    "Options": (
        "A portfolio holds at most one option of a project, which is counted once. Its level is"
        " still open when every portfolio holds it, but not all with the same option."
    ),
    "Maximin": "The portfolio that is worth the most if everything turns out as badly as it can.",
    "Minimax regret": (
        "The portfolio that can fall least far behind the best choice. It is the one that the"
        " analysis recommends."
    ),
    "By choice": (
        "The room, meaning the people at the workshop, settled or decided the project. That holds"
        " whatever the analysis says, so it never counts as proven."
    ),
    "Estimate": (
        "A result is exact when every portfolio worth considering has been found, and an estimate"
        " otherwise. In an estimate, a status is certain unless it is marked as not proven."
    ),
}
_CREDIT = (
    "Made with Coreband. The method is Robust Portfolio Modeling (Liesiö, Mild and Salo, 2007)."
)


def terms(facts: Facts) -> Section:
    needed = {
        "Options": any(each.options for each in facts.model.projects),
        "By choice": bool(facts.model.chosen),
    }
    explained = [
        Paragraph((strong(f"{term}. "), meaning))
        for term, meaning in _TERMS.items()
        if needed.get(term, True)
    ]
    return Section("Terms", [*explained, Paragraph(_CREDIT, "quiet")])
