import type { Cost, Criterion, Score } from "@/api/types";
import { tidy, type Unit } from "@/ui/format";
import { parseNumber, splitNumber } from "@/ui/parsing";

/** What a person typed or pasted into a cell. Null means that it cannot be read. */

type Marks = Pick<Criterion, "unit" | "levels">;

const PLUS_MINUS = /±|\+\/?[-−]/;
const RANGE_SIGNS = /\.{2,3}|…|[-–—−]|\sto\s/gi;

/** A number, with or without its own unit: "€1,200", "900k", "14 months". */
export function readAmount(text: string, unit: Unit): number | null {
  const number = parseNumber(text, unit);
  return Number.isFinite(number) ? number : null;
}

/** A number, a level, or a range written as 3-5, 3–5, 3..5, 3 to 5, 4 ± 1 or 40 ± 10 %. */
export function readScore(text: string, criterion: Marks): Score | null {
  return readMark(text, criterion) ?? readMargin(text, criterion) ?? readRange(text, criterion);
}

/** A number or a range, where there are no levels: a cost, or what a synergy adds. */
export function readQuantity(text: string, unit: Unit): Cost | null {
  return readScore(text, { unit }) as Cost | null;
}

/** The text that reads as this score again. */
export function scoreText(score: Score, spell: (number: number) => string = String): string {
  const marks = [score].flat();
  const [from, to] = marks.map((mark) => (typeof mark === "number" ? spell(mark) : String(mark)));
  if (to === undefined) return from ?? "";
  const positive = marks.every((mark) => typeof mark === "number" && mark >= 0);
  if (marks[0] === marks[1] && typeof marks[0] === "number") return `${from} ± 0`;
  return positive ? `${from}–${to}` : `${from} to ${to}`;
}

function readMark(text: string, { unit, levels }: Marks): number | string | null {
  const typed = text.trim();
  const level =
    levels?.find(({ name }) => name === typed) ??
    levels?.find(({ name }) => name.toLowerCase() === typed.toLowerCase());
  return level?.name ?? readAmount(typed, unit);
}

function readMargin(text: string, { unit }: Marks): Score | null {
  const [middle = "", margin = "", ...more] = text.split(PLUS_MINUS);
  const point = readAmount(middle, unit);
  if (point === null || more.length > 0) return null;
  const amount = readAmount(margin, unit);
  // "100k ± 10" may mean ten, or ten thousand.
  if (amount !== null && hasMagnitude(middle, unit) !== hasMagnitude(margin, unit)) return null;
  const percent = readAmount(margin, "%");
  const width = amount ?? (percent === null ? -1 : (Math.abs(point) * percent) / 100);
  return width < 0 ? null : [tidy(point - width), tidy(point + width)];
}

/** A dash may also be a minus sign or part of a level's name, so each one is tried. */
function readRange(text: string, criterion: Marks): Score | null {
  for (const sign of text.matchAll(RANGE_SIGNS)) {
    const [first, last] = [text.slice(0, sign.index), text.slice(sign.index + sign[0].length)];
    const [from, to] = [readMark(first, criterion), readMark(last, criterion)];
    if (from === null || to === null) continue;
    if (typeof from !== "number" || typeof to !== "number") return [from, to];
    if (hasMagnitude(first, criterion.unit) === hasMagnitude(last, criterion.unit)) {
      return from > to ? [to, from] : [from, to];
    }
    // "90-120k" has one magnitude for both ends. In "900-1.2M" the first one's is unknown.
    const { figure, magnitude } = splitNumber(last, criterion.unit);
    return magnitude > 1 && from <= figure ? [tidy(from * magnitude), to] : null;
  }
  return null;
}

function hasMagnitude(text: string, unit: Unit): boolean {
  return splitNumber(text, unit).magnitude > 1;
}
