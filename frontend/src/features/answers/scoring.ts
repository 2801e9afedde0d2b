import type { Criterion, Schemas, Score } from "@/api/types";
import { formatMark } from "@/model/labels";
import { keysOf } from "@/model/questions";
import { joinAmounts } from "@/ui/format";
import { type Sheet, scoreIn } from "./sheet";

/** As many buttons as fit a phone in two rows. */
const MOST_MARKS = 11;
/** A scale as short as 0 to 1 is a continuous one. */
const FEWEST_STEPS = 3;

/** In place of a score, it takes the answer back. */
export const NO_ANSWER = "";

export type Mark = number | string;

/** A scale's levels or few whole numbers, the lowest first. Empty if it needs typing. */
export function marksOf({ worst, best, levels = [] }: Criterion): Mark[] {
  if (levels.length > 0) {
    return levels.toSorted((one, other) => one.score - other.score).map(({ name }) => name);
  }
  const [low, steps] = [Math.min(worst, best), Math.abs(best - worst)];
  const whole = Number.isInteger(worst) && Number.isInteger(best);
  if (!whole || steps < FEWEST_STEPS || steps >= MOST_MARKS) return [];
  return Array.from({ length: steps + 1 }, (_, step) => low + step);
}

/** The positions of a score's two ends among the marks, or null if it has none there. */
export function spanOf(score: Score | null | undefined, marks: Mark[]): [number, number] | null {
  const places = [score].flat().map((end) => marks.indexOf(end ?? Number.NaN));
  return places.includes(-1) ? null : [Math.min(...places), Math.max(...places)];
}

/** In a range, a second tap sets the other end and a third starts again. */
export function afterTap(score: Score | null | undefined, marks: Mark[], mark: Mark): Score {
  const [span, place] = [spanOf(score, marks), marks.indexOf(mark)];
  if (!span || span[0] !== span[1] || span[0] === place) return [mark, mark];
  const other = marks[span[0]] ?? mark;
  return place < span[0] ? [mark, other] : [other, mark];
}

/** Why one typed number, or the two of a range, cannot be saved yet. */
export function typedFlaw(ends: (number | null)[], criterion: Criterion): string | null {
  const [least, most] = limitsOf(criterion);
  const numbers = ends.filter((end) => end !== null);
  if (numbers.some((end) => !(end >= least && end <= most))) {
    const [from, to] = [formatMark(criterion, least), formatMark(criterion, most)];
    return `Give a number from ${joinAmounts(from, " to ", to, criterion.unit)}.`;
  }
  if (numbers.length < ends.length) return ends.length > 1 ? "Give both ends." : "Give a number.";
  const [low = 0, high = low] = numbers;
  return low > high ? "Put the lower number first." : null;
}

export function limitsOf({ worst, best }: Criterion): [number, number] {
  return [Math.min(worst, best), Math.max(worst, best)];
}

/** Null is "don't know", and undefined is no answer. */
export function answerIn(sheet: Sheet, project: string, criterion: string) {
  const score = scoreIn(sheet, project, criterion);
  return score === NO_ANSWER ? undefined : score;
}

export function isAnswered(
  sheet: Sheet,
  project: Schemas["AskedProject"],
  criteria: Criterion[],
): boolean {
  return keysOf(project).every((key) =>
    criteria.every(({ id }) => answerIn(sheet, key, id) !== undefined),
  );
}
