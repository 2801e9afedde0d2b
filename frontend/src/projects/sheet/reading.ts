/** What a person typed or pasted into a cell. Null means that it cannot be read. */

import type { Cost, Criterion, Score } from "@/api/types";
import { formatAmount, parseNumber, tidy } from "@/ui/format";

type Unit = string | null | undefined;
type Marks = Pick<Criterion, "unit" | "levels">;

const PLUS_MINUS = /±|\+\/?[-−]/;
const RANGE_SIGNS = /\.{2,3}|…|[-–—−]|\sto\s/gi;

/** A number, with or without its own unit: "€1,200", "14 months". */
export function readAmount(text: string, unit: Unit): number | null {
  const number = parseNumber(withoutUnit(text.trim().toLowerCase(), unit));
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
  const percent = readAmount(margin, "%");
  const width =
    readAmount(margin, unit) ?? (percent === null ? -1 : (Math.abs(point) * percent) / 100);
  return width < 0 ? null : [tidy(point - width), tidy(point + width)];
}

/** A dash may also be a minus sign or part of a level's name, so each one is tried. */
function readRange(text: string, criterion: Marks): Score | null {
  for (const sign of text.matchAll(RANGE_SIGNS)) {
    const from = readMark(text.slice(0, sign.index), criterion);
    const to = readMark(text.slice(sign.index + sign[0].length), criterion);
    if (from === null || to === null) continue;
    return typeof from === "number" && typeof to === "number" && from > to
      ? [to, from]
      : [from, to];
  }
  return null;
}

function withoutUnit(text: string, unit: Unit): string {
  if (!unit) return text;
  const symbol = formatAmount(1, unit).replace("1", "").trim();
  for (const sign of [unit.toLowerCase(), symbol.toLowerCase()]) {
    if (text.endsWith(sign)) return text.slice(0, -sign.length).trim();
    if (text.startsWith(sign)) return text.slice(sign.length).trim();
    if (/^[-−]/.test(text) && text.startsWith(sign, 1)) return `-${text.slice(sign.length + 1)}`;
  }
  return text;
}
