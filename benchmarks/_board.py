"""How long a board's questions take on Virginia's round, with its pots merged into one budget."""

import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks._scorecard import Scorecard
from coreband.model import Model, parse_model, solve
from coreband.model.auditing.ranking import funded_down
from coreband.model.auditing.sources import ByRanking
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
    with TemporaryDirectory() as folder:
        for extension in ("html", "docx"):
            began = time.perf_counter()
            save_paper(solution, Path(folder, f"paper.{extension}"), listed=listed)
            seconds = time.perf_counter() - began
            card.at_most(f"The paper as {extension.upper()}, appendices and all", seconds, 3, " s")
