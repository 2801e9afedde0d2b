"""From a data frame to an audit of a council's own list. The bids are synthetic."""

import pandas as pd

from coreband.frames import read_frame, result_frame
from coreband.model import audit, solve
from coreband.paper import save_bands, save_paper

bids = pd.read_csv("examples/bids.csv")
official = {"kind": "near", "weights": {"reach": 40, "carbon": 25, "safety": 35}, "percent": 30}
columns = {"id": "code", "name": "project", "criteria": ["reach", "carbon", "safety"]}
model = read_frame(bids, **columns, budgets={"cost": 1_500_000}, weights=[official])
solution = solve(model)
print(result_frame(solution)[["name", "verdict", "core_index"]])

our_list = bids[bids.funded == "yes"].code
print(audit(solution, our_list).verdict)
save_bands(solution, "bands.svg")
save_paper(solution, "paper.docx", listed=our_list)
