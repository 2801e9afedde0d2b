import type {
  Criterion,
  Objective,
  Resource,
  Rule,
  Score,
  Statement,
  TimedCost,
} from "@/api/types";
import { byPeriod, countedCost } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { alternativesOf } from "@/model/plans";
import { ownValue } from "@/ui/collections";
import { COLLATOR, formsGroups } from "@/ui/projectQuery";

/** A model while it is being edited: a cell may be blank, or hold text that could not be read. */

type Named = Pick<Criterion, "id" | "name">;

/** What has costs and scores: an option, or a project that has none. */
export interface Alternative {
  id: string;
  name?: string | null;
  costs: Record<string, TimedCost | string>;
  scores: Record<string, Score>;
}

/** A project. While it has options, its own costs and scores are empty. */
export interface SheetProject extends Alternative {
  /** Of a project added in this draft. Two people may both call theirs P13, and this tells them apart. */
  uid?: string;
  description?: string | null;
  tags: Record<string, string>;
  options?: Alternative[];
  starts?: string[] | null;
}

/** A project, or one of its options, which has none of its own. */
export type WithOptions = Alternative & Pick<SheetProject, "options">;

export interface Sheet {
  criteria: Criterion[];
  objectives?: Objective[];
  periods?: string[];
  delay_loss?: number;
  resources: Resource[];
  projects: SheetProject[];
  weights: Statement[];
  rules: Rule[];
  /** The tags added in this draft. A model has a tag only once a project has a value for it. */
  tag_columns?: Record<string, true>;
}

export type Edit = (sheet: Sheet) => Sheet;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A program may have saved any object as the draft, so no part is taken for granted. */
export function sheetOf(model: Record<string, unknown>): Sheet {
  const parts = (list: unknown) => (Array.isArray(list) ? list.filter(isRecord) : []);
  const named = (owner: Record<string, unknown>, field: string): Record<string, unknown>[] =>
    parts(owner[field]).map((part, place) => ({ ...part, id: part.id ?? `${field}-${place + 1}` }));
  const cells = (value: unknown) => (isRecord(value) ? value : {});
  const texts = (value: unknown) => [value ?? []].flat().map(String);
  const withCells = (own: Record<string, unknown>) => ({
    ...own,
    costs: cells(own.costs),
    scores: cells(own.scores),
  });
  const objectives = named(model, "objectives").map((objective) => ({
    ...objective,
    members: texts(objective.members),
  }));
  return {
    ...model,
    criteria: named(model, "criteria"),
    ...("objectives" in model && { objectives }),
    ...("periods" in model && { periods: texts(model.periods) }),
    resources: named(model, "resources").map((resource) =>
      "pots" in resource
        ? withoutSum({ ...resource, pots: named(resource, "pots") } as Resource)
        : resource,
    ),
    projects: named(model, "projects").map((project) => ({
      ...withCells(project),
      tags: cells(project.tags),
      ...("options" in project && { options: named(project, "options").map(withCells) }),
      ...(Boolean(project.starts) && { starts: texts(project.starts) }),
    })),
    weights: parts(model.weights),
    rules: parts(model.rules),
    tag_columns: cells(model.tag_columns),
  } as unknown as Sheet;
}

/** With pots the budget is their sum, and the first edit of a pot would make a saved one wrong. */
export function withoutSum(resource: Resource): Resource {
  const { budget, ...rest } = resource;
  return resource.pots?.length && budget !== undefined ? rest : resource;
}

/** The project with each of its options edited, or else itself. */
export function withEach(
  project: SheetProject,
  edit: (own: Alternative) => Partial<Pick<Alternative, "costs" | "scores">>,
): SheetProject {
  if (!project.options?.length) return { ...project, ...edit(project) };
  return { ...project, options: project.options.map((own) => ({ ...own, ...edit(own) })) };
}

/** "P13" after "P12". Gaps stay, so that a new project never inherits another's history. */
export function nextProjectNumber(taken: Iterable<string>): number {
  const numbers = [...taken].map((id) => Number(/^P(\d{1,9})$/.exec(id)?.[1] ?? 0));
  return Math.max(0, ...numbers) + 1;
}

export function randomId(): string {
  return [...crypto.getRandomValues(new Uint32Array(2))].map((part) => part.toString(36)).join("");
}

/** An id for a criterion or a budget, from its name: "driving-cost". It outlives a renaming. */
export function idFor(name: string, others: readonly { id: string }[]): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["item"];
  const stem = words.join("-").slice(0, 60);
  const taken = new Set(others.map(({ id }) => id));
  let id = stem;
  for (let copy = 2; taken.has(id); copy += 1) id = `${stem}-${copy}`;
  return id;
}

/** The cells with this value under the key. With no value, the key is removed. */
export function withValue<Value>(cells: Record<string, Value>, key: string, value?: Value) {
  const { [key]: _, ...others } = cells;
  return value === undefined ? others : { ...cells, [key]: value };
}

/** Every tag's name, with the values that it takes. */
export function tagsOf({ projects, tag_columns = {} }: Sheet): Map<string, string[]> {
  const tags = new Map(Object.keys(tag_columns).map((name) => [name, new Set<string>()]));
  for (const [name, value] of projects.flatMap((project) => Object.entries(project.tags))) {
    tags.set(name, (tags.get(name) ?? new Set()).add(value));
  }
  return new Map([...tags].map(([name, values]) => [name, [...values].sort(COLLATOR.compare)]));
}

/** Those that a pot or a rule may be for, with the shortest lists of values first. */
export function groupingTagsOf(sheet: Sheet): [tag: string, values: string[]][] {
  return [...tagsOf(sheet)]
    .filter(([, values]) => formsGroups(values.length, sheet.projects.length))
    .toSorted(([, one], [, other]) => one.length - other.length);
}

/**
 * What a project takes from a budget over all periods, at its costliest option. NaN while every
 * such cell is blank or unreadable.
 */
export function costIn(project: WithOptions, resource: Pick<Resource, "id" | "fit">): number {
  const amounts = alternativesOf(project).flatMap(({ costs }) => {
    const cost = ownValue(costs, resource.id);
    return isCost(cost) ? countedCost(cost, resource) : [];
  });
  return amounts.length > 0 ? Math.max(...amounts) : Number.NaN;
}

export function isCost(cell: unknown): cell is TimedCost {
  const parts = cell === undefined || cell === null ? [] : byPeriod(cell as TimedCost);
  const ends = Array.isArray(parts) ? parts.flat() : [];
  return ends.length > 0 && ends.every((end) => typeof end === "number");
}

/** What is asked for. Each project counts once. */
export function totalCost(
  projects: SheetProject[],
  resource: Pick<Resource, "id" | "fit">,
): number {
  return projects.reduce((sum, project) => sum + (costIn(project, resource) || 0), 0);
}

/** Two columns of one name could not be told apart. */
export function nameClash(part: Named, parts: readonly Named[], noun: string): string | null {
  const name = labelOf(part).toLowerCase();
  const twin = parts.find((each) => each.id !== part.id && labelOf(each).toLowerCase() === name);
  const article = /^[aeiou]/.test(noun) ? "an" : "a";
  return twin ? `There is already ${article} ${noun} “${labelOf(twin)}”.` : null;
}

/** The name to store for what was typed. A part that goes by its id stays unnamed if untouched. */
export function storedName(typed: string, old?: Named): Named["name"] {
  return old && typed === labelOf(old) ? old.name : typed.trim();
}
