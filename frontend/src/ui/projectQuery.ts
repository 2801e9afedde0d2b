/** Finding projects by words and by a tag. */

import { ownValue } from "./collections";

export interface Findable {
  id: string;
  name?: string | null;
  description?: string | null;
  tags?: Record<string, string>;
  options?: readonly { id: string; name?: string | null }[];
}

/** A null value stands for the projects that lack the tag. */
export type TagValue = [tag: string, value: string | null];

export interface ProjectQuery {
  search: string;
  tag?: TagValue | null;
}

const ALWAYS_GROUPS = 30;

export const COLLATOR = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

/** Every word must be in the project's id, name, tags, description or options, accents aside. */
export function matcher({ search, tag }: ProjectQuery): (project: Findable) => boolean {
  const words = folded(search).split(/\s+/).filter(Boolean);
  return (project) => {
    if (tag && tagOf(project, tag[0]) !== tag[1]) return false;
    if (words.length === 0) return true;
    const { id, name, description, tags = {}, options = [] } = project;
    const levels = options.map((option) => option.name || option.id);
    const text = folded([id, name, description, ...Object.values(tags), ...levels].join("\n"));
    return words.every((word) => text.includes(word));
  };
}

export function tagOf({ tags }: Findable, tag: string): string | null {
  return ownValue(tags, tag) ?? null;
}

/** A tag that has a value for nearly every one of many projects, such as a rank, forms no groups. */
export function formsGroups(values: number, projects: number): boolean {
  return values <= Math.max(ALWAYS_GROUPS, 0.8 * projects);
}

/** The tags that divide the projects into groups, each with its values in order, and null last. */
export function dividingTags(projects: readonly Findable[]): Map<string, (string | null)[]> {
  const names = new Set(projects.flatMap(({ tags = {} }) => Object.keys(tags)));
  const valuesOf = (tag: string) => {
    const found = new Set(projects.map((project) => tagOf(project, tag)));
    const values = [...found].filter((value) => value !== null).sort(COLLATOR.compare);
    return found.has(null) ? [...values, null] : values;
  };
  const tags = [...names].map((tag) => [tag, valuesOf(tag)] as const);
  return new Map(
    tags.filter(([, values]) => values.length > 1 && formsGroups(values.length, projects.length)),
  );
}

/** "District: Salem", "No District". */
export function tagLabel([tag, value]: TagValue): string {
  return value === null ? `No ${tag}` : `${tag}: ${value}`;
}

function folded(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
