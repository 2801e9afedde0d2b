import type { Schemas, Score } from "@/api/types";
import { formatNumber } from "@/ui/format";

export type Given = Pick<Schemas["GivenView"], "name" | "entered">;

/** In the order that each key is first met. */
export function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

/** As it was given: no tolerance is applied. */
export function scoreInWords(score: Score | null): string {
  if (score === null) return "don’t know";
  const marks = [score].flat().map((end) => (typeof end === "string" ? end : formatNumber(end, 6)));
  return [...new Set(marks)].join(" to ");
}
