/** Which project and which column each cell of a pasted block belongs to. */

import { labelOf } from "@/model/labels";
import type { Column } from "./columns";
import type { Target } from "./filling";
import type { Entry, Sheet } from "./sheet";

interface Cursor {
  /** From the cursor's row down. */
  rows: Entry[];
  columns: Column[];
  left: number;
}

export interface Placement extends Pick<Target, "projects" | "columns"> {
  /** Without its headings. */
  block: string[][];
}

/** By headings and names where the block has them, and else from the cursor on. Or why not at all. */
export function placeBlock(sheet: Sheet, pasted: string[][], cursor: Cursor): Placement | string {
  const [first = [], ...others] = pasted;
  const byPosition = cursor.rows.map(({ id }) => id);
  const headed = others.length > 0 && headedColumns(first, cursor.columns);
  if (!headed) {
    const columns = cursor.columns.slice(cursor.left);
    const named = (cursor.rows.length > 0 && namedProjects(sheet, pasted, columns)) || [];
    const reordered = named.some((id, row) => id && id !== byPosition[row]);
    return { block: pasted, columns, projects: reordered ? named : byPosition };
  }
  const named = namedProjects(sheet, others, headed);
  if (named) return { block: others, columns: headed, projects: named };

  const textAt = (place: number) => others.map((cells) => cells[place] ?? "");
  const spare = [...first.keys()].filter((place) => !headed[place]);
  const idsIn = (place: number) =>
    matched(sheet, textAt(place), (each) => [labelOf(each), each.id]);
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
  const nameOf = new Map(sheet.projects.map((each) => [each.id, labelOf(each)]));
  // A project that was matched by its id keeps its name.
  const block = others.map((cells, row) =>
    first.map((_, at) => (at === place && nameOf.get(projects[row] ?? "")) || cells[at] || ""),
  );
  return { block, columns: headed.with(place, cursor.columns[0]), projects };
}

/** The column that each cell names, if this row holds the grid's own headings. */
export function headedColumns(row: string[], columns: readonly Column[]) {
  const named = row.map((text, place) => {
    const titled = columns.find(({ title }) => plain(title) === plain(text));
    return titled ?? (place === 0 && plain(text) === "name" ? columns[0] : undefined);
  });
  const count = named.filter(Boolean).length;
  // A project may be called "Safety" too, but then there are numbers beside it.
  const wordsAlone = row.every((text) => !text.trim() || /\p{L}/u.test(text));
  const overNumbers = named.some((column, place) => place > 0 && column?.size);
  return count > row.length / 2 || (wordsAlone && overNumbers) ? named : null;
}

/** Rows that come with their names go to the projects of those names, in whatever order. */
export function namedProjects(sheet: Sheet, block: string[][], columns: Target["columns"]) {
  const place = columns.findIndex((column) => column?.kind === "name");
  const names = block.map((cells) => cells[place] ?? "");
  return place < 0 ? undefined : matched(sheet, names, (project) => [labelOf(project)]);
}

/** The id of the project that each text stands for. Of two with one name, each is taken once. */
function matched(sheet: Sheet, texts: string[], namesOf: (project: Entry) => string[]) {
  const unclaimed = new Map<string, string[]>();
  for (const project of sheet.projects) {
    for (const name of new Set(namesOf(project).map(plain))) {
      unclaimed.set(name, [...(unclaimed.get(name) ?? []), project.id]);
    }
  }
  return texts.map((text) => unclaimed.get(plain(text))?.shift());
}

function plain(text: string): string {
  return text.trim().toLowerCase();
}
