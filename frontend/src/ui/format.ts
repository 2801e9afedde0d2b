/** Numbers as a room reads them. The app speaks English, so the separators are English too. */

const LOCALE = "en";
const SPACE = "\u00a0";
const CURRENCIES = new Set(Intl.supportedValuesOf("currency"));
const FORMATTERS = new Map<string, Intl.NumberFormat>();
const SPACED_THOUSANDS = /^[-+−]?\d{1,3}(\s\d{3})+([.,]\d*)?$/;
const MAGNITUDES = [
  { size: 1e9, suffix: `${SPACE}bn` },
  { size: 1e6, suffix: `${SPACE}M` },
];

type Unit = string | null | undefined;

/** At most `decimals` decimals, though a small number keeps two significant digits. */
export function formatNumber(value: number, decimals = 2): string {
  const small = value !== 0 && Math.abs(value) < 10 ** (1 - decimals) && decimals > 0;
  const digits = small ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: decimals };
  return formatter(digits).format(value).replace("-", "−");
}

/** Making one takes far longer than using it, and a grid formats thousands of numbers. */
function formatter(digits: Intl.NumberFormatOptions): Intl.NumberFormat {
  const key = JSON.stringify(digits);
  const known = FORMATTERS.get(key);
  if (known) return known;
  const made = new Intl.NumberFormat(LOCALE, { ...digits, signDisplay: "negative" });
  FORMATTERS.set(key, made);
  return made;
}

/** "1 portfolio", "1,204 portfolios". */
export function formatCount(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count, 0)} ${count === 1 ? one : many}`;
}

/** A share of 1 as a percentage. */
export function formatPercent(share: number, decimals = 0): string {
  return `${formatNumber(share * 100, decimals)}${SPACE}%`;
}

/** A core index reads 0 % or 100 % only if it is. */
export function formatCoreIndex(index: number): string {
  if (index > 0 && index < 0.01) return `<1${SPACE}%`;
  if (index < 1 && index > 0.99) return `>99${SPACE}%`;
  return formatPercent(index);
}

/** A cost or a score in full: "€109,200", "14 months". */
export function formatAmount(amount: number, unit: Unit): string {
  const cents = isCurrency(unit) && !Number.isInteger(amount) && Math.abs(amount) >= 0.1;
  const digits = cents ? fixed(Math.abs(amount), 2) : formatNumber(Math.abs(amount));
  return withUnit(amount, digits, unit);
}

/** A total at a glance: "€2.86 M". Amounts read together share the magnitude of `beside`. */
export function formatRounded(amount: number, unit: Unit, beside = amount): string {
  const magnitude = MAGNITUDES.find(({ size }) => Math.abs(beside) >= size);
  if (!magnitude) return formatAmount(amount, unit);
  const decimals = Math.abs(beside) < 10 * magnitude.size ? 2 : 1;
  const scaled = Math.abs(amount) / magnitude.size;
  if (scaled < 10 ** -decimals) return formatAmount(amount, unit);
  return withUnit(amount, fixed(scaled, decimals) + magnitude.suffix, unit);
}

/** "40–44", or one number where the ends meet. */
export function formatRange(low: number, high: number, decimals = 2): string {
  const [from, to] = [formatNumber(low, decimals), formatNumber(high, decimals)];
  if (from === to) return from;
  return low < 0 || high < 0 ? `${from} to ${to}` : `${from}–${to}`;
}

/** "A, B and C". */
export function formatList(items: string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

/** A moment from the API, in the reader's own time zone. */
export function formatTime(moment: string): string {
  return new Date(moment).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
}

/** What a person typed: null when blank, NaN when it is no number. A decimal comma is fine. */
export function parseNumber(text: string): number | null {
  // "3 5" is not 35.
  if (/\d\s+\d/.test(text) && !SPACED_THOUSANDS.test(text.trim())) return Number.NaN;
  const bare = text.replace(/\s/g, "").replace("−", "-");
  if (bare === "") return null;
  const grouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(bare);
  const plain = grouped ? bare.replaceAll(",", "") : bare.replace(",", ".");
  const number = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
  return Number.isFinite(number) ? number : Number.NaN;
}

/** Drops the binary noise of arithmetic on typed numbers: 0.07 × 100 is 7. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

function isCurrency(unit: Unit): unit is string {
  return CURRENCIES.has(unit ?? "");
}

function fixed(value: number, decimals: number): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString(LOCALE, digits);
}

function withUnit(amount: number, digits: string, unit: Unit): string {
  const sign = amount < 0 ? "−" : "";
  if (!unit) return sign + digits;
  const symbol = isCurrency(unit) ? currencySymbol(unit) : unit;
  return /\p{Sc}$/u.test(symbol) ? sign + symbol + digits : sign + digits + SPACE + symbol;
}

function currencySymbol(currency: string): string {
  const parts = new Intl.NumberFormat(LOCALE, { style: "currency", currency }).formatToParts(0);
  return parts.find((part) => part.type === "currency")?.value ?? currency;
}
