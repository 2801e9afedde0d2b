"""Applies changes to a model, and blames each flaw of the outcome on the change behind it."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from itertools import chain
from typing import Any, Literal, assert_never

from pydantic import BaseModel, TypeAdapter, ValidationError

from coreband.errors import Flaw, InvalidInputError
from coreband.model.arguments import plain, require
from coreband.model.changes import kinds
from coreband.model.changes.ids import fresh_id, with_ids
from coreband.model.schema.consistency import NOUNS
from coreband.model.schema.criteria import Score
from coreband.model.schema.kinds import Catalog, Place
from coreband.model.schema.model import Model
from coreband.model.schema.official_weights import official_statements
from coreband.model.schema.rules import Rule, SettledRule, SynergyRule
from coreband.model.schema.statements import Statement
from coreband.model.schema.validation import flaws_of, path_of

_PROJECT_FIELDS: dict[str, Literal["costs", "scores"]] = {
    "criteria": "scores",
    "resources": "costs",
}


@cache
def _adapter() -> TypeAdapter[dict[str, list[kinds.Change]]]:
    """The dict puts "changes" at the start of each flaw's path."""
    return TypeAdapter(dict[str, list[kinds.Change]])


def parse_changes(data: object) -> list[kinds.Change]:
    """Checks a list of changes, as parsed JSON. Raises `InvalidInputError` with every flaw."""
    try:
        return _adapter().validate_python({"changes": data})["changes"]
    except ValidationError as error:
        raise InvalidInputError(*flaws_of(error.errors())) from None


def apply_changes(model: Model, changes: Iterable[kinds.Change | dict[str, Any]]) -> Model:
    """A new model, with ids filled in. A change may be a dict, as `parse_changes` takes it.

    It is checked once, after the last change, so a new criterion and its scores can come together.
    Raises `InvalidInputError` with every flaw found.
    """
    require(model, Model, "model")
    if isinstance(changes, Mapping | BaseModel):
        raise InvalidInputError(Flaw("changes", "must be a list, also for one change"))
    editor = ModelEditor(model)
    for position, change in enumerate(parse_changes(plain(list(changes)))):
        editor.apply(change, ("changes", position))
    return editor.finish()


class ModelEditor:
    """A model between changes, when its parts need not fit together."""

    def __init__(self, model: Model) -> None:
        model = with_ids(model)
        self.name, self.periods, self.delay_loss = model.name, model.periods, model.delay_loss
        self.parts: dict[str, dict[str, Any]] = {
            section: {part.id: part for part in getattr(model, section)} for section in NOUNS
        }
        self._used_ids = {part.id for part in (*model.weights, *model.rules)}
        self._flaws: list[Flaw] = []
        # The change that last wrote a (section, id), or a (section, id, "scores", criterion).
        self._authors: dict[Place, Place] = {}

    def apply(self, change: kinds.Change, at: Place = ()) -> None:  # noqa: C901 (a case for each kind)
        match change:
            case kinds.AddWeight():
                self._add("weights", change.statement, (*at, "statement"))
            case kinds.AddRule():
                self._add("rules", change.rule, (*at, "rule"))
            case kinds.ReopenProject():
                self._reopen(change.project, (*at, "project"))
            case (
                kinds.PutProject()
                | kinds.PutCriterion()
                | kinds.PutObjective()
                | kinds.PutResource()
            ):
                section, part = kinds.put_by(change)
                self._put(section, part, (*at, NOUNS[section]))
            case kinds.SetSynergyScore():
                self._set_synergy_score(change, at)
            case kinds.SetScore():
                self._set_score(change, at)
            case kinds.UsePointEstimates():
                self._pin_scores(change.projects, (*at, "projects"))
            case kinds.SetBudget():
                self._set_budget(change, at)
            case kinds.SetOfficialWeights():
                self._set_official_weights(change, at)
            case kinds.SetPeriods():
                self.periods, self.delay_loss = change.periods, change.delay_loss
            case kinds.Rename():
                self.name = change.name
            case kinds.Reorder():
                self._reorder(change.section, change.ids, (*at, "ids"))
            case kinds.Removal():
                self._remove(kinds.REMOVES_FROM[change.kind], change.id, at)
            case _:
                assert_never(change)

    def finish(self) -> Model:
        sections = {section: list(parts.values()) for section, parts in self.parts.items()}
        try:
            model = Model(
                name=self.name, periods=self.periods, delay_loss=self.delay_loss, **sections
            )
        except ValidationError as error:
            blamed = (self._blame(line, sections) for line in error.errors())
            raise InvalidInputError(*self._flaws, *blamed) from None
        if self._flaws:
            raise InvalidInputError(*self._flaws)
        return model

    def _has(self, section: str, key: str, at: Place) -> bool:
        if key not in self.parts[section]:
            self._flaws.append(Flaw(path_of(at), f"there is no {NOUNS[section]} {key!r}"))
        return key in self.parts[section]

    def _update(self, section: str, key: str, **fields: object) -> None:
        self.parts[section][key] = self.parts[section][key].model_copy(update=fields)

    def _put(self, section: str, part: Any, at: Place) -> None:
        self.parts[section][part.id] = part
        self._authors[section, part.id] = at

    def _add(self, section: str, entry: Statement | Rule, at: Place) -> None:
        if entry.id in self.parts[section]:
            cause = f"{entry.id!r} is already the id of a {NOUNS[section]}"
            self._flaws.append(Flaw(path_of((*at, "id")), cause))
            return
        key = entry.id or fresh_id(entry, self._used_ids)
        self._used_ids.add(key)
        self._put(section, entry.model_copy(update={"id": key}), at)

    def _remove(self, section: str, key: str, at: Place) -> None:
        if not self._has(section, key, (*at, "id")):
            return
        removed = self.parts[section].pop(key)
        self._authors[section, key] = at
        if field := _PROJECT_FIELDS.get(section):
            for project in list(self.parts["projects"].values()):
                self.parts["projects"][project.id] = project.with_each(
                    field, lambda cells: {name: cells[name] for name in cells if name != key}
                )
        if section == "projects":
            self._unsettle(key)
        if section in {"criteria", "objectives"}:
            its_members = removed.members if section == "objectives" else []
            for parent in list(self.parts["objectives"].values()):
                members = (its_members if member == key else [member] for member in parent.members)
                self._update("objectives", parent.id, members=list(chain(*members)))

    def _settlements(self) -> dict[str, SettledRule]:
        rules = self.parts["rules"].items()
        return {key: rule for key, rule in rules if isinstance(rule, SettledRule)}

    def _unsettle(self, project: str) -> None:
        for key, rule in self._settlements().items():
            self.parts["rules"][key] = rule.without(project)

    def _reopen(self, project: str, at: Place) -> None:
        if not self._has("projects", project, at):
            return
        choices = [key for key, rule in self.parts["rules"].items() if project in rule.chosen()]
        if not choices:
            label = self.parts["projects"][project].label
            self._flaws.append(Flaw(path_of(at), f"{label} was not settled by the room"))
        settlements = self._settlements()
        for key in choices:
            if key in settlements:
                self.parts["rules"][key] = settlements[key].without(project)
            else:
                del self.parts["rules"][key]
        for key, latest in list(self._settlements().items())[-1:]:
            self._update("rules", key, discuss=list(dict.fromkeys([*latest.discuss, project])))

    def _set_score(self, change: kinds.SetScore, at: Place) -> None:
        has_project = self._has("projects", change.project, (*at, "project"))
        if not self._has("criteria", change.criterion, (*at, "criterion")) or not has_project:
            return
        project, option = self.parts["projects"][change.project], change.option
        if option not in project.alternatives:
            self._flaws.append(Flaw(path_of((*at, "option")), project.options_allowed()))
            return
        scores = project.alternatives[option].scores | {change.criterion: change.score}
        self.parts["projects"][project.id] = project.with_alternative(option, scores=scores)
        inside = () if option is None else ("options", list(project.alternatives).index(option))
        self._authors["projects", project.id, *inside, "scores", change.criterion] = (*at, "score")

    def _set_synergy_score(self, change: kinds.SetSynergyScore, at: Place) -> None:
        has_rule = self._has("rules", change.rule, (*at, "rule"))
        if self._has("criteria", change.criterion, (*at, "criterion")) and has_rule:
            if not isinstance(synergy := self.parts["rules"][change.rule], SynergyRule):
                self._flaws.append(Flaw(path_of((*at, "rule")), "is not a synergy"))
                return
            self._update(
                "rules", change.rule, scores=synergy.scores | {change.criterion: change.score}
            )
            self._authors["rules", change.rule, "scores", change.criterion] = (*at, "score")

    def _set_budget(self, change: kinds.SetBudget, at: Place) -> None:
        if not self._has("resources", change.resource, (*at, "resource")):
            return
        resource = self.parts["resources"][change.resource]
        if change.pot not in {None, *(pot.id for pot in resource.pots)}:
            self._flaws.append(Flaw(path_of((*at, "pot")), f"there is no pot {change.pot!r}"))
        else:
            self.parts["resources"][resource.id] = resource.with_budget(change.budget, change.pot)

    def _set_official_weights(self, change: kinds.SetOfficialWeights, at: Place) -> None:
        catalog = Catalog(
            self.parts["criteria"].values(), objectives=self.parts["objectives"].values()
        )
        if findings := list(change.flaws(catalog)):
            self._flaws += [Flaw(path_of((*at, *each.place)), each.cause) for each in findings]
            return
        if change.tag and not any(
            change.tag in one.tags for one in self.parts["projects"].values()
        ):
            self._flaws.append(
                Flaw(path_of((*at, "tag")), f"no project has the tag {change.tag!r}")
            )
        in_force = list(self.parts["weights"].values())
        statements, emphases = change.expressed(catalog, in_force)
        while replaced := official_statements(catalog, list(self.parts["weights"].values())):
            for statement in replaced.values():
                del self.parts["weights"][statement.id or ""]
        for statement in statements:
            self._add("weights", statement, at)
        for section in ("criteria", "objectives"):
            for key in self.parts[section]:
                self._update(section, key, emphasis=emphases.get(key))

    def _pin_scores(self, project_ids: list[str], at: Place) -> None:
        def pinned(given: dict[str, Score]) -> dict[str, Score]:
            scores = dict(given)
            for name, score in given.items():
                with suppress(KeyError, ValueError):  # The final check explains these.
                    scores[name] = self.parts["criteria"][name].pinned(score)
            return scores

        for position, key in enumerate(project_ids):
            if self._has("projects", key, (*at, position)):
                self.parts["projects"][key] = self.parts["projects"][key].with_each(
                    "scores", pinned
                )

    def _reorder(self, section: str, ids: list[str], at: Place) -> None:
        if sorted(ids) == sorted(self.parts[section]):
            self.parts[section] = {key: self.parts[section][key] for key in ids}
        else:
            self._flaws.append(Flaw(path_of(at), f"must list every {NOUNS[section]} once"))

    def _blame(self, error: Mapping[str, Any], sections: dict[str, list[Any]]) -> Flaw:
        """A flaw of the finished model, placed at the change that last wrote the part concerned."""
        place, cause = error["loc"], error["msg"]
        if len(place) == 1 or place[0] not in sections:
            return Flaw("changes", f"after these, {place[0]} {cause}")
        section, position, *inside = place
        part = (section, sections[section][position].id)
        if at := self._authors.get((*part, *inside)):
            return Flaw(path_of(at), cause)
        if at := self._authors.get(part):
            return Flaw(path_of((*at, *inside)), cause)
        at = self._authors.get(error["ctx"]["about"], ("changes",))
        return Flaw(path_of(at), f"leaves a flaw in {path_of(place)}: {cause}")
