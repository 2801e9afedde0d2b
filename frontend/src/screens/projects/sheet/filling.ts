import { labelOf } from "@/model/labels";
import { interpret, provenMark } from "@/ui/parsing";
import type { Column } from "./columns";
import { scoreReader } from "./parsing";
import { type Entry, nextProjectNumber, type Sheet } from "./sheet";

/** Writes a block of text into the grid, as typing and pasting both do. */

const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/gy;

/** The rows and cells that a spreadsheet puts on the clipboard. */
export function readBlock(text: string): string[][] {
  const rows: string[][] = [];
  let row: string[] = [];
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  for (const [, quoted, plain, end] of lines.matchAll(CELL)) {
    row.push(quoted?.replaceAll('""', '"') ?? plain ?? "");
    if (end === "\t") continue;
    rows.push(row);
    row = [];
    if (!end) break;
  }
  return rows;
}

export function blockText(rows: string[][]): string {
  const quote = (cell: string) =>
    /^"|[\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return rows.map((row) => row.map(quote).join("\t")).join("\n");
}

export interface Target {
  /** Project ids, one for each row of the block. A row without one becomes a new project. */
  projects: readonly (string | undefined)[];
  /** One for each column of the block. Cells without one are left out. */
  columns: readonly (Column | undefined)[];
  /** Ids that other phases have used. */
  retired?: readonly string[];
}

export interface Unread {
  project: string;
  column: string;
}

export interface Filling {
  sheet: Sheet;
  written: number;
  added: string[];
  unread: Unread[];
  /** Cells with text that had no column to go to. */
  leftOut: number;
  /** How numbers with two meanings were read: the first such of each column, by its title. */
  notes: Map<string, string>;
}

export function fill(sheet: Sheet, block: string[][], target: Target): Filling {
  const projects = new Map(sheet.projects.map((project) => [project.id, project]));
  const report = { written: 0, added: [] as string[], unread: [] as Unread[], leftOut: 0 };
  const notes = new Map<string, string>();
  const marks = target.columns.map((column, place) => {
    const texts = block.map((cells) => cells[place] ?? "");
    return column?.numbers && provenMark(texts, scoreReader(column.numbers));
  });
  let number = nextProjectNumber([...projects.keys(), ...(target.retired ?? [])]);

  function newProject(): Entry {
    const id = `P${number++}`;
    report.added.push(id);
    return { id, tags: {}, costs: {}, scores: {} };
  }

  for (const [row, cells] of block.entries()) {
    const existing = projects.get(target.projects[row] ?? "");
    if (!existing && cells.every((text) => !text.trim())) continue;
    let project = existing ?? newProject();
    for (const [place, text] of cells.entries()) {
      const column = target.columns[place];
      if (!column) {
        report.leftOut += text.trim() ? 1 : 0;
        continue;
      }
      if (text !== column.text(project)) {
        const { numbers, title } = column;
        project = column.write(project, text, marks[place]);
        const read = numbers && interpret(text, numbers.unit, scoreReader(numbers), marks[place]);
        if (read?.note && !notes.has(title)) notes.set(title, read.note);
      }
      report.written += 1;
      if (text.trim() && column.flaw?.(project)) {
        report.unread.push({ project: project.id, column: column.key });
      }
    }
    projects.set(project.id, project);
  }
  return { ...report, notes, sheet: { ...sheet, projects: [...projects.values()] } };
}

/** The column that each cell names, if this row is mostly the grid's own headings. */
export function headedColumns(row: string[], columns: readonly Column[]) {
  const named = row.map((text, place) => {
    const titled = columns.find(({ title }) => plain(title) === plain(text));
    return titled ?? (place === 0 && plain(text) === "name" ? columns[0] : undefined);
  });
  return named.filter(Boolean).length > row.length / 2 ? named : null;
}

/** Rows that come with their names go to the projects of those names, in whatever order. */
export function namedProjects(sheet: Sheet, block: string[][], columns: Target["columns"]) {
  const place = columns.findIndex((column) => column?.kind === "name");
  if (place < 0) return undefined;
  const unclaimed = new Map<string, string[]>();
  for (const project of sheet.projects) {
    const name = plain(labelOf(project));
    unclaimed.set(name, [...(unclaimed.get(name) ?? []), project.id]);
  }
  return block.map((cells) => unclaimed.get(plain(cells[place] ?? ""))?.shift());
}

function plain(text: string): string {
  return text.trim().toLowerCase();
}
