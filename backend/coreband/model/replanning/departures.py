"""How a plan differs from the approved one."""

from typing import get_args

from coreband.model.replanning.schemas import Departure, DepartureKind
from coreband.model.replanning.work import marked_work
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, describe_entry


def departures(approved_model: Model, approved: Plan, model: Model, plan: Plan) -> list[Departure]:
    """The dropped, the added, those at another option, and the moved, each in the model's order."""
    before, after = approved_model.catalog.projects, model.catalog.projects
    marked, found = marked_work(model), []
    for key in approved | plan:
        old, new = approved.get(key, {}), plan.get(key, {})
        # Begun work is entered from now, whenever it began.
        untimed = key in marked and (
            marked[key] == "finished" or old.get("start") not in model.periods
        )
        moved = "start" in old and "start" in new and old["start"] != new["start"] and not untimed
        when = f"starts in {new['start']} instead of {old['start']}" if moved else ""
        kind: DepartureKind
        if key not in plan:
            kind, text = "dropped", before[key].label_with(old.get("option"))
        elif key not in approved:
            own = after[key].label_with(new.get("option"))
            kind, text = "added", own if untimed else describe_entry(after[key], new)
        elif old.get("option") != new.get("option"):
            was = before[key].alternatives[old.get("option")].label
            level = after[key].alternatives[new.get("option")].label
            kind, text = "other_option", f"{after[key].label}: {level} instead of {was}"
            text += f", {when}" if moved else ""
        elif moved:
            kind, text = "moved", f"{after[key].label}: {when}"
        else:
            continue
        found.append(Departure(project=key, kind=kind, text=text))
    kinds, places = get_args(DepartureKind), {key: at for at, key in enumerate({**before, **after})}
    return sorted(found, key=lambda each: (kinds.index(each.kind), places[each.project]))
