import type { Pot } from "@/api/types";
import { labeller, labelOf } from "@/model/labels";
import { readBlock, transposed } from "@/ui/clipboard";
import { firstRepeated } from "@/ui/collections";
import { formatAmount, formatCount, formatList, type Unit } from "@/ui/format";
import { interpret, numberReader, provenMark } from "@/ui/parsing";
import { idFor, type Sheet, storedName, tagsOf, withValue } from "../sheet/sheet";

/**
 * The budget dialog edits pots as rows. A row is one pot, or a series of pots that differ only in a
 * tag's value or in their period, such as one for each district.
 */

export const MOST_POTS = 200;
const MOST_SPELT_OUT = 5;
/** The name of a pot for any project. */
export const GENERAL = "General";

export type Series = { by: "tag"; tag: string } | { by: "period"; carried: boolean };

export interface PotRow {
  key: number;
  series: Series | null;
  /** In a series it goes before each pot's value, and may be blank. */
  name: string;
  /** For whom: those with these tags, or else those listed. */
  tags: Record<string, string> | null;
  listed: string[];
  periods: string[] | null;
  /** By the tag's value or the period. A single pot's is under "". */
  amounts: ReadonlyMap<string, number | null>;
  /** The stored pots that the row was made from, keyed like `amounts`. They keep their ids. */
  was: ReadonlyMap<string, Pot>;
}

export function blankRow(rows: PotRow[], fields: Partial<PotRow> = {}): PotRow {
  const key = Math.max(-1, ...rows.map((row) => row.key)) + 1;
  const scope = { tags: {}, listed: [], periods: null };
  return { key, series: null, name: "", ...scope, amounts: new Map(), was: new Map(), ...fields };
}

/** A new pot is named for the projects that it is for, until it is given a name of its own. */
export function nameAfter(before: PotRow, after: PotRow, sheet: Sheet): string {
  const values = tagsOf(sheet);
  const suggested = ({ tags }: PotRow) => {
    // Under a tick such as "x", only the tag says what the pot is for.
    const words = Object.entries(tags ?? {}).map(([tag, value]) =>
      values.get(tag)?.length === 1 ? tag : `${tag} ${value}`,
    );
    return tags ? words.join(", ").slice(0, 200) || GENERAL : "";
  };
  const unnamed = before.was.size === 0 && ["", suggested(before)].includes(before.name);
  return unnamed && !before.series ? suggested(after) : before.name;
}

/** Two or more pots are a series if they are named for the one thing that they differ in. */
export function potRowsOf(pots: Pot[], periods: string[]): PotRow[] {
  const rows: PotRow[] = [];
  let left = pots.map((pot) => ({ pot, readings: readingsOf(pot, periods) }));
  for (let first = left[0]; first; first = left[0]) {
    const candidates = first.readings.map(({ fields }) => {
      const was = new Map<string, Pot>();
      for (const { pot, readings } of left) {
        const alike = readings.find((each) => isAlike(each.fields, fields));
        if (alike && !was.has(alike.value)) was.set(alike.value, pot);
      }
      return { ...fields, was };
    });
    const [longest] = candidates.toSorted((one, other) => other.was.size - one.was.size);
    const single = { ...scopeOf(first.pot), was: new Map([["", first.pot]]) };
    const row = longest && longest.was.size > 1 ? longest : single;
    const amounts = new Map([...row.was].map(([value, { budget }]) => [value, budget]));
    rows.push(blankRow(rows, { ...row, amounts }));
    const taken = new Set(row.was.values());
    left = left.filter(({ pot }) => !taken.has(pot));
  }
  return rows;
}

function scopeOf(pot: Pot) {
  return {
    name: labelOf(pot),
    tags: pot.projects ? null : (pot.tags ?? {}),
    listed: pot.projects ?? [],
    periods: pot.periods ?? null,
  };
}

/** Each series that a pot could belong to, with the tag value or period that it has there. */
function readingsOf(pot: Pot, periods: string[]) {
  const scope = scopeOf(pot);
  const reading = (series: Series, value: string, rest: Partial<PotRow>) => {
    if (scope.name !== value && !scope.name.endsWith(` ${value}`)) return [];
    const name = scope.name.slice(0, -value.length).trim();
    return [{ value, fields: { ...scope, ...rest, series, name } }];
  };
  const own = periods.filter((period) => pot.periods?.includes(period) ?? true);
  const timed = (carried: boolean) => {
    const [first] = own;
    if (!first || String(periodsFrom(first, carried, periods)) !== String(own)) return [];
    return reading({ by: "period", carried }, first, { periods: null });
  };
  return [
    ...Object.entries(pot.tags ?? {}).flatMap(([tag, value]) =>
      reading({ by: "tag", tag }, value, { tags: withValue(pot.tags ?? {}, tag) }),
    ),
    ...timed(false),
    ...timed(true),
  ];
}

function isAlike(one: object, other: object): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

function periodsFrom(period: string, carried: boolean, periods: string[]): string[] {
  return carried ? periods.slice(periods.indexOf(period)) : [period];
}

/** What a row has amounts for. A value that no project has any longer keeps its pot. */
export function valuesOf({ series, amounts }: PotRow, sheet: Sheet): string[] {
  if (!series) return [""];
  if (series.by === "period") return sheet.periods ?? [];
  const values = new Set([...(tagsOf(sheet).get(series.tag) ?? []), ...amounts.keys()]);
  return [...values].toSorted((one, other) => one.localeCompare(other, "en", { numeric: true }));
}

/** The pots that have an amount. Old ones keep their order, so that an untouched form changes nothing. */
export function potsOf(rows: PotRow[], sheet: Sheet, old: Pot[] = []): Pot[] {
  const pots: Pot[] = [];
  for (const row of rows) {
    for (const value of valuesOf(row, sheet)) {
      const budget = row.amounts.get(value) ?? null;
      if (budget === null) continue;
      const { series } = row;
      const was = row.was.get(value);
      const name = `${row.name.trim()} ${value}`.trim();
      const tags = series?.by === "tag" ? { [series.tag]: value, ...row.tags } : row.tags;
      const periods =
        series?.by === "period"
          ? periodsFrom(value, series.carried, sheet.periods ?? [])
          : row.periods;
      pots.push({
        id: was?.id ?? idFor(name, [...old, ...pots]),
        name: storedName(name, was),
        budget,
        projects: tags ? null : row.listed,
        tags: tags && Object.keys(tags).length > 0 ? tags : null,
        periods,
      });
    }
  }
  const placeOf = (pot: Pot) => {
    const place = old.findIndex(({ id }) => id === pot.id);
    return place < 0 ? old.length : place;
  };
  return pots.toSorted((one, other) => placeOf(one) - placeOf(other));
}

export function rowsFlaw(rows: PotRow[], sheet: Sheet): string | null {
  for (const [place, row] of rows.entries()) {
    const flaw = rowFlaw(row, sheet);
    if (flaw) return `${titleOf(row).trim() || `Pot ${place + 1}`}: ${flaw}`;
  }
  const names = potsOf(rows, sheet).map(labelOf);
  if (names.length === 0) return "Add a pot, or go back to one budget.";
  if (names.length > MOST_POTS)
    return `That makes ${names.length} pots. The limit is ${MOST_POTS}.`;
  const twice = firstRepeated(names);
  return twice ? `Two pots are called “${twice}”. Give one of them another name.` : null;
}

function rowFlaw(row: PotRow, sheet: Sheet): string | null {
  if (!row.series && !row.name.trim()) return "give it a name.";
  const given = valuesOf(row, sheet).filter((value) => (row.amounts.get(value) ?? null) !== null);
  if (given.length === 0) return row.series ? "give at least one amount." : "give the amount.";
  const bad = given.find((value) => !(Number(row.amounts.get(value)) >= 0));
  if (bad !== undefined) return `give the amount${bad && ` for ${bad}`} as a number, 0 or more.`;
  if (!row.tags && row.listed.length === 0) return "choose the projects.";
  return row.periods?.length === 0 ? "tick at least one period." : null;
}

export function titleOf({ series, name }: PotRow): string {
  if (!series) return name;
  const each = `for each ${series.by === "tag" ? series.tag : "period"}`;
  return name.trim() ? `${name.trim()}, one ${each}` : `One pot ${each}`;
}

/** What follows the title: "€3,000 for projects with Green yes, in 2027". */
export function describeRow(row: PotRow, sheet: Sheet, unit: Unit): string {
  const tags = Object.entries(row.tags ?? {}).map((pair) => pair.join("\u00a0"));
  const { series, periods, listed } = row;
  let whom = series ? "" : "for any project";
  if (tags.length > 0) whom = `for projects with ${formatList(tags)}`;
  if (!row.tags)
    whom = `for ${formatList(listed.map(labeller(sheet.projects)), 3) || "no project"}`;
  return [
    [describeAmounts(row, unit), whom].filter(Boolean).join(series ? ", " : " "),
    periods && `in ${formatList(periods, 5)}`,
    series?.by === "period" && `${series.carried ? "with" : "without"} carry-over`,
  ]
    .filter(Boolean)
    .join(", ");
}

function describeAmounts({ series, amounts }: PotRow, unit: Unit): string {
  const given = [...amounts].flatMap(([value, budget]) =>
    budget === null ? [] : { value, budget },
  );
  const total = formatAmount(
    given.reduce((sum, { budget }) => sum + budget, 0),
    unit,
  );
  if (!series) return total;
  if (given.length > MOST_SPELT_OUT) return `${total} in ${formatCount(given.length, "pot")}`;
  const link = series.by === "tag" ? "for" : "in";
  return formatList(
    given.map(({ value, budget }) => `${formatAmount(budget, unit)} ${link} ${value}`),
  );
}

export interface Pasted {
  amounts: Map<string, number>;
  notes: string[];
}

/**
 * Reads pasted amounts. If a column or a row of the block holds names, amounts are matched by name.
 * Otherwise they fill the values in order, starting at `from`.
 */
export function pastedAmounts(text: string, values: string[], from: string, unit: Unit): Pasted {
  const block = readBlock(text);
  const named = (cell = "") =>
    values.find((value) => value === cell.trim()) ??
    values.find((value) => value.toLowerCase() === cell.trim().toLowerCase());
  const across = transposed(block);
  const matches = (lines: string[][]) =>
    lines.filter((cells) => cells.length > 1 && named(cells[0])).length;
  const lines = matches(across) > matches(block) ? across : block;
  const byName = matches(lines) > 0 || (block.length > 1 && across.length > 1);
  const pairs = byName
    ? lines.map(([name = "", cell = ""]) => ({ value: named(name), name, cell }))
    : block
        .flat()
        .map((cell, step) => ({ value: values[values.indexOf(from) + step], name: cell, cell }));

  const read = numberReader(unit);
  const mark = provenMark(
    pairs.map(({ cell }) => cell),
    read,
  );
  const pasted: Pasted = { amounts: new Map(), notes: [] };
  const unmatched: string[] = [];
  const unread: string[] = [];
  const readings: string[] = [];
  for (const { value, name, cell } of pairs.filter((pair) => pair.cell.trim())) {
    const { value: amount, note } = interpret(cell, unit, read, mark);
    if (value === undefined) {
      // A row of headings has neither a known name nor an amount, and is passed over.
      if (amount !== null) unmatched.push(`“${name}”`);
    } else if (amount === null) unread.push(`“${cell}” for ${value}`);
    else pasted.amounts.set(value, amount);
    if (note) readings.push(note);
  }
  pasted.notes.push(
    `Pasted ${formatCount(pasted.amounts.size, "amount")}.`,
    ...readings.slice(0, 1),
  );
  if (unmatched.length > 0) pasted.notes.push(`There is no pot for ${formatList(unmatched, 4)}.`);
  if (unread.length > 0) pasted.notes.push(`Not a number: ${formatList(unread, 4)}.`);
  return pasted;
}
