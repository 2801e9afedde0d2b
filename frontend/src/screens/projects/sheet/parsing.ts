import type { Cost, Criterion, Score, TimedCost } from "@/api/types";
import { tidy, type Unit } from "@/ui/format";
import {
  bareNumber,
  type DecimalMark,
  interpret,
  provenMark,
  type Reader,
  readFigure,
} from "@/ui/parsing";
import { isRecord } from "./sheet";

/** What a person typed or pasted into a cell. Null means that it cannot be read. */

type Marks = Pick<Criterion, "unit" | "levels">;

const PLUS_MINUS = /±|\+\/?[-−]/;
/** These separate the periods of a cost. Neither occurs in a number or a range. */
const PERIOD_SIGNS = /;|\bthen\b/i;
export const RANGE_SIGNS = /\.{2,3}|…|[-−\u2010-\u2015]|\sto\s/gi;

/** A number, a level, or a range written as 3-5, 3–5, 3..5, 3 to 5, 4 ± 1 or 40 ± 10 %. */
export function readScore(text: string, criterion: Marks, proven?: DecimalMark): Score | null {
  return interpret(text, criterion.unit, scoreReader(criterion), proven).value;
}

/** A number or a range, where there are no levels: a cost, or what a synergy adds. */
export function readQuantity(text: string, unit: Unit, proven?: DecimalMark): Cost | null {
  return readScore(text, { unit }, proven) as Cost | null;
}

/** A quantity, or one for each period from the start: "600 then 400", or "600; 400". */
export function readCost(text: string, unit: Unit, proven?: DecimalMark): TimedCost | null {
  const parts = periodTexts(text);
  const mark = proven ?? (parts.length > 1 ? provenMark(parts, scoreReader({ unit })) : undefined);
  const profile = parts.map((part) => (part.trim() ? readQuantity(part, unit, mark) : 0));
  if (!profile.every((part) => part !== null)) return null;
  return profile.length > 1 ? { profile } : (profile[0] ?? null);
}

/** A cost's text, cut at each period. Blanks at the end are no periods. */
export function periodTexts(text: string): string[] {
  const parts = text.split(PERIOD_SIGNS);
  return parts.slice(0, parts.findLastIndex((part) => part.trim()) + 1);
}

/** The text that reads as this cost again. An exported sheet writes a profile the same way. */
export function costText(cost: TimedCost | string, spell?: (number: number) => string): string {
  const parts = isRecord(cost) && Array.isArray(cost.profile) ? cost.profile : [cost as Score];
  return parts.map((part) => scoreText(part, spell)).join(" then ");
}

/** A lone dash is how a spreadsheet shows zero. */
export function scoreReader(criterion: Marks): Reader<Score> {
  return (text, mark) =>
    readPoint(text, criterion, mark) ??
    readMargin(text, criterion, mark) ??
    readRange(text, criterion, mark) ??
    (/^--?$/.test(bareNumber(text, criterion.unit)) ? 0 : null);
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

function readPoint(text: string, { unit, levels }: Marks, mark: DecimalMark) {
  const typed = text.trim();
  const level =
    levels?.find(({ name }) => name === typed) ??
    levels?.find(({ name }) => name.toLowerCase() === typed.toLowerCase());
  return level?.name ?? readFigure(typed, unit, mark)?.value ?? null;
}

function readMargin(text: string, { unit }: Marks, mark: DecimalMark): Score | null {
  const [middle = "", margin = "", ...more] = text.split(PLUS_MINUS);
  const point = readFigure(middle, unit, mark);
  if (point === null || more.length > 0) return null;
  const amount = readFigure(margin, unit, mark);
  // "100k ± 10" may mean ten, or ten thousand.
  if (amount && point.magnitude > 1 !== amount.magnitude > 1) return null;
  const percent = readFigure(margin, "%", mark);
  const width = amount?.value ?? (percent ? (Math.abs(point.value) * percent.value) / 100 : -1);
  return width < 0 ? null : [tidy(point.value - width), tidy(point.value + width)];
}

/** A dash may also be a minus sign or part of a level's name, so each one is tried. */
function readRange(text: string, criterion: Marks, mark: DecimalMark): Score | null {
  for (const sign of text.matchAll(RANGE_SIGNS)) {
    const sides = [text.slice(0, sign.index), text.slice(sign.index + sign[0].length)];
    const [from = null, to = null] = sides.map((side) => readPoint(side, criterion, mark));
    if (from === null || to === null) continue;
    if (typeof from !== "number" || typeof to !== "number") return [from, to];
    const [first = 1, last = 1] = sides.map(
      (side) => readFigure(side, criterion.unit, mark)?.magnitude,
    );
    if (first > 1 === last > 1) return from > to ? [to, from] : [from, to];
    // "90-120k" has one magnitude for both ends. In "900-1.2M" the first one's is unknown.
    return last > 1 && tidy(from * last) <= to ? [tidy(from * last), to] : null;
  }
  return null;
}

/** For comparing names as people type them. */
export function caseless(text: string): string {
  return text.trim().toLowerCase();
}
