import type { Cover } from "./queries";

export type Edits = Partial<Omit<Cover, "revision">>;
export type CoverField = keyof Edits;

/** The edited fields that someone else has given another value since they were loaded. */
export function clashes(edits: Edits, loaded: Cover, stored: Cover): CoverField[] {
  const fields = Object.keys(edits) as CoverField[];
  return fields.filter((key) => stored[key] !== loaded[key] && stored[key] !== edits[key]);
}

export function without(edits: Edits, fields: CoverField[]): Edits {
  const kept = Object.entries(edits).filter(([key]) => !fields.includes(key as CoverField));
  return Object.fromEntries(kept);
}
