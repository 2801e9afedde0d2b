import { interpret, provenMark } from "@/ui/parsing";
import type { Column } from "./columns";
import { mandatoryIn, setMandatory } from "./mandatory";
import { newOptionId, withNewOption } from "./options";
import { scoreReader } from "./parsing";
import { optionKey } from "./references";
import { markedName, projectIdOf, projectOf, type Row, rowsOf, rowsOfProject } from "./rows";
import { nextProjectNumber, randomId, type Sheet, type SheetProject } from "./sheet";

/** Writes a block of text into the grid, as typing and pasting both do. */

export function blockText(rows: string[][]): string {
  const quote = (cell: string) =>
    /^"|[\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return rows.map((row) => row.map(quote).join("\t")).join("\n");
}

export interface Target {
  /**
   * Row ids, one for each row of the block. A row without one becomes a new project or, if its name
   * is marked as an option's, a new option of the project above it.
   */
  projects: readonly (string | undefined)[];
  /** One for each column of the block. Cells without one are left out. */
  columns: readonly (Column | undefined)[];
  /** The project above the block's first row. */
  above?: string;
  /** Ids that other phases have used. */
  retired?: readonly string[];
  /** For the first new project. */
  uid?: string;
}

export interface Unread {
  /** The row's id. */
  project: string;
  column: string;
}

export interface Filling {
  sheet: Sheet;
  written: number;
  added: string[];
  addedOptions: number;
  unread: Unread[];
  /** Texts that their cell could not take, and why. */
  refused: (Unread & { cause: string })[];
  /** Cells with text that had no column to go to. */
  leftOut: number;
  /** How numbers with two meanings were read: the first such of each column, by its title. */
  notes: Map<string, string>;
}

export function fill(sheet: Sheet, block: string[][], target: Target): Filling {
  const projects = new Map(sheet.projects.map((project) => [project.id, project]));
  const owners = new Map(rowsOf(sheet).map((row) => [row.id, projectIdOf(row)]));
  const mandatory = mandatoryIn(sheet);
  /** The projects whose Mandatory cell changes. That is a rule, so it is set after the cells. */
  const toggled = new Set<string>();
  const report: Omit<Filling, "sheet"> = {
    written: 0,
    added: [],
    addedOptions: 0,
    unread: [],
    refused: [],
    leftOut: 0,
    notes: new Map(),
  };
  const partsOf = (column: Column, text: string) => column.parts?.(text) ?? [text];
  // For each column, the decimal mark that its texts prove, if any does.
  const marks = target.columns.map((column, place) => {
    if (!column?.numbers) return undefined;
    const texts = block.flatMap((cells) => partsOf(column, cells[place] ?? ""));
    return provenMark(texts, scoreReader(column.numbers));
  });
  const namePlace = target.columns.findIndex((column) => column?.kind === "name");
  let number = nextProjectNumber([...projects.keys(), ...(target.retired ?? [])]);
  let above = projects.get(target.above ?? "");

  function rowIn(project: SheetProject | undefined, id: string): Row | undefined {
    return (
      project && rowsOfProject(project, mandatory.has(project.id)).find((row) => row.id === id)
    );
  }

  function newRow(cells: string[]): Row | undefined {
    if (cells.every((text) => !text.trim())) return undefined;
    if (above && markedName(cells[namePlace] ?? "") !== undefined) {
      const option = newOptionId();
      const grown = withNewOption(above, option);
      // A project with no costs or scores has nothing to keep in an option of its own.
      const blank =
        !above.options?.length && !Object.keys({ ...above.costs, ...above.scores }).length;
      report.addedOptions += 1;
      const project = blank ? { ...grown, options: grown.options?.slice(1) } : grown;
      return rowIn(project, optionKey(project.id, option));
    }
    const id = `P${number++}`;
    const uid = (report.added.length === 0 && target.uid) || randomId();
    report.added.push(id);
    return { id, uid, tags: {}, costs: {}, scores: {} };
  }

  function writeCell(row: Row, text: string, place: number): Row {
    const column = target.columns[place];
    if (!column) {
      report.leftOut += text.trim() ? 1 : 0;
      return row;
    }
    const cell = { project: row.id, column: column.key };
    const unfit = column.accepts?.(text) === false && `“${text.trim()}” is neither yes nor no.`;
    const cause = column.absence?.(row) ?? unfit;
    if (cause) {
      if (text.trim()) report.refused.push({ ...cell, cause });
      return row;
    }
    const changed = text !== column.text(row);
    const now = changed ? column.write(row, text, marks[place]) : row;
    const { numbers, title } = column;
    for (const part of changed && numbers ? partsOf(column, text) : []) {
      const { note } = interpret(part, numbers?.unit, scoreReader(numbers ?? {}), marks[place]);
      if (note && !report.notes.has(title)) report.notes.set(title, note);
    }
    report.written += 1;
    if (text.trim() && column.flaw?.(now)) report.unread.push(cell);
    return now;
  }

  for (const [place, cells] of block.entries()) {
    const id = target.projects[place] ?? "";
    const before = rowIn(projects.get(owners.get(id) ?? ""), id) ?? newRow(cells);
    if (!before) continue;
    const row = cells.reduce(writeCell, before);
    above = projectOf(row);
    projects.set(above.id, above);
    if (Boolean(row.mandatory) !== Boolean(before.mandatory)) toggled.add(above.id);
  }
  const filled = { ...sheet, projects: [...projects.values()] };
  const ruled = filled.projects
    .filter(({ id }) => toggled.has(id))
    .reduce((each, project) => setMandatory(each, project, !mandatory.has(project.id)), filled);
  return { ...report, sheet: ruled };
}
