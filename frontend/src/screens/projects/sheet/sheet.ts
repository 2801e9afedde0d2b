import type { Cost, Criterion, Resource, Rule, Score, Statement } from "@/api/types";
import { countedCost } from "@/model/costs";
import { labelOf } from "@/model/labels";

/** A model while it is being edited: a cell may be blank, or hold text that could not be read. */

type Named = Pick<Criterion, "id" | "name">;

export interface Entry {
  id: string;
  /** Of a project added in this draft. Two people may both call theirs P13, and this tells them apart. */
  uid?: string;
  name?: string | null;
  description?: string | null;
  tags: Record<string, string>;
  costs: Record<string, Cost | string>;
  scores: Record<string, Score>;
}

export interface Sheet {
  criteria: Criterion[];
  resources: Resource[];
  projects: Entry[];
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
  const parts = (section: string) => {
    const list = model[section];
    return Array.isArray(list) ? list.filter(isRecord) : [];
  };
  const named = (section: string): Record<string, unknown>[] =>
    parts(section).map((part, place) => ({ ...part, id: part.id ?? `${section}-${place + 1}` }));
  const cells = (value: unknown) => (isRecord(value) ? value : {});
  return {
    ...model,
    criteria: named("criteria"),
    resources: named("resources"),
    projects: named("projects").map((project) => ({
      ...project,
      tags: cells(project.tags),
      costs: cells(project.costs),
      scores: cells(project.scores),
    })),
    weights: parts("weights"),
    rules: parts("rules"),
    tag_columns: cells(model.tag_columns),
  } as unknown as Sheet;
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

/** A project's own value under a key. A tag may well be called "constructor". */
export function valueAt<Value>(cells: Record<string, Value>, key: string): Value | undefined {
  return Object.hasOwn(cells, key) ? cells[key] : undefined;
}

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
  return new Map([...tags].map(([name, values]) => [name, [...values].sort()]));
}

/** What a project takes from a budget. NaN while its cell is blank or unreadable. */
export function costIn(project: Entry, resource: Pick<Resource, "id" | "fit">): number {
  const cost = valueAt(project.costs, resource.id) ?? "";
  const read = [cost].flat().every((end) => typeof end === "number");
  return read ? countedCost(cost as Cost, resource) : Number.NaN;
}

export function totalCost(projects: Entry[], resource: Pick<Resource, "id" | "fit">): number {
  return projects.reduce((sum, project) => sum + (costIn(project, resource) || 0), 0);
}

/** Two columns of one name could not be told apart. */
export function nameClash(part: Named, parts: readonly Named[], noun: string): string | null {
  const name = labelOf(part).toLowerCase();
  const twin = parts.find((each) => each.id !== part.id && labelOf(each).toLowerCase() === name);
  return twin ? `There is already a ${noun} “${labelOf(twin)}”.` : null;
}
