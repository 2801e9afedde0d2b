import { interpret, provenMark } from "@/ui/parsing";
import type { Column } from "./columns";
import { scoreReader } from "./parsing";
import { type Entry, nextProjectNumber, randomId, type Sheet } from "./sheet";

/** Writes a block of text into the grid, as typing and pasting both do. */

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
  /** For the first new project. */
  uid?: string;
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
    const uid = (report.added.length === 0 && target.uid) || randomId();
    report.added.push(id);
    return { id, uid, tags: {}, costs: {}, scores: {} };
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
