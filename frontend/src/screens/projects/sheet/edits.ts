import type { Criterion, Resource, Rule, Statement } from "@/api/types";
import { ownValue } from "@/ui/collections";
import { readCost, readScore } from "./parsing";
import { withReferences } from "./references";
import { type Alternative, randomId, type Sheet, withEach, withoutSum, withValue } from "./sheet";

/** Changes that reach beyond one cell. Each leaves no reference dangling. */

/** `replacements` says what becomes of cells that name a level which is renamed or gone. */
export function putCriterion(
  sheet: Sheet,
  criterion: Criterion,
  replacements: ReadonlyMap<string, string | number> = new Map(),
): Sheet {
  const renew = (mark: string | number) =>
    typeof mark === "string" ? (replacements.get(mark) ?? mark) : mark;
  const rescored = ({ scores }: Alternative) => {
    const old = ownValue(scores, criterion.id);
    if (old === undefined) return {};
    let score = Array.isArray(old) ? old.map(renew) : renew(old);
    // A new level or unit may make sense of text that could not be read before.
    if (typeof score === "string") score = readScore(score, criterion) ?? score;
    if (Array.isArray(score) && score.every((mark) => typeof mark === "number")) {
      score = score.toSorted((one, other) => one - other);
    }
    return { scores: withValue(scores, criterion.id, score) };
  };
  const projects = sheet.projects.map((project) => withEach(project, rescored));
  return { ...sheet, projects, criteria: put(sheet.criteria, criterion) };
}

export function putResource(sheet: Sheet, resource: Resource): Sheet {
  const reread = ({ costs }: Alternative) => {
    const cost = ownValue(costs, resource.id);
    if (typeof cost !== "string") return {};
    return { costs: withValue(costs, resource.id, readCost(cost, resource.unit) ?? cost) };
  };
  const projects = sheet.projects.map((project) => withEach(project, reread));
  return { ...sheet, projects, resources: put(sheet.resources, withoutSum(resource)) };
}

/** A changed rule keeps its id, so that a merge sees two people's changes as being to one rule. */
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
    projects: sheet.projects.map((each) =>
      withEach(each, ({ scores }) => ({ scores: withValue(scores, id) })),
    ),
  };
}

export function removeResource(sheet: Sheet, id: string): Sheet {
  return {
    ...withReferences(sheet, "resources", new Map([[id, null]])),
    resources: sheet.resources.filter((resource) => resource.id !== id),
    projects: sheet.projects.map((each) =>
      withEach(each, ({ costs }) => ({ costs: withValue(costs, id) })),
    ),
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
    ...withEmphasesOn(withReferences(sheet, "tags", new Map([[tag, name]])), tag, name),
    projects: sheet.projects.map((each) => ({ ...each, tags: renamed(each.tags) })),
    tag_columns: renamed(sheet.tag_columns ?? {}),
  };
}

/** The sheet with some projects under other ids, in its rules too. */
export function withProjectIds(sheet: Sheet, ids: ReadonlyMap<string, string>): Sheet {
  const projects = sheet.projects.map((each) => {
    const id = ids.get(each.id);
    return id === undefined ? each : { ...each, id };
  });
  return { ...withReferences(sheet, "projects", ids), projects };
}

/** Official weights that differ by a tag go with it: without it they are no project's weights. */
function withEmphasesOn(sheet: Sheet, tag: string, name: string | null): Sheet {
  const weighed = [...sheet.criteria, ...(sheet.objectives ?? [])];
  const ids = weighed.filter(({ emphasis }) => emphasis?.tag === tag).map(({ id }) => id);
  const renamed = <Part extends Pick<Criterion, "emphasis">>(part: Part) => {
    const { emphasis, ...rest } = part;
    if (emphasis?.tag !== tag) return part;
    return name === null ? (rest as Part) : { ...part, emphasis: { ...emphasis, tag: name } };
  };
  const isOfficial = (statement: Statement) =>
    statement.kind === "near" && ids.some((id) => Object.hasOwn(statement.weights ?? {}, id));
  return {
    ...sheet,
    criteria: sheet.criteria.map(renamed),
    ...(sheet.objectives && { objectives: sheet.objectives.map(renamed) }),
    weights: sheet.weights.filter((statement) => name !== null || !isOfficial(statement)),
  };
}

/** A program may have saved a rule with no id. */
function isRule(rule: Rule, wanted?: Rule): boolean {
  return rule === wanted || (Boolean(rule.id) && rule.id === wanted?.id);
}

function put<Part extends { id: string }>(parts: Part[], part: Part): Part[] {
  const place = parts.findIndex(({ id }) => id === part.id);
  return place < 0 ? [...parts, part] : parts.with(place, part);
}
