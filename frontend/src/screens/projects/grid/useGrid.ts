import { useEffect, useEffectEvent, useRef, useState } from "react";
import { readBlock } from "@/ui/clipboard";
import { useDraft } from "../draft/useDraft";
import { type Column, copiedText } from "../sheet/columns";
import { blockText, type Filling, fill, type Target } from "../sheet/filling";
import { setMandatory } from "../sheet/mandatory";
import {
  MOST_OPTIONS,
  newOptionId,
  withNewOption,
  withOptionMoved,
  withProject,
} from "../sheet/options";
import { placeBlock } from "../sheet/pasting";
import { projectIdOf, type Row, rowsOf } from "../sheet/rows";
import { randomId, type Sheet, type SheetProject } from "../sheet/sheet";
import { type Anchor, anchorAt, anchorOf, locate } from "./anchors";
import { at, boxOf, type Selection, type Spot, within } from "./selection";

/** A cell being typed in. */
export interface Typing {
  anchor: Anchor;
  column: Column;
  text: string;
  /** Opened on its old text, so the arrow keys belong to the text. */
  amending: boolean;
  /** The sheet when the cell was opened, so that saving it does not undo later edits by others. */
  seen: Sheet;
}

export type GridControl = ReturnType<typeof useGrid>;

/**
 * The grid's state and commands. Below the last of `rows` is a blank one, for a new project.
 * `retired` are the ids that any phase has used, which a new project must not take.
 */
export function useGrid(rows: Row[], columns: Column[], retired: string[]) {
  const { store, sheet, locked } = useDraft();
  const element = useRef<HTMLDivElement>(null);
  /** The column in which the current run of Tab presses began. */
  const runStart = useRef<number | null>(null);
  /** What the open cell holds by now. */
  const typed = useRef<string | null>(null);
  const [blankUid, setBlankUid] = useState(randomId);
  if (sheet.projects.some(({ uid }) => uid === blankUid)) setBlankUid(randomId());
  // Kept as anchors, so that the selection stays on its cells while others add and remove rows.
  const [marked, setMarked] = useState<Record<keyof Selection, Anchor> | null>(null);
  const [typing, setTyping] = useState<Typing | null>(null);
  const [pasted, setPasted] = useState<Filling | string | null>(null);

  const layout = { rows, columns, blankUid };
  const last = { row: locked ? rows.length - 1 : rows.length, column: columns.length - 1 };
  const spotOf = (anchor?: Anchor) =>
    within(anchor ? (locate(anchor, layout) ?? anchor.spot) : { row: 0, column: 0 }, last);
  const selection = { cursor: spotOf(marked?.cursor), reach: spotOf(marked?.reach) };
  // If a selected cell is gone, writing would hit its neighbour, so it waits for a new selection.
  const lost = Object.values(marked ?? {}).find((anchor) => !locate(anchor, layout));
  const writable = !locked && !lost;
  const typingAt = typing && locate(typing.anchor, layout);
  const box = boxOf(selection);
  const chosenRows = lost ? [] : rows.slice(box.top, box.bottom + 1);
  const chosenColumns = columns.slice(box.left, box.right + 1);
  const project = rows[selection.cursor.row];
  const column = columns[selection.cursor.column];

  // What is being typed is saved if the page closes, or if its row is removed. The merge then
  // reports a clash.
  const keepTyping = useEffectEvent(() => stopTyping(true));
  const displaced = typing !== null && !typingAt;
  useEffect(() => {
    if (displaced) keepTyping();
  }, [displaced]);
  useEffect(() => {
    const keep = () => keepTyping();
    window.addEventListener("pagehide", keep);
    return () => {
      window.removeEventListener("pagehide", keep);
      keep();
    };
  }, []);

  function anchored({ cursor, reach }: Selection) {
    return { cursor: anchorAt(cursor, layout), reach: anchorAt(reach, layout) };
  }

  function mark(next: Selection) {
    setMarked(anchored(next));
  }

  function select(next: Selection) {
    runStart.current = null;
    mark(next);
    element.current?.focus({ preventScroll: true });
  }

  /** Enter after a run of Tabs returns to where the run began, ready for the next project. */
  function step(down: number, right: number) {
    const { row, column } = selection.cursor;
    const start = runStart.current ?? column;
    const spot = { row: row + down, column: down === 0 ? column + right : start };
    select(at(within(spot, { ...last, row: last.row + 1 })));
    if (down === 0 && right > 0) runStart.current = start;
  }

  function open(spot: Spot, text: string, amending: boolean) {
    const column = columns[spot.column];
    if (!column) return;
    mark(at(spot));
    typed.current = text;
    setTyping({ anchor: anchorAt(spot, layout), column, text, amending, seen: sheet });
  }

  /** Without `text`, it opens on what the cell holds. */
  function startTyping(text?: string) {
    const held = project && column ? column.text(project) : "";
    if (!writable || (project && column?.absence?.(project))) return;
    if (column?.kind === "mandatory") {
      if (text === undefined) step(1, 0);
      else if (text === " ") tick(chosenRows, !project?.mandatory);
      else if (column.accepts?.(text))
        tick(chosenRows, Boolean(project && column.write(project, text).mandatory));
      return;
    }
    open(selection.cursor, text ?? held, text === undefined && held !== "");
  }

  function tick(ticked: Row[], mandatory: boolean) {
    const projects = ticked.filter(({ of }) => !of);
    if (locked) return;
    store.edit(
      (each) => projects.reduce((edited, own) => setMandatory(edited, own, mandatory), each),
      sheet,
    );
  }

  /** Puts the cursor on a row that an edit has just made or kept, and perhaps opens its name. */
  function follow(row: Row, naming = false) {
    const [name] = columns;
    const spot = { row: selection.cursor.row, column: naming ? 0 : selection.cursor.column };
    const anchor = anchorOf(row, columns[spot.column], spot);
    runStart.current = null;
    setMarked({ cursor: anchor, reach: anchor });
    element.current?.focus({ preventScroll: true });
    if (!naming || !name) return;
    typed.current = "";
    setTyping({ anchor, column: name, text: "", amending: false, seen: store.state.sheet });
  }

  /** Below the cursor's option, or else as the last of its project. */
  function addOption() {
    const owner = project?.of?.project ?? project;
    if (!writable || !owner || (owner.options?.length ?? 0) >= MOST_OPTIONS) return;
    const id = newOptionId();
    const add = (each: SheetProject) => withNewOption(each, id, project?.of?.option);
    store.edit((each) => withProject(each, owner.id, add));
    const added = rowsOf(store.state.sheet).find(({ of }) => of?.option === id);
    if (added) follow(added, true);
  }

  function moveOption(by: -1 | 1) {
    const of = project?.of;
    if (!writable || !of) return;
    const move = (each: SheetProject) => withOptionMoved(each, of.option, by);
    store.edit((each) => withProject(each, of.project.id, move), sheet);
    follow(project);
  }

  /** Clears the selection and scrolls to the top, before a sort or a search. The focus stays. */
  function reset() {
    setMarked(null);
    element.current?.scrollTo({ top: 0 });
  }

  function startProject() {
    const spot = { row: rows.length, column: 0 };
    select(at(spot));
    open(spot, "", false);
  }

  function stopTyping(keep: boolean) {
    const text = typed.current;
    typed.current = null;
    setTyping(null);
    if (!typing || !keep || text === null) return;
    const { id, uid } = typing.anchor;
    const seen = id === undefined ? store.state.sheet : typing.seen;
    const filling = fill(seen, [[text]], {
      projects: [id],
      columns: [typing.column],
      retired,
      uid,
    });
    store.edit(() => filling.sheet, seen);
    if (filling.notes.size + filling.refused.length > 0) setPasted(filling);
  }

  function write(
    block: string[][],
    target: Pick<Target, "projects" | "columns" | "above">,
  ): Filling {
    mark(selection);
    const filling = fill(sheet, block, { ...target, retired, uid: blankUid });
    store.edit(() => filling.sheet, sheet);
    return filling;
  }

  /** The same text in every marked cell. */
  function fillSelection(text: string): Filling {
    const block = Array(Math.max(1, chosenRows.length)).fill(chosenColumns.map(() => text));
    return write(block, { projects: chosenRows.map(({ id }) => id), columns: chosenColumns });
  }

  function paste(text: string) {
    if (!writable || !text) return;
    const block = readBlock(text);
    if (block.flat().length === 1) return setPasted(fillSelection(block.flat().join("")));
    const placed = placeBlock(sheet, block, { rows: rows.slice(box.top), columns, left: box.left });
    setPasted(typeof placed === "string" ? placed : write(placed.block, placed));
  }

  /** Moves the cursor to a row that will remain when the selected ones are removed. */
  function leaveChosenRows() {
    // A project may turn plain as it loses options, so only its own row is sure to stay.
    const [first] = chosenRows;
    const owner = first?.of && rows.find(({ id }) => id === projectIdOf(first));
    if (owner) return follow(owner);
    const gone = new Set(chosenRows.map(projectIdOf));
    const below = rows.findIndex(
      (each, place) => place > box.bottom && !gone.has(projectIdOf(each)),
    );
    const above = box.top === 0 ? rows.length : box.top - 1;
    const row = below >= 0 ? below : above;
    mark(at({ row, column: selection.cursor.column }));
  }

  return {
    ...{ element, rows, columns, last, selection, box, chosenRows, project, column, locked },
    ...{ typing, typingAt, startTyping, startProject, stopTyping, blankUid, lost },
    ...{ tick, follow, addOption, moveOption },
    ...{ select, step, reset, leaveChosenRows, paste, pasted },
    noteTyped: (text: string) => {
      typed.current = text;
    },
    onFocus: () => setMarked((old) => old ?? anchored(selection)),
    goTo: (spot: Spot) => select(at(spot)),
    clear: () => writable && fillSelection(""),
    copy: () =>
      blockText(chosenRows.map((row) => chosenColumns.map((each) => copiedText(each, row)))),
    forgetPaste: () => setPasted(null),
    undo: () => locked || store.undo(),
    redo: () => locked || store.redo(),
  };
}
