import type { Criterion, Schemas, Score } from "@/api/types";
import { formatNumber } from "@/ui/format";

export type Given = Pick<Schemas["GivenView"], "name" | "entered">;

type Scale = Pick<Criterion, "worst" | "best" | "levels">;

/** As it was given, with no tolerance, and by its level's name where it has one. */
export function scoreInWords(score: Score | null, { levels }: Scale): string {
  if (score === null) return "don’t know";
  const nameOf = (end: number) => levels?.find((each) => each.score === end)?.name;
  const marks = [score]
    .flat()
    .map((end) => (typeof end === "string" ? end : (nameOf(end) ?? formatNumber(end, 6))));
  return [...new Set(marks)].join(" to ");
}

/** Sorts scores as the phones list them: from low to high, with "don't know" last. */
export function inScaleOrder({ levels }: Scale) {
  const endsOf = (score: Score | null) => {
    const numberOf = (end: unknown) => levels?.find(({ name }) => name === end)?.score ?? end;
    const [low = 0, high = low] = [score ?? Number.MAX_VALUE].flat().map(numberOf).map(Number);
    return [Math.min(low, high), Math.max(low, high)] as const;
  };
  return (one: Score | null, other: Score | null) => {
    const [first, second] = [endsOf(one), endsOf(other)];
    return first[0] - second[0] || first[1] - second[1];
  };
}

const MOST_STEPS = 20;

/** A bar for each named level, each whole number of a short scale, or else each twentieth. */
export function histogram(scale: Scale, ranges: number[][]) {
  const scores = scale.levels?.length
    ? scale.levels.map(({ score }) => score).sort((one, other) => one - other)
    : evenSteps([scale.worst, scale.best, ...ranges.flat()]);
  const barOf = (end = 0) => {
    const distances = scores.map((score) => Math.abs(score - end));
    return distances.indexOf(Math.min(...distances));
  };
  const spans = ranges.map(([low, high]) => [barOf(low), barOf(high)] as const);
  const bars = scores.map((score, bar) => ({
    score,
    count: spans.filter(([first, last]) => first <= bar && bar <= last).length,
  }));
  return { least: Math.min(...scores), most: Math.max(...scores), bars };
}

function evenSteps(ends: number[]): number[] {
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const whole = ends.every(Number.isInteger) && most - least < MOST_STEPS;
  const steps = whole ? most - least : MOST_STEPS;
  return Array.from({ length: steps + 1 }, (_, step) => least + (step * (most - least)) / steps);
}
