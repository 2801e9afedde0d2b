"""How long a board's questions take on Virginia's round, with its pots merged into one budget."""

import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks._scorecard import Scorecard
from coreband.model import Model, audit, group_by, parse_model, read_model, solve
from coreband.model.auditing.ranking import funded_down
from coreband.model.auditing.sources import ByRanking
from coreband.model.formulation import formulate
from coreband.paper import save_paper

VIRGINIA = Path(__file__).parents[2] / "shared" / "cases" / "programmes" / "virginia.json"


def with_one_budget() -> Model:
    model = json.loads(VIRGINIA.read_text("utf-8"))
    for resource in model["resources"]:
        resource["budget"] = sum(pot["budget"] for pot in resource.pop("pots"))
    return parse_model(model)


def on_virginia(card: Scorecard) -> None:
    card.section("On Virginia with one budget, and the list that its ranking gives")
    if not VIRGINIA.exists():
        card.require("The case", False, "it is not in ../shared/cases")
        return
    solution = solve(with_one_budget())
    ranking = ByRanking(kind="ranking", by="value_for_money")
    listed = funded_down(solution.formulation, ranking).entries
    # That list holds. The one that keeps to the districts' pots needs swaps and other weights.
    by_pots = funded_down(formulate(read_model(VIRGINIA)), ranking).entries
    for name, own in (("that list", listed), ("the ranking within the pots", by_pots)):
        began = time.perf_counter()
        found = audit(solution, list(own), own)
        card.at_most(f"An audit of {name}", time.perf_counter() - began, 1, " s")
        card.require("Its figures", found.exact, "proven" if found.exact else "only bounds")
    began = time.perf_counter()
    group_by(solution, "District", listed=by_pots)
    card.at_most("A grouping by district", time.perf_counter() - began, 1, " s")
    with TemporaryDirectory() as folder:
        for extension in ("html", "docx"):
            began = time.perf_counter()
            save_paper(solution, Path(folder, f"paper.{extension}"), listed=listed)
            seconds = time.perf_counter() - began
            card.at_most(f"The paper as {extension.upper()}, appendices and all", seconds, 3, " s")
