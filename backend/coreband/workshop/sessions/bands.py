"""Every phase's core indexes, aligned project by project."""

from coreband.model.schema.official_weights import official_weights
from coreband.model.solution.grouping import dividing_tags
from coreband.store.tables import DecisionRow, PhaseRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.decisions.schemas import Choice
from coreband.workshop.lists.service import listed_projects
from coreband.workshop.phases.outlines import phase_outline
from coreband.workshop.phases.tree import PhaseTree, has_result
from coreband.workshop.sessions.schemas import AgendaItem, Band, BandProject, Bands, WeightTree


def get_bands(access: SessionAccess) -> Bands:
    with access.watching() as (db, session):
        tree = PhaseTree(db, session.id)
        projects = _projects(tree, session.current)
        decision = db.get(DecisionRow, session.id)
        choice = Choice.model_validate(decision.choice) if decision else None
        if choice and choice.phase != session.current:
            choice = None
        plan = choice.plan if choice else {}
        answered = next(filter(has_result, tree.lineage(session.current)), None)
        return Bands(
            name=session.name,
            join_code=session.join_code,
            revision=session.revision,
            current=session.current,
            signed_off=session.signed_off,
            chosen=choice.projects if choice else None,
            chosen_plan={key: entry for key, entry in plan.items() if entry},
            listed=listed_projects(db, session.id),
            weight_tree=_weight_tree(tree, answered) if answered else None,
            tags=dividing_tags(tree.model(answered)) if answered else [],
            projects=projects,
            bands=[_band(tree, phase, projects) for phase in tree],
            agenda=_agenda(tree, session.current),
        )


def _agenda(tree: PhaseTree, current: int | None) -> list[AgendaItem]:
    if current is None:
        return []
    model = tree.model(tree.get(current))
    chosen = model.chosen
    return [AgendaItem(project=key, decided=key in chosen) for key in model.agenda]


def _projects(tree: PhaseTree, current: int | None) -> list[BandProject]:
    """The current phase's projects, and then those that only other phases have."""
    projects: dict[str, BandProject] = {}
    for phase in sorted(tree, key=lambda each: (each.number != current, -each.number)):
        ranked = tree.result(phase).projects if has_result(phase) else []
        if phase.number == current or any(each.id not in projects for each in ranked):
            model = tree.model(phase)
            for each in model.projects:
                projects.setdefault(
                    each.id,
                    BandProject(
                        id=each.id,
                        name=each.label,
                        costs=model.counted_costs(each),
                        options={option.id: option.label for option in each.options},
                    ),
                )
    return list(projects.values())


def _weight_tree(tree: PhaseTree, phase: PhaseRow) -> WeightTree | None:
    model = tree.model(phase)
    official = official_weights(model.catalog, model.weights)
    if not official and not model.objectives:
        return None
    return WeightTree(
        phase=phase.number,
        criteria=model.criteria,
        objectives=model.objectives,
        official_weights=official,
    )


def _band(tree: PhaseTree, phase: PhaseRow, projects: list[BandProject]) -> Band:
    result = tree.result_if_any(phase)
    ranked = {each.id: each for each in result.projects} if result else {}
    aligned = [ranked.get(project.id) for project in projects]
    return Band(
        number=phase.number,
        parent=phase.parent,
        label=phase.label,
        what_if=phase.what_if,
        state=phase.state,
        outline=phase_outline(tree, phase),
        core_index=[each.core_index if each else None for each in aligned],
        status=[each.status if each else None for each in aligned],
        proven=[each.proven if each else None for each in aligned],
        chosen=[key for key, each in ranked.items() if each.chosen],
        options={key: each.options for key, each in ranked.items() if each.options},
        maximin=result.maximin.projects if result else [],
        minimax_regret=result.minimax_regret.projects if result else [],
    )
