/** Numbers as a room reads them. The app speaks English, so the separators are English too. */

const LOCALE = "en";
const SPACE = "\u00a0";
const CURRENCIES = new Set(Intl.supportedValuesOf("currency"));
const PLURALS = new Intl.PluralRules(LOCALE);
const FORMATTERS = new Map<string, Intl.NumberFormat>();
const MAGNITUDES = [
  { size: 1e9, suffix: `${SPACE}bn` },
  { size: 1e6, suffix: `${SPACE}M` },
];

export type Unit = string | null | undefined;

/** At most `decimals` decimals, though a small number keeps two significant digits. */
export function formatNumber(value: number, decimals = 2): string {
  const small = value !== 0 && Math.abs(value) < 10 ** (1 - decimals) && decimals > 0;
  const digits = small ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: decimals };
  return formatter(digits).format(value).replace("-", "−");
}

/** With thousands separators and every digit, for a field. */
export function formatInFull(value: number): string {
  return formatter({ maximumSignificantDigits: 21 }).format(value);
}

/** What `signDisplay: "negative"` does, which older browsers refuse. */
class UnsignedZeroFormat extends Intl.NumberFormat {
  override format(value: number): string {
    return super.format(value).replace(/^-(?=[0.]+$)/, "");
  }
}

/**
 * Formatters are cached: making one takes far longer than using it, and a grid needs thousands
 * of uses.
 */
function formatter(digits: Intl.NumberFormatOptions): Intl.NumberFormat {
  const key = JSON.stringify(digits);
  const known = FORMATTERS.get(key);
  if (known) return known;
  const made = new UnsignedZeroFormat(LOCALE, digits);
  FORMATTERS.set(key, made);
  return made;
}

/** "1 portfolio", "1,204 portfolios". */
export function formatCount(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count, 0)} ${plural(count, one, many)}`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return PLURALS.select(count) === "one" ? one : many;
}

/** A share of 1 as a percentage. */
export function formatPercent(share: number, decimals = 0): string {
  return `${formatNumber(share * 100, decimals)}${SPACE}%`;
}

/**
 * A ceiling on a share, rounded up: "3.2 %", or with `whole`, "3.2 % of the value". A loss can
 * exceed the value that it is measured against, and then it reads "1.1 times the value".
 */
export function shareAtMost(share: number, whole?: string): string {
  return roundedShare(share, Math.ceil, whole);
}

/** As `shareAtMost`, but rounded down, for a floor. */
export function shareAtLeast(share: number, whole?: string): string {
  return roundedShare(share, Math.floor, whole);
}

export function exceedsWhole(share: number): boolean {
  return tidy(share) > 1;
}

function roundedShare(share: number, round: (value: number) => number, whole?: string): string {
  if (!exceedsWhole(share)) return roundedPercent(share, round) + (whole ? ` of ${whole}` : "");
  const multiple = formatNumber(round(tidy(share * 10)) / 10);
  return `${multiple}${SPACE}times${whole ? ` ${whole}` : ""}`;
}

function roundedPercent(share: number, round: (value: number) => number): string {
  const percent = share * 100;
  // One decimal below 10 %, and two below 1 %.
  const decimals = [10, 1].filter((limit) => percent < limit).length;
  const scale = 10 ** decimals;
  return `${formatNumber(round(tidy(percent * scale)) / scale)}${SPACE}%`;
}

/** As `formatNumber`, but rounded up, for a ceiling. */
export function numberAtMost(value: number): string {
  const scale = value > 0 && value < 0.1 ? 10 ** (1 - Math.floor(Math.log10(value))) : 100;
  return formatNumber(Math.ceil(tidy(value * scale)) / scale);
}

/** A core index reads 0 % or 100 % only if it is. */
export function formatCoreIndex(index: number): string {
  if (index > 0 && index < 0.01) return `<1${SPACE}%`;
  if (index < 1 && index > 0.99) return `>99${SPACE}%`;
  return formatPercent(index);
}

function hasCents(unit: Unit): boolean {
  return Boolean(unit && (CURRENCIES.has(unit) || signOf(unit)));
}

/** Six decimals, which is as many as can be typed. Money from 100 up gets only two. */
export function decimalsShown(amount: number, unit: Unit): number {
  return hasCents(unit) && Math.abs(amount) >= 100 ? 2 : 6;
}

/** A cost or a score in full: "€109,200", "14 months". A computed figure gets two decimals. */
export function formatAmount(amount: number, unit: Unit): string {
  const size = tidy(Math.abs(amount));
  const decimals = decimalsShown(size, unit);
  const typed = decimals > 2 && Number(size.toFixed(decimals)) === size;
  const cents = hasCents(unit) && !Number.isInteger(size);
  if (!typed && size < 0.1) return withUnit(amount, formatNumber(size), unit);
  const digits = {
    minimumFractionDigits: cents ? 2 : 0,
    maximumFractionDigits: typed ? decimals : 2,
  };
  return withUnit(amount, formatter(digits).format(size), unit);
}

/** A total at a glance: "€2.86 M". Amounts read together share the magnitude of `beside`. */
export function formatRounded(amount: number, unit: Unit, beside = amount): string {
  // Rounded first, so that 999.96 million reads "1.00 bn" and not "1,000.0 M".
  const shown = Math.abs(beside) < 1e6 ? 0 : Number(Math.abs(beside).toPrecision(4));
  const magnitude = MAGNITUDES.find(({ size }) => shown >= size);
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

/** Two amounts with a unit that follows them said once: "48 of 110 weeks", but "€1 to €3". */
export function joinAmounts(first: string, link: string, second: string, unit: Unit): string {
  const suffix = SPACE + unit;
  const saidTwice = unit && first.endsWith(suffix) && second.endsWith(suffix);
  return (saidTwice ? first.slice(0, -suffix.length) : first) + link + second;
}

/** As `formatCount`, but "no project" for 0. */
export function countOrNone(count: number, one: string): string {
  return count === 0 ? `no ${one}` : formatCount(count, one);
}

/** "A, B and C". A list longer than `most` is cut to that length: "A, B and 9 more". */
export function formatList(items: string[], most = items.length): string {
  const rest = `${formatNumber(items.length - most + 1)} more`;
  const shown = items.length > most ? [...items.slice(0, most - 1), rest] : items;
  return new Intl.ListFormat("en-GB").format(shown);
}

/** Cuts a text to at most so many characters, the last of them an ellipsis. */
export function clip(text: string, letters: number): string {
  const characters = [...text];
  return characters.length <= letters ? text : `${characters.slice(0, letters - 1).join("")}…`;
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A moment from the API, in the reader's own time zone. */
export function formatTime(moment: string): string {
  return new Date(moment).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
}

/** Drops the binary noise of arithmetic on typed numbers: 0.07 × 100 is 7. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

/** A currency's code or sign alone: "EUR" and "€", but not "kEUR". */
export function isMoney(unit: string): boolean {
  return isCurrency(unit.toUpperCase()) || /^\p{Sc}$/u.test(unit);
}

/** "CA$" and "$" for CAD. None for a unit that is no currency, or is written in letters. */
export function currencySigns(unit: string): string[] {
  const code = unit.toUpperCase();
  if (!isCurrency(code)) return [];
  const signs = [currencySymbol(code), currencySymbol(code, "narrowSymbol")];
  return signs.filter((sign) => /\p{Sc}/u.test(sign));
}

function isCurrency(unit: Unit): unit is string {
  return CURRENCIES.has(unit ?? "");
}

function fixed(value: number, decimals: number): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return formatter(digits).format(value);
}

function withUnit(amount: number, digits: string, unit: Unit): string {
  const sign = amount < 0 ? "−" : "";
  if (!unit) return sign + digits;
  const symbol = signOf(unit);
  return symbol ? sign + symbol + digits : sign + digits + SPACE + unit;
}

/** What stands before an amount: "€" for EUR or €, but nothing for SEK or M€. */
export function signOf(unit: string): string | undefined {
  const code = unit.toUpperCase();
  const symbol = isCurrency(code) ? currencySymbol(code) : unit;
  return /^(?![km]\p{Sc})[a-z]{0,3}\p{Sc}$/iu.test(symbol) ? symbol : undefined;
}

function currencySymbol(currency: string, currencyDisplay?: "narrowSymbol"): string {
  const parts = formatter({ style: "currency", currency, currencyDisplay }).formatToParts(0);
  return parts.find((part) => part.type === "currency")?.value ?? currency;
}
