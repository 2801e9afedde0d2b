/** Which row and which column each cell of a pasted block belongs to. */

import { labelOf } from "@/model/labels";
import type { Column } from "./columns";
import type { Target } from "./filling";
import { caseless } from "./parsing";
import { optionKey } from "./references";
import { markedName, projectIdOf, type Row, rowLabel, rowsOf } from "./rows";
import type { Sheet } from "./sheet";

interface Cursor {
  /** From the cursor's row down. */
  rows: Row[];
  columns: Column[];
  left: number;
}

export interface Placement extends Pick<Target, "projects" | "columns" | "above"> {
  /** Without its headings. */
  block: string[][];
}

/**
 * Places a block by its headings and its projects' names where it has them, and otherwise from the
 * cursor on. A string says why it cannot be placed.
 */
export function placeBlock(sheet: Sheet, pasted: string[][], cursor: Cursor): Placement | string {
  const [first = [], ...others] = pasted;
  const headed = others.length > 0 && headedColumns(first, cursor.columns);
  if (!headed) return placeWithoutHeadings(sheet, pasted, cursor);
  const above = projectAt(cursor);
  const named = namedProjects(sheet, others, headed, above);
  if (named) return { block: others, columns: headed, projects: named, above };
  return placeByOtherColumn(sheet, pasted, headed, cursor);
}

function projectAt({ rows: [row] }: Cursor): string | undefined {
  return row && projectIdOf(row);
}

function placeWithoutHeadings(sheet: Sheet, block: string[][], cursor: Cursor): Placement {
  const byPosition = cursor.rows.map(({ id }) => id);
  const above = projectAt(cursor);
  const columns = cursor.columns.slice(cursor.left);
  const named = namedProjects(sheet, block, columns, above) ?? [];
  // By position, an option could land on a project's row.
  if (cursor.left === 0 && block.some(([name = ""]) => markedName(name) !== undefined)) {
    return { block, columns, projects: named, above };
  }
  const reordered = named.some((id, row) => id && id !== byPosition[row]);
  return { block, columns, projects: above && reordered ? named : byPosition };
}

/**
 * For a block whose headings lack "Project". Of the columns with unknown headings, the one that
 * matches most projects is taken for the names, or else the first with words in it.
 */
function placeByOtherColumn(
  sheet: Sheet,
  [first = [], ...others]: string[][],
  headed: (Column | undefined)[],
  cursor: Cursor,
): Placement | string {
  const byPosition = cursor.rows.map(({ id }) => id);
  const textAt = (place: number) => others.map((cells) => cells[place] ?? "");
  const spare = [...first.keys()].filter((place) => !headed[place]);
  const idsIn = (place: number) =>
    matched(sheet, textAt(place), (each) => [rowLabel(each), each.id]);
  const matches = (place: number) => idsIn(place).filter(Boolean).length;
  const [best] = spare.filter(matches).toSorted((one, other) => matches(other) - matches(one));
  const [wordy] = spare.filter((place) => textAt(place).some((text) => /\p{L}/u.test(text)));
  const place = best ?? wordy;
  if (place === undefined) return { block: others, columns: headed, projects: byPosition };
  if (best === undefined && cursor.rows.length > 0) {
    const advice = "To add them as new projects, paste them in the blank last row.";
    return `Nothing under “${first[place]}” is the name of a project here. ${advice}`;
  }
  const projects = idsIn(place);
  const nameOf = new Map(rowsOf(sheet).map((each) => [each.id, labelOf(each)]));
  // A project that was matched by its id keeps its name.
  const block = others.map((cells, row) =>
    first.map((_, at) => (at === place && nameOf.get(projects[row] ?? "")) || cells[at] || ""),
  );
  return { block, columns: headed.with(place, cursor.columns[0]), projects };
}

/** The column that each cell names, if this row holds the grid's own headings. */
export function headedColumns(row: string[], columns: readonly Column[]) {
  const named = row.map((text, place) => {
    const titled = columns.find(({ title }) => caseless(title) === caseless(text));
    return titled ?? (place === 0 && caseless(text) === "name" ? columns[0] : undefined);
  });
  const count = named.filter(Boolean).length;
  // A project may be called "Safety" too, but then there are numbers beside it.
  const wordsAlone = row.every((text) => !text.trim() || /\p{L}/u.test(text));
  const overNumbers = named.some((column, place) => place > 0 && column?.size);
  return count > row.length / 2 || (wordsAlone && overNumbers) ? named : null;
}

/** Rows that come with their names go to the rows of those names, in whatever order. */
export function namedProjects(
  sheet: Sheet,
  block: string[][],
  columns: Target["columns"],
  above?: string,
) {
  const place = columns.findIndex((column) => column?.kind === "name");
  const names = block.map((cells) => cells[place] ?? "");
  return place < 0 ? undefined : matched(sheet, names, (row) => [rowLabel(row)], above);
}

/**
 * The id of the row that each text stands for. Of two with one name, each is taken once. A name
 * that is marked as an option's is sought in the project above it.
 */
function matched(sheet: Sheet, texts: string[], namesOf: (row: Row) => string[], above?: string) {
  const unclaimed = new Map<string, Row[]>();
  for (const row of rowsOf(sheet)) {
    const within = row.of ? [optionKey(row.of.project.id, caseless(labelOf(row)))] : [];
    for (const name of new Set([...namesOf(row).map(caseless), ...within])) {
      unclaimed.set(name, [...(unclaimed.get(name) ?? []), row]);
    }
  }
  let project = above;
  return texts.map((text) => {
    const option = markedName(text);
    const name = option === undefined ? caseless(text) : optionKey(project ?? "", caseless(option));
    const row = unclaimed.get(name)?.shift();
    if (option === undefined && text.trim()) project = row && projectIdOf(row);
    return row?.id;
  });
}
