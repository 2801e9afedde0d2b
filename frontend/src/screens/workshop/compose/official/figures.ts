import type { Model, OfficialWeights } from "@/api/types";
import { labeller, labelOf } from "@/model/labels";
import { membersOf, type Tree, type TreeRow, treeRows } from "@/model/objectives";
import { sum } from "@/ui/collections";
import { formatList, tidy } from "@/ui/format";
import { parseNumber } from "@/ui/parsing";
import type { Proposal } from "../proposals";

/** The grid of official weights: what it holds, and the change that it asks for. */

const MOST_COLUMNS = 200;

/** With no tag there is one column, and this is its value. */
export const EVERY_PROJECT = "";

export interface Figures {
  tag: string | null;
  /** Whether the shares inside objectives are given too. */
  inner: boolean;
  /** By `cellKey`. As typed: null where blank, NaN where unreadable. */
  cells: Record<string, number | null>;
  percent: number | null;
}

export interface Cell {
  value: string;
  id: string;
}

export function cellKey({ value, id }: Cell): string {
  return JSON.stringify([value, id]);
}

export function figureAt({ cells }: Figures, cell: Cell): number | null {
  return cells[cellKey(cell)] ?? null;
}

/** Rounded, since a model file's factors give 44.999 for 45. */
export function figuresOf(official: OfficialWeights | null | undefined, tree: Tree): Figures {
  const entries = (official?.columns ?? []).flatMap(({ value, weights }) =>
    Object.entries(weights).map(([id, figure]) => ({ value: value ?? EVERY_PROJECT, id, figure })),
  );
  const top = membersOf(tree).map(({ id }) => id);
  return {
    tag: official?.tag ?? null,
    inner: entries.some(({ id }) => !top.includes(id)),
    cells: Object.fromEntries(
      entries.map((each) => [cellKey(each), Number(each.figure.toFixed(2))]),
    ),
    percent: official ? (official.percent ?? 0) : 10,
  };
}

/** The tags that weights may differ by, with their values. Those that have a column come first. */
export function tagValues(
  { projects }: Pick<Model, "projects">,
  official?: OfficialWeights | null,
) {
  const found = new Map<string, Set<string>>();
  if (official?.tag)
    found.set(official.tag, new Set(official.columns.map(({ value }) => value ?? "")));
  const pairs = projects
    .flatMap(({ tags }) => Object.entries(tags ?? {}))
    .toSorted(([, one], [, other]) => one.localeCompare(other, "en", { numeric: true }));
  for (const [tag, value] of pairs) found.set(tag, (found.get(tag) ?? new Set()).add(value));
  return new Map(
    [...found]
      .filter(([tag, { size }]) => tag === official?.tag || (size > 1 && size <= MOST_COLUMNS))
      .map(([tag, values]) => [tag, [...values]]),
  );
}

/** The grid's rows. An objective's only member gets none, since its share is always 100 %. */
export function rowsOf(tree: Tree, inner: boolean): TreeRow[] {
  return treeRows(tree).filter(
    ({ parent }) => parent === null || (inner && membersOf(tree, parent).length > 1),
  );
}

export interface Layout {
  tree: Tree;
  values: string[];
}

/** Inside an objective, a column left blank takes the figures of the first that is not. */
export function inherited(figures: Figures, { tree, values }: Layout, row: TreeRow, value: string) {
  const filled = (column: string) =>
    membersOf(tree, row.parent).some(({ id }) => figureAt(figures, { value: column, id }) !== null);
  const source = row.parent === null || filled(value) ? value : (values.find(filled) ?? value);
  return figureAt(figures, { value: source, id: row.part.id });
}

/** Of the members of one objective, or of the top of the tree. Null while all are blank. */
export function totalOf(figures: Figures, tree: Tree, value: string, parent: string | null) {
  const given = membersOf(tree, parent).flatMap(({ id }) => figureAt(figures, { value, id }) ?? []);
  return given.length > 0 ? tidy(sum(given)) : null;
}

export function officialProposal(
  figures: Figures,
  layout: Layout,
  inForce: OfficialWeights | null | undefined,
): Proposal {
  const { tag, percent } = figures;
  const { tree } = layout;
  const rows = rowsOf(tree, figures.inner);
  const values = layout.values.filter((value) =>
    rows.some(({ part }) => figureAt(figures, { value, id: part.id }) !== null),
  );
  if (values.length === 0) return { needs: "Fill in the percentages for a preview." };
  if (tag && values.length === 1 && inForce?.columns.length !== 1) {
    return { needs: `Fill in the column of a second ${tag}.` };
  }
  const stated = rows.filter(
    ({ parent }) =>
      !parent || values.some((value) => totalOf(figures, tree, value, parent) !== null),
  );
  const columns = [];
  for (const value of values) {
    const cells = stated.map((row) => ({ row, figure: inherited(figures, layout, row, value) }));
    const flaw = flawIn(cells, tree);
    if (flaw) return { needs: tag ? `${tag} ${value}: ${flaw}` : flaw };
    const weights = Object.fromEntries(cells.map(({ row, figure }) => [row.part.id, figure ?? 0]));
    columns.push({ value: tag ? value : null, weights });
  }
  if (percent === null || Number.isNaN(percent) || percent < 0) {
    return { needs: "Give the margin as a number from 0 up." };
  }
  // Rounded figures would move the weights a little, and so could reopen what is settled.
  const kept = inForce && tag === (inForce.tag ?? null) && sameFigures(columns, inForce.columns);
  if (kept && percent === (inForce.percent ?? 0)) return { needs: "That already applies." };
  const change = { tag, columns: kept ? inForce.columns : columns, percent };
  return { changes: [{ kind: "set_official_weights", ...change }] };
}

function flawIn(cells: { row: TreeRow; figure: number | null }[], tree: Tree): string | null {
  const named = (flawed: (figure: number | null) => boolean) =>
    formatList(
      cells.filter(({ figure }) => flawed(figure)).map(({ row }) => labelOf(row.part)),
      4,
    );
  const unread = named((figure) => figure !== null && !(figure >= 0));
  if (unread) return `Give a number from 0 up for ${unread}.`;
  const blank = named((figure) => figure === null);
  if (blank) return `Fill in ${blank}. 0 is allowed.`;
  const weightless = cells.find(({ row }) =>
    cells.every((other) => other.row.parent !== row.parent || other.figure === 0),
  );
  if (!weightless) return null;
  const { parent } = weightless.row;
  const inside = parent ? ` inside ${labeller(tree.objectives ?? [])(parent)}` : "";
  return `The weights${inside} are all 0. One must be above that.`;
}

function sameFigures(...sides: OfficialWeights["columns"][]): boolean {
  const [one, other] = sides.map((columns) =>
    columns
      .flatMap(({ value, weights }) =>
        Object.entries(weights).map(([id, figure]) =>
          JSON.stringify([value ?? null, id, figure.toFixed(2)]),
        ),
      )
      .toSorted()
      .join(),
  );
  return one === other;
}

export interface Pasted {
  figures: Figures;
  /** Cells with text that had no place in the grid. */
  leftOut: number;
}

/** Finds the grid's rows and columns by the names that a pasted block may give them. */
function namesIn({ tree, values }: Layout, tag: string | null) {
  const parts = rowsOf(tree, true).map(({ part }) => part);
  const isOneOf = (text: string, names: string[]) =>
    names.some((name) => name.trim().toLowerCase() === text.trim().toLowerCase());
  return {
    rowOf: (text = "") => parts.find((part) => isOneOf(text, [part.id, labelOf(part)]))?.id,
    columnOf: (text = "") =>
      tag ? values.find((value) => isOneOf(text, [value, `${tag} ${value}`])) : undefined,
  };
}

function isWord(text = ""): boolean {
  return Number.isNaN(parseNumber(text, "%"));
}

function transposed(block: string[][]): string[][] {
  return (block[0] ?? []).map((_, place) => block.map((row) => row[place] ?? ""));
}

/**
 * Pastes a block down and to the right of the cell `at`. If the block's first column or row has
 * the names of the grid's rows or columns, either way round, its figures go by those instead.
 */
export function paste(figures: Figures, layout: Layout, block: string[][], at: Cell): Pasted {
  const { tree, values } = layout;
  const { rowOf, columnOf } = namesIn(layout, figures.tag);
  const namesRow = (text?: string) => isWord(text) && rowOf(text) !== undefined;

  const criteriaRunAcross = (block[0] ?? []).filter(namesRow).length > 1;
  const lines = criteriaRunAcross ? transposed(block) : block;
  const hasRowNames = lines.some(([text]) => namesRow(text));
  const cellsOf = (line: string[] = []) => line.slice(hasRowNames ? 1 : 0);
  const headers = cellsOf(lines[0]);
  const hasHeaderLine = hasRowNames
    ? !rowOf(lines[0]?.[0])
    : headers.every((text) => isWord(text) && columnOf(text));
  const hasColumnNames = hasHeaderLine && headers.some(columnOf);

  const shown = rowsOf(tree, figures.inner).map(({ part }) => part.id);
  const cells = { ...figures.cells };
  let leftOut = 0;
  let { inner } = figures;
  for (const [down, line] of lines.slice(hasHeaderLine ? 1 : 0).entries()) {
    const id = hasRowNames ? rowOf(line[0]) : shown[shown.indexOf(at.id) + down];
    for (const [across, text] of cellsOf(line).entries()) {
      const value = hasColumnNames
        ? columnOf(headers[across])
        : values[values.indexOf(at.value) + across];
      if (id === undefined || value === undefined) {
        if (text.trim()) leftOut += 1;
        continue;
      }
      cells[cellKey({ value, id })] = parseNumber(text, "%");
      // A figure for a row inside an objective makes those rows appear.
      if (!shown.includes(id)) inner = true;
    }
  }
  return { figures: { ...figures, cells, inner }, leftOut };
}
