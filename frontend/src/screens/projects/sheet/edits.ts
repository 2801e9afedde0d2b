import type { Criterion, Resource, Rule, Schemas, Statement } from "@/api/types";
import { readQuantity, readScore } from "./parsing";
import { type Entry, randomId, type Sheet, valueAt, withValue } from "./sheet";

/** Changes that reach beyond one cell. Each leaves no reference dangling. */

/** `standIns` says what becomes of cells that name a level which is renamed or gone. */
export function putCriterion(
  sheet: Sheet,
  criterion: Criterion,
  standIns: ReadonlyMap<string, string | number> = new Map(),
): Sheet {
  const renew = (mark: string | number) =>
    typeof mark === "string" ? (standIns.get(mark) ?? mark) : mark;
  const projects = sheet.projects.map((project) => {
    const old = valueAt(project.scores, criterion.id);
    if (old === undefined) return project;
    let score = Array.isArray(old) ? old.map(renew) : renew(old);
    // A new level or unit may make sense of text that could not be read before.
    if (typeof score === "string") score = readScore(score, criterion) ?? score;
    if (Array.isArray(score) && score.every((mark) => typeof mark === "number")) {
      score = score.toSorted((one, other) => one - other);
    }
    return { ...project, scores: withValue(project.scores, criterion.id, score) };
  });
  return { ...sheet, projects, criteria: put(sheet.criteria, criterion) };
}

export function putResource(sheet: Sheet, resource: Resource): Sheet {
  const projects = sheet.projects.map((project) => {
    const cost = valueAt(project.costs, resource.id);
    if (typeof cost !== "string") return project;
    const read = readQuantity(cost, resource.unit) ?? cost;
    return { ...project, costs: withValue(project.costs, resource.id, read) };
  });
  return { ...sheet, projects, resources: put(sheet.resources, resource) };
}

/** A changed rule keeps its id, so that two people's changes to it meet. */
export function putRule(sheet: Sheet, rule: Rule, replaced?: Rule): Sheet {
  const put = { ...rule, id: replaced?.id ?? `${rule.kind}-${randomId()}` };
  const rules = sheet.rules.map((each) => (isRule(each, replaced) ? put : each));
  return { ...sheet, rules: rules.includes(put) ? rules : [...rules, put] };
}

export function removeRule(sheet: Sheet, rule: Rule): Sheet {
  return { ...sheet, rules: sheet.rules.filter((each) => !isRule(each, rule)) };
}

export function removeCriterion(sheet: Sheet, id: string): Sheet {
  return {
    ...sheet,
    criteria: sheet.criteria.filter((criterion) => criterion.id !== id),
    projects: sheet.projects.map((each) => ({ ...each, scores: withValue(each.scores, id) })),
    weights: sheet.weights.filter((statement) => !criteriaIn(statement).includes(id)),
    rules: withoutEffect(sheet.rules, "scores", id),
  };
}

export function removeResource(sheet: Sheet, id: string): Sheet {
  return {
    ...sheet,
    resources: sheet.resources.filter((resource) => resource.id !== id),
    projects: sheet.projects.map((each) => ({ ...each, costs: withValue(each.costs, id) })),
    rules: withoutEffect(sheet.rules, "costs", id).filter(
      (rule) => rule.kind !== "spend" || rule.resource !== id,
    ),
  };
}

export function removeProjects(sheet: Sheet, ids: readonly string[]): Sheet {
  const gone = new Set(ids);
  const rules = sheet.rules.flatMap((rule) => {
    if (!projectsIn(rule).some((id) => gone.has(id))) return [rule];
    const rest = ruleWithout(rule, gone);
    return rest ? [rest] : [];
  });
  return { ...sheet, rules, projects: sheet.projects.filter(({ id }) => !gone.has(id)) };
}

export function addTag(sheet: Sheet, name: string): Sheet {
  return { ...sheet, tag_columns: withValue<true>(sheet.tag_columns ?? {}, name, true) };
}

/** With no new name the tag goes, and with it the rules that choose by it. */
export function renameTag(sheet: Sheet, tag: string, name: string | null): Sheet {
  const renamed = <Value>(tags: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(
      Object.entries(tags)
        .filter(([key]) => key !== tag || name !== null)
        .map(([key, value]) => [key === tag ? name : key, value]),
    );
  const rules = sheet.rules.flatMap((rule) => {
    if (!("tags" in rule && rule.tags && Object.hasOwn(rule.tags, tag))) return [rule];
    return name === null ? [] : [{ ...rule, tags: renamed(rule.tags) }];
  });
  const projects = sheet.projects.map((each) => ({ ...each, tags: renamed(each.tags) }));
  return { ...sheet, projects, rules, tag_columns: renamed(sheet.tag_columns ?? {}) };
}

export function membersOf(
  rule: Pick<Schemas["CountRule"], "projects" | "tags">,
  sheet: Sheet,
): Entry[] {
  const wanted = Object.entries(rule.tags ?? {});
  return sheet.projects.filter(
    ({ id, tags }) =>
      rule.projects?.includes(id) ?? wanted.every(([tag, value]) => tags[tag] === value),
  );
}

/** The sheet with some projects under other ids, in its rules too. */
export function withProjectIds(sheet: Sheet, ids: ReadonlyMap<string, string>): Sheet {
  const to = (id: string) => ids.get(id) ?? id;
  const rules = sheet.rules.map((rule): Rule => {
    if (!projectsIn(rule).some((id) => ids.has(id))) return rule;
    if ("needs" in rule) return { ...rule, project: to(rule.project), needs: rule.needs.map(to) };
    if ("project" in rule) return { ...rule, project: to(rule.project) };
    if (!("terms" in rule)) return { ...rule, projects: projectsIn(rule).map(to) };
    const terms = Object.entries(rule.terms).map(([id, factor]) => [to(id), factor]);
    return { ...rule, terms: Object.fromEntries(terms) };
  });
  const renamed = (each: Entry) => (ids.has(each.id) ? { ...each, id: to(each.id) } : each);
  return { ...sheet, rules, projects: sheet.projects.map(renamed) };
}

export function projectsIn(rule: Rule): string[] {
  if (rule.kind === "requires") return [rule.project, ...rule.needs];
  if (rule.kind === "linear") return Object.keys(rule.terms);
  return "project" in rule ? [rule.project] : (rule.projects ?? []);
}

/** A synergy that is left with no effect goes. */
function withoutEffect(rules: Rule[], section: "costs" | "scores", id: string): Rule[] {
  return rules.flatMap((rule) => {
    if (rule.kind !== "synergy" || !Object.hasOwn(rule[section] ?? {}, id)) return [rule];
    const rest = { ...rule, [section]: withValue(rule[section] ?? {}, id) };
    return Object.keys({ ...rest.costs, ...rest.scores }).length > 0 ? [rest] : [];
  });
}

function ruleWithout(rule: Rule, gone: ReadonlySet<string>): Rule | null {
  if (rule.kind === "synergy") return null;
  if ("project" in rule && gone.has(rule.project)) return null;
  const left = projectsIn(rule).filter((id) => !gone.has(id));
  if (rule.kind === "requires") return left.length > 1 ? { ...rule, needs: left.slice(1) } : null;
  if (left.length === 0 || "project" in rule) return null;
  if (rule.kind === "count" || rule.kind === "spend") return { ...rule, projects: left };
  if (rule.kind !== "linear") return null;
  return { ...rule, terms: Object.fromEntries(left.map((id) => [id, rule.terms[id] ?? 0])) };
}

function criteriaIn(statement: Statement): string[] {
  if ("views" in statement) return statement.views.flat().flatMap(criteriaIn);
  if ("order" in statement) return statement.order.flat();
  if ("terms" in statement) return Object.keys(statement.terms);
  if ("to" in statement) return [statement.criterion, statement.to];
  return "criterion" in statement ? [statement.criterion] : [];
}

/** A program may have saved a rule with no id. */
function isRule(rule: Rule, wanted?: Rule): boolean {
  return rule === wanted || (Boolean(rule.id) && rule.id === wanted?.id);
}

function put<Part extends { id: string }>(parts: Part[], part: Part): Part[] {
  const place = parts.findIndex(({ id }) => id === part.id);
  return place < 0 ? [...parts, part] : parts.with(place, part);
}
