import type { Criterion, Schemas, Score } from "@/api/types";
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

const MOST_STEPS = 20;

/** A bar for each whole number of a short scale, and otherwise for each twentieth of it. */
export function histogram({ worst, best }: Pick<Criterion, "worst" | "best">, ranges: number[][]) {
  const ends = [worst, best, ...ranges.flat()];
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const whole = ends.every(Number.isInteger) && most - least < MOST_STEPS;
  const steps = whole ? most - least : MOST_STEPS;
  const step = (most - least) / steps;
  const barOf = (score = least) => Math.round((score - least) / step);
  const bars = Array.from({ length: steps + 1 }, (_, bar) => ({
    score: least + bar * step,
    count: ranges.filter(([low, high]) => barOf(low) <= bar && bar <= barOf(high)).length,
  }));
  return { least, most, bars };
}
