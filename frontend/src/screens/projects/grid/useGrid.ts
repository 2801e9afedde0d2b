import { useRef, useState } from "react";
import { useDraft } from "../draft/useDraft";
import type { Column } from "../sheet/columns";
import {
  blockText,
  type Filling,
  fill,
  headedColumns,
  namedProjects,
  readBlock,
  type Target,
} from "../sheet/filling";
import type { Entry, Sheet } from "../sheet/sheet";
import { at, boxOf, type Selection, type Spot, within } from "./selection";

/** A cell being typed in. It is held by id, since others may add and remove rows meanwhile. */
export interface Typing {
  project: string | undefined;
  column: Column;
  text: string;
  /** Opened on its old text, so the arrow keys belong to the text. */
  amending: boolean;
  seen: Sheet;
}

export type GridControl = ReturnType<typeof useGrid>;

/** The grid's state and commands. Below the last of `rows` is a blank one, for a new project. */
export function useGrid(rows: Entry[], columns: Column[], retired: string[]) {
  const { store, sheet, locked } = useDraft();
  const element = useRef<HTMLDivElement>(null);
  const runStart = useRef<number | null>(null);
  const [marked, setMarked] = useState(at({ row: 0, column: 0 }));
  const [opened, setTyping] = useState<Typing | null>(null);
  const [pasted, setPasted] = useState<Filling | null>(null);

  const vanished = opened?.project !== undefined && !rows.some(({ id }) => id === opened.project);
  const typing = vanished ? null : opened;
  const last = { row: locked ? rows.length - 1 : rows.length, column: columns.length - 1 };
  const selection = { cursor: within(marked.cursor, last), reach: within(marked.reach, last) };
  const box = boxOf(selection);
  const chosenRows = rows.slice(box.top, box.bottom + 1);
  const chosenColumns = columns.slice(box.left, box.right + 1);
  const project = rows[selection.cursor.row];
  const column = columns[selection.cursor.column];

  function select(next: Selection) {
    runStart.current = null;
    setMarked(next);
    element.current?.focus({ preventScroll: true });
  }

  /** Enter after a run of Tabs returns to where the run began, ready for the next project. */
  function step(down: number, right: number) {
    const { row, column } = selection.cursor;
    const start = runStart.current ?? column;
    select(at({ row: row + down, column: down === 0 ? column + right : start }));
    if (down === 0 && right > 0) runStart.current = start;
  }

  /** Without `text`, it opens on what the cell holds. */
  function startTyping(text?: string) {
    if (locked || !column) return;
    const held = project ? column.text(project) : "";
    const amending = text === undefined && held !== "";
    setMarked(at(selection.cursor));
    setTyping({ project: project?.id, column, text: text ?? held, amending, seen: sheet });
  }

  /** For when the rows are about to be rearranged. The focus stays where it is. */
  function rewind() {
    setMarked(at({ ...selection.cursor, row: 0 }));
    element.current?.scrollTo({ top: 0 });
  }

  function startProject() {
    const [name] = columns;
    select(at({ row: rows.length, column: 0 }));
    if (name)
      setTyping({ project: undefined, column: name, text: "", amending: false, seen: sheet });
  }

  function stopTyping(text: string | null) {
    setTyping(null);
    if (!typing || text === null) return;
    const projects = typing.project === undefined ? [] : [typing.project];
    const target = { projects, columns: [typing.column], retired };
    const seen = projects.length > 0 ? typing.seen : store.state.sheet;
    const filling = fill(seen, [[text]], target);
    store.edit(() => filling.sheet, seen);
    if (filling.notes.size > 0) setPasted(filling);
  }

  /** From the cursor down, unless `named` says which project each row is. */
  function write(block: string[][], into: Target["columns"], named?: Target["projects"]): Filling {
    const projects = named ?? rows.slice(box.top).map(({ id }) => id);
    const filling = fill(sheet, block, { projects, columns: into, retired });
    store.edit(() => filling.sheet, sheet);
    return filling;
  }

  /** The same text in every marked cell. */
  function spread(text: string): Filling {
    const row = chosenColumns.map(() => text);
    return write(Array(Math.max(1, chosenRows.length)).fill(row), chosenColumns);
  }

  function paste(text: string) {
    if (locked || !text) return;
    const [first = [], ...others] = readBlock(text);
    const headed = others.length > 0 && headedColumns(first, columns);
    if (headed) setPasted(write(others, headed, namedProjects(sheet, others, headed)));
    else if (others.length === 0 && first.length === 1) setPasted(spread(first[0] ?? ""));
    else setPasted(write([first, ...others], columns.slice(box.left)));
  }

  return {
    ...{ element, rows, columns, last, selection, box, chosenRows, project, column, locked },
    ...{ typing, startTyping, startProject, stopTyping, select, step, rewind, paste, pasted },
    goTo: (spot: Spot) => select(at(spot)),
    clear: () => locked || spread(""),
    copy: () => blockText(chosenRows.map((row) => chosenColumns.map(({ text }) => text(row)))),
    forgetPaste: () => setPasted(null),
    undo: () => locked || store.undo(),
    redo: () => locked || store.redo(),
  };
}
