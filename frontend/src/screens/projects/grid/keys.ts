import { type KeyboardEvent, useEffect, useEffectEvent } from "react";
import { spotAfter } from "./selection";
import type { GridControl } from "./useGrid";

/** A key pressed on the grid while no cell is open. */
export function pressKey(grid: GridControl, event: KeyboardEvent): void {
  if (event.target !== event.currentTarget) return;
  // A dead key or an input method sends its character later, to whatever has the focus by then.
  if (event.key === "Dead" || event.key === "Process") grid.startTyping("");
  const action = actionFor(grid, event);
  if (!action) return;
  event.preventDefault();
  action();
}

function actionFor(grid: GridControl, event: KeyboardEvent): (() => unknown) | null {
  const { key, shiftKey } = event;
  const { cursor, reach } = grid.selection;
  // AltGr, which many keyboards need for ± or €, arrives as Ctrl with Alt.
  const command = event.metaKey || (event.ctrlKey && !event.altKey);
  const spot = event.altKey ? null : spotAfter(key, command, shiftKey ? reach : cursor, grid.last);
  if (spot) return () => grid.select({ cursor: shiftKey ? cursor : spot, reach: spot });
  if (event.altKey && !event.ctrlKey) {
    if (key === "Enter") return grid.addOption;
    if (key === "ArrowUp" || key === "ArrowDown")
      return () => grid.moveOption(key === "ArrowUp" ? -1 : 1);
  }
  if (command) {
    const shortcuts: Record<string, () => unknown> = {
      a: () => grid.select({ cursor: { row: 0, column: 0 }, reach: grid.last }),
      y: grid.redo,
      z: shiftKey ? grid.redo : grid.undo,
    };
    return shortcuts[key.toLowerCase()] ?? null;
  }
  if (key === "Tab") {
    // At either end of a row, Tab leaves the grid.
    const way = shiftKey ? -1 : 1;
    return grid.columns[cursor.column + way] ? () => grid.step(0, way) : null;
  }
  if (key === "Enter" || key === "F2") return () => grid.startTyping();
  if (key === "Delete" || key === "Backspace") return grid.clear;
  if (key === "Escape") return () => grid.goTo(cursor);
  return [...key].length === 1 ? () => grid.startTyping(key) : null;
}

/** Browsers send these to the document, not to an element that merely has the focus. */
export function useClipboard(grid: GridControl): void {
  const handle = useEffectEvent((event: ClipboardEvent) => {
    if (document.activeElement !== grid.element.current || !event.clipboardData) return;
    // An open cell has taken this paste already, and then handed the focus to the grid.
    if (event.defaultPrevented) return;
    event.preventDefault();
    if (event.type === "paste") grid.paste(event.clipboardData.getData("text/plain"));
    else event.clipboardData.setData("text/plain", grid.copy());
    if (event.type === "cut") grid.clear();
  });
  useEffect(() => {
    const stop = new AbortController();
    for (const type of ["copy", "cut", "paste"] as const) {
      document.addEventListener(type, (event) => handle(event), { signal: stop.signal });
    }
    return () => stop.abort();
  }, []);
}
