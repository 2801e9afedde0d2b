import type { Criterion, Resource, Rule, Schemas } from "@/api/types";
import { readQuantity, readScore } from "./parsing";
import { withReferences } from "./references";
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
    ...withReferences(sheet, "criteria", new Map([[id, null]])),
    criteria: sheet.criteria.filter((criterion) => criterion.id !== id),
    projects: sheet.projects.map((each) => ({ ...each, scores: withValue(each.scores, id) })),
  };
}

export function removeResource(sheet: Sheet, id: string): Sheet {
  return {
    ...withReferences(sheet, "resources", new Map([[id, null]])),
    resources: sheet.resources.filter((resource) => resource.id !== id),
    projects: sheet.projects.map((each) => ({ ...each, costs: withValue(each.costs, id) })),
  };
}

export function removeProjects(sheet: Sheet, ids: readonly string[]): Sheet {
  const gone = new Map(ids.map((id) => [id, null]));
  const projects = sheet.projects.filter(({ id }) => !gone.has(id));
  return { ...withReferences(sheet, "projects", gone), projects };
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
  return {
    ...withReferences(sheet, "tags", new Map([[tag, name]])),
    projects: sheet.projects.map((each) => ({ ...each, tags: renamed(each.tags) })),
    tag_columns: renamed(sheet.tag_columns ?? {}),
  };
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
  const projects = sheet.projects.map((each) => {
    const id = ids.get(each.id);
    return id === undefined ? each : { ...each, id };
  });
  return { ...withReferences(sheet, "projects", ids), projects };
}

/** A program may have saved a rule with no id. */
function isRule(rule: Rule, wanted?: Rule): boolean {
  return rule === wanted || (Boolean(rule.id) && rule.id === wanted?.id);
}

function put<Part extends { id: string }>(parts: Part[], part: Part): Part[] {
  const place = parts.findIndex(({ id }) => id === part.id);
  return place < 0 ? [...parts, part] : parts.with(place, part);
}
