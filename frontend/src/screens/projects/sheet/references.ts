import type { Objective, Pot, Rule, Schemas, Statement } from "@/api/types";
import { type Weighed, weighedIn } from "@/model/objectives";
import type { Sheet, SheetProject } from "./sheet";

/** What each kind of part names, and what is left of it when that changes or goes. */

/** Objectives share their ids with "criteria". "options" go from an `optionKey` to an id. */
type Section = "projects" | "options" | "criteria" | "resources" | "tags";

/** A part's new id, or null if it is removed. */
type Rename = (section: Section, id: string) => string | null;

/** An option's id tells it apart only within its project. No id holds this separator. */
export function optionKey(project: string, option: string): string {
  return `${project}\0${option}`;
}

/**
 * The sheet with its rules, statements, objectives and pots following some parts to new ids, or to
 * null: removal. An objective goes with its last member, and an emphasis with its official weights.
 */
export function withReferences(
  sheet: Sheet,
  section: Section,
  ids: ReadonlyMap<string, string | null>,
): Sheet {
  const to: Rename = (where, id) => (where === section && ids.has(id) ? (ids.get(id) ?? null) : id);
  const follow = <Part>(parts: Part[], renamed: (part: Part, to: Rename) => Part | null) =>
    parts.flatMap((part) =>
      namedBy(part, renamed, section).some((id) => ids.has(id))
        ? (renamed(part, to) ?? [])
        : [part],
    );
  const objectives = follow(sheet.objectives ?? [], renamedObjective);
  const followed = {
    ...sheet,
    ...(sheet.objectives && { objectives }),
    resources: sheet.resources.map((resource) => {
      const pots = follow(resource.pots ?? [], (pot, rename) => renamedPot(pot, rename, sheet));
      const untouched = pots.every((pot, place) => pot === resource.pots?.[place]);
      return untouched ? resource : { ...resource, pots };
    }),
    rules: follow(sheet.rules, renamedRule),
    weights: follow(sheet.weights, renamedStatement),
  };
  const emptied = (sheet.objectives ?? []).filter(
    ({ id }) => !objectives.some((each) => each.id === id),
  );
  const left = section === "criteria" ? withoutStrandedEmphases(followed, sheet.weights) : followed;
  if (emptied.length === 0) return left;
  return withReferences(left, "criteria", new Map(emptied.map(({ id }) => [id, null])));
}

/** An emphasis is a factor on an official weight. Without that weight it would apply unseen. */
function withoutStrandedEmphases(sheet: Sheet, before: Statement[]): Sheet {
  const isStated = (id: string, statements: Statement[]) =>
    statements.some((each) => each.kind === "near" && Object.hasOwn(each.weights ?? {}, id));
  const isStranded = ({ id, emphasis }: Weighed) =>
    emphasis && isStated(id, before) && !isStated(id, sheet.weights);
  if (sheet.weights.length === before.length || !weighedIn(sheet).some(isStranded)) return sheet;
  const plain = <Part extends Weighed>(part: Part): Part =>
    isStranded(part) ? { ...part, emphasis: undefined } : part;
  const { criteria, objectives } = sheet;
  return {
    ...sheet,
    criteria: criteria.map(plain),
    ...(objectives && { objectives: objectives.map(plain) }),
  };
}

/** The listed projects, those with all the given tags, or else all. */
export function selectedBy(
  selection: Pick<Pot, "projects" | "tags">,
  sheet: Sheet,
): SheetProject[] {
  const wanted = Object.entries(selection.tags ?? {});
  return sheet.projects.filter(
    ({ id, tags }) =>
      selection.projects?.includes(id) ?? wanted.every(([tag, value]) => tags[tag] === value),
  );
}

export function projectsIn(rule: Rule): string[] {
  return namedBy(rule, renamedRule, "projects");
}

/** The ids that a part names, found by recording which ones a renaming asks for. */
function namedBy<Part>(part: Part, renamed: (part: Part, to: Rename) => unknown, section: Section) {
  const named: string[] = [];
  try {
    renamed(part, (where, id) => {
      if (where === section && typeof id === "string") named.push(id);
      return id;
    });
  } catch {
    // A program may save anything in a draft. It stays as it is, and the server names the flaw.
    return [];
  }
  return named;
}

/** Null where the rule means nothing without what is removed. */
function renamedRule(rule: Rule, to: Rename): Rule | null {
  switch (rule.kind) {
    case "include":
    case "exclude": {
      const project = to("projects", rule.project);
      if (project === null) return null;
      if (!rule.option) return { ...rule, project };
      const key = optionKey(rule.project, rule.option);
      const renamed = to("options", key);
      if (renamed === null) return null;
      return { ...rule, project, option: renamed === key ? rule.option : renamed };
    }
    case "requires": {
      const [project, needs] = [to("projects", rule.project), someOf(rule.needs, "projects", to)];
      return project === null || needs === null ? null : { ...rule, project, needs };
    }
    case "count":
      return renamedGroup(rule, to);
    case "spend": {
      const [group, resource] = [renamedGroup(rule, to), to("resources", rule.resource)];
      return group === null || resource === null ? null : { ...group, resource };
    }
    case "linear": {
      const terms = keysLeft(rule.terms, "projects", to);
      return size(terms) > 0 ? { ...rule, terms } : null;
    }
    case "synergy": {
      const projects = allOf(rule.projects, "projects", to);
      const costs = rule.costs && keysLeft(rule.costs, "resources", to);
      const scores = rule.scores && keysLeft(rule.scores, "criteria", to);
      const emptied = size(costs) + size(scores) === 0 && size(rule.costs) + size(rule.scores) > 0;
      if (projects === null || emptied) return null;
      return { ...rule, projects, ...(costs && { costs }), ...(scores && { scores }) };
    }
    case "settled": {
      const left = (ids: string[] = []) => someOf(ids, "projects", to) ?? [];
      return { ...rule, fund: left(rule.fund), drop: left(rule.drop), discuss: left(rule.discuss) };
    }
    default:
      return rule satisfies never;
  }
}

/** Without one of its tags, the rule would be about more projects than it was. */
function renamedGroup<Group extends Schemas["CountRule" | "SpendRule"]>(rule: Group, to: Rename) {
  const projects = rule.projects && someOf(rule.projects, "projects", to);
  const tags = rule.tags && keysLeft(rule.tags, "tags", to);
  if ((rule.projects && !projects) || size(tags) < size(rule.tags)) return null;
  return { ...rule, ...(projects && { projects }), ...(tags && { tags }) };
}

function renamedObjective(objective: Objective, to: Rename): Objective | null {
  const members = someOf(objective.members, "criteria", to);
  return members && { ...objective, members };
}

/** A pot keeps its money and never covers more projects: if its tag goes, it lists those it had. */
function renamedPot(pot: Pot, to: Rename, sheet: Sheet): Pot {
  if (pot.projects) return { ...pot, projects: someOf(pot.projects, "projects", to) ?? [] };
  const { tags: old, ...rest } = pot;
  const tags = keysLeft(old ?? {}, "tags", to);
  if (size(tags) === size(old)) return { ...pot, tags };
  return { ...rest, projects: selectedBy(pot, sheet).map(({ id }) => id) };
}

/** A statement goes with any criterion that it names: the rest is not what the group said. */
function renamedStatement(statement: Statement, to: Rename): Statement | null {
  switch (statement.kind) {
    case "rank": {
      const order = whole(
        statement.order.map((tier) =>
          Array.isArray(tier) ? allOf(tier, "criteria", to) : to("criteria", tier),
        ),
      );
      return order && { ...statement, order };
    }
    case "centroid": {
      const order = allOf(statement.order, "criteria", to);
      return order && { ...statement, order };
    }
    case "range": {
      const criterion = to("criteria", statement.criterion);
      const within = statement.within ? to("criteria", statement.within) : undefined;
      if (criterion === null || within === null) return null;
      return { ...statement, criterion, ...(within && { within }) };
    }
    case "ratio": {
      const [criterion, other] = [
        to("criteria", statement.criterion),
        to("criteria", statement.to),
      ];
      return criterion === null || other === null ? null : { ...statement, criterion, to: other };
    }
    case "linear": {
      const terms = keysLeft(statement.terms, "criteria", to);
      return size(terms) < size(statement.terms) ? null : { ...statement, terms };
    }
    case "near": {
      const weights = keysLeft(statement.weights, "criteria", to);
      return size(weights) < size(statement.weights) ? null : { ...statement, weights };
    }
    case "floor":
      return statement;
    case "any_of": {
      const renamed = (inner: Statement) => renamedStatement(inner, to);
      const views = whole(statement.views.map((view) => whole(view.map(renamed))));
      return views && { ...statement, views: views as typeof statement.views };
    }
    default:
      return statement satisfies never;
  }
}

/** Null if any is removed. */
function allOf(ids: string[], section: Section, to: Rename): string[] | null {
  return whole(ids.map((id) => to(section, id)));
}

/** Those that are left, or null if the last is removed. */
function someOf(ids: string[], section: Section, to: Rename): string[] | null {
  const left = ids.flatMap((id) => to(section, id) ?? []);
  return left.length === 0 && ids.length > 0 ? null : left;
}

function keysLeft<Value>(values: Record<string, Value>, section: Section, to: Rename) {
  const left = Object.entries(values).flatMap(([id, value]): [string, Value][] => {
    const renamed = to(section, id);
    return renamed === null ? [] : [[renamed, value]];
  });
  return Object.fromEntries(left);
}

function whole<Part>(parts: (Part | null)[]): Part[] | null {
  return parts.every((part) => part !== null) ? parts : null;
}

function size(values?: object | null): number {
  return Object.keys(values ?? {}).length;
}
