import { currencySigns, isMoney, tidy, type Unit } from "./format";

/** Numbers as people type them. What could mean two things is not read at all. */

const SPACED_THOUSANDS = /^[-+−]?\d{1,3}(\s\d{3})+([.,]\d*)?$/;
const MAGNITUDES: Record<string, number> = { k: 1e3, m: 1e6, bn: 1e9 };

/**
 * Null when blank, NaN when it is no number. A decimal comma is fine, and so are the number's
 * own unit and a magnitude: "14 months", "€2.5M".
 */
export function parseNumber(text: string, unit?: Unit): number | null {
  if (text.trim() === "") return null;
  const { figure, magnitude } = splitNumber(text, unit);
  const number = magnitude === 1 ? figure : tidy(figure * magnitude);
  return Number.isFinite(number) ? number : Number.NaN;
}

/** "€2.5M" is the figure 2.5 and the magnitude 1,000,000. */
export function splitNumber(text: string, unit: Unit): { figure: number; magnitude: number } {
  const bare = withoutUnit(text.trim().replace("−", "-"), unit);
  const [suffix = ""] = /(k|m|bn)$/i.exec(bare) ?? [];
  // Another unit may hold a magnitude already, as kEUR does. Without any, "m" may be months.
  const meant = unit ? isMoney(unit) : suffix !== "m";
  const magnitude = meant && MAGNITUDES[suffix.toLowerCase()];
  if (!magnitude) return { figure: parseFigure(bare), magnitude: 1 };
  return { figure: parseFigure(bare.slice(0, -suffix.length).trim()), magnitude };
}

function parseFigure(text: string): number {
  // "3 5" is not 35.
  if (/\d\s+\d/.test(text) && !SPACED_THOUSANDS.test(text)) return Number.NaN;
  const bare = text.replace(/\s/g, "");
  const grouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(bare);
  const plain = grouped ? bare.replaceAll(",", "") : bare.replace(",", ".");
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
}

function withoutUnit(text: string, unit: Unit): string {
  if (!unit) return text;
  const minus = text.startsWith("-") ? "-" : "";
  const rest = text.slice(minus.length);
  const lower = rest.toLowerCase();
  for (const sign of [unit, ...currencySigns(unit)].map((each) => each.toLowerCase())) {
    if (lower.endsWith(sign)) return minus + rest.slice(0, -sign.length).trim();
    if (lower.startsWith(sign)) return minus + rest.slice(sign.length).trim();
  }
  return text;
}
