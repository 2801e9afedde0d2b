import { currencySigns, formatInFull, isMoney, tidy, type Unit } from "./format";

/** Numbers as people write them. The importer has the same grammar: tests/vectors holds both. */

export type DecimalMark = "." | ",";

/** Reads one text under a decimal mark. Null if it then has no meaning. */
export type Reader<Value> = (text: string, mark: DecimalMark) => Value | null;

/** "€2.5M" has the value 2,500,000 and the magnitude 1,000,000. */
export interface Figure {
  value: number;
  magnitude: number;
}

const MAGNITUDES: Record<string, number> = { k: 1e3, m: 1e6, bn: 1e9 };
const NUMBER = /^([-+]?) ?(\d(?:[\d.,' ]*\d)?[.,]?|[.,]\d+)(e[-+]?\d{1,3})?(?:[.,]-)? ?(k|m|bn)?$/i;
/** Western thousands, or Indian lakhs and crores. */
const GROUPED = /^(?:[1-9]\d{0,2}([.,' ])(?:\d{3}\1)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3})$/;

/** Null when blank, NaN when it is no number. It may carry its own unit: "14 months", "€2.5M". */
export function parseNumber(text: string, unit?: Unit): number | null {
  if (text.trim() === "") return null;
  return interpret(text, unit, numberReader(unit)).value ?? Number.NaN;
}

export function numberReader(unit: Unit): Reader<number> {
  return (text, mark) => readFigure(text, unit, mark)?.value ?? null;
}

/**
 * Reads a text that may have two meanings, as "120.000" has. The decimal mark is the `proven` one
 * of its column, if there is one. Otherwise the mark in an amount of money separates thousands,
 * since money has no three decimals, and in any other number the decimal mark is the point.
 * `note` tells the user how such a text was read, unless that is how the app itself writes it.
 */
export function interpret<Value>(
  text: string,
  unit: Unit,
  read: Reader<Value>,
  proven?: DecimalMark,
): { value: Value | null; note?: string } {
  const [point, comma] = [read(text, "."), read(text, ",")];
  if (point === null || comma === null || String(point) === String(comma)) {
    return { value: point ?? comma };
  }
  const bare = text.toLowerCase().replaceAll(unit?.toLowerCase() ?? "", "");
  // With a magnitude, as in "€2.125M", even money may have three decimals.
  const money = Boolean(unit && isMoney(unit)) && !/\d\s?(k|m|bn|%)/.test(bare);
  const written = /\d,\d/.test(text) ? "," : ".";
  const mark = proven ?? (money && written === "." ? "," : ".");
  const value = mark === "." ? point : comma;
  const isThousandsOfMoney = written === "," && money;
  const isProvenDecimal = written === "." && Boolean(proven) && !money;
  if (mark === "." && (isThousandsOfMoney || isProvenDecimal)) return { value };

  const role = mark === written ? "marks decimals" : "separates thousands";
  const amounts = [value].flat().map((end) => (typeof end === "number" ? formatInFull(end) : end));
  const how = `the ${written === "," ? "comma" : "point"} ${role}`;
  return { value, note: `“${text.trim()}” is read as ${amounts.join(" to ")}: ${how}.` };
}

/** The decimal mark that some cell of a column makes no sense without, if there is just one. */
export function provenMark(texts: string[], read: Reader<unknown>): DecimalMark | undefined {
  const needs = (mark: DecimalMark, other: DecimalMark) =>
    texts.some((text) => read(text, mark) !== null && read(text, other) === null);
  const [point, comma] = [needs(".", ","), needs(",", ".")];
  if (point === comma) return undefined;
  return point ? "." : ",";
}

/** Money with three decimals gets a fourth, lest it be read back as thousands. */
export function unambiguous(text: string, unit: Unit): string {
  return unit && isMoney(unit) && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text;
}

export function readFigure(text: string, unit: Unit, mark: DecimalMark): Figure | null {
  const match = NUMBER.exec(bareNumber(text, unit));
  if (!match) return null;
  const [, sign, digits = "", power = "", suffix] = match;
  const [whole = "", decimals = "", ...more] = digits.split(mark);
  if (more.length > 0 || /\D/.test(decimals)) return null;
  if (/\D/.test(whole) && (power || !GROUPED.test(whole))) return null;
  // A suffix needs a plain currency: a unit such as kEUR has a magnitude already. With no unit at
  // all, "m" is refused, since it may mean months.
  if (suffix && (unit ? !isMoney(unit) : suffix === "m")) return null;
  const magnitude = MAGNITUDES[suffix?.toLowerCase() ?? ""] ?? 1;
  // Adding 0 turns -0 into 0.
  const figure = Number(`${sign}${whole.replace(/\D/g, "")}.${decimals}0${power}`) + 0;
  const value = magnitude === 1 ? figure : tidy(figure * magnitude);
  return Number.isFinite(value) ? { value, magnitude } : null;
}

/** Without its unit or a spreadsheet's quoting, and with an accountant's brackets as a minus. */
export function bareNumber(text: string, unit: Unit): string {
  const plain = text
    .replace(/[−\u2010-\u2015]/g, "-")
    .replaceAll("’", "'")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^="(.*)"$|^'(.*)$/, "$1$2")
    .replace(/^(\D*?) ?\(([^-+()]+)\)(.*)$/, "-$1$2$3");
  const bare = withoutUnit(plain, unit);
  // Normalising would turn a footnote's superscript into one more digit, so such text is refused.
  return /[²³¹⁰-₉①-⓿]/.test(bare) ? "" : bare.normalize("NFKC");
}

function withoutUnit(text: string, unit: Unit): string {
  if (!unit) return text;
  const [, sign = "", rest = ""] = /^([-+]?) ?(.*)$/.exec(text) ?? [];
  const lower = rest.toLowerCase();
  for (const name of [unit, ...currencySigns(unit)].map((each) => each.toLowerCase())) {
    if (lower.endsWith(name)) return sign + rest.slice(0, -name.length).trim();
    if (lower.startsWith(name)) return sign + rest.slice(name.length).trim();
  }
  return text;
}
