// biome-ignore-all lint/a11y/useSemanticElements: a table cannot place its rows one by one.
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus for its cells.
import clsx from "clsx";
import { CircleAlert, Plus, TriangleAlert } from "lucide-react";
import type { MouseEvent } from "react";
import type { Flaws } from "../sheet/flaws";
import { CellEditor } from "./CellEditor";
import styles from "./Grid.module.css";
import type { GridControl } from "./useGrid";

export function cellId(row: number, column: number): string {
  return `cell-${row}-${column}`;
}

export function GridRow({ grid, row, flaws }: { grid: GridControl; row: number; flaws: Flaws }) {
  const { box, typing, typingAt } = grid;
  const { cursor } = grid.selection;
  const project = grid.rows[row];

  function point(event: MouseEvent, column: number) {
    const dragging = event.type === "mouseenter";
    if (event.buttons !== 1 || event.target instanceof HTMLTextAreaElement) return;
    if (dragging && document.activeElement !== grid.element.current) return;
    const spot = { row, column };
    grid.select({ cursor: dragging || event.shiftKey ? cursor : spot, reach: spot });
  }

  return (
    <div
      role="row"
      aria-rowindex={row + 2}
      className={styles.row}
      style={{ top: `calc(${row} * var(--row-height))` }}
    >
      {grid.columns.map((column, place) => {
        const text = project ? (column.shown ?? column.text)(project) : "";
        const flaw = project && flaws.cells.get(project.id)?.get(column.key);
        const doubtful = project && !flaw && column.doubtful?.(project);
        const open = typing && typingAt?.row === row && typingAt.column === place;
        return (
          // biome-ignore lint/a11y/noStaticElementInteractions: both of its roles are interactive.
          // biome-ignore lint/a11y/useAriaPropsSupportedByRole: both of its roles take these.
          <div
            key={column.key}
            id={cellId(row, place)}
            role={place === 0 ? "rowheader" : "gridcell"}
            aria-selected={
              row >= box.top && row <= box.bottom && place >= box.left && place <= box.right
            }
            aria-invalid={flaw ? true : undefined}
            title={flaw ?? (column.shown ? undefined : text)}
            className={clsx(
              styles.cell,
              styles[column.kind],
              row === cursor.row && place === cursor.column && styles.cursor,
              flaw && !text && styles.missing,
            )}
            onMouseDown={(event) => point(event, place)}
            onMouseEnter={(event) => point(event, place)}
            onDoubleClick={() => typing ?? grid.startTyping()}
          >
            {flaw && text && <CircleAlert />}
            {doubtful && (
              <TriangleAlert role="img" aria-label="Beyond the scale">
                <title>Beyond the scale</title>
              </TriangleAlert>
            )}
            {!project && place === 0 && <Plus />}
            <span className={clsx(!project && styles.prompt)}>
              {text || (flaw && "missing") || (!project && place === 0 && "New project")}
            </span>
            {open && <CellEditor {...{ grid, typing }} />}
          </div>
        );
      })}
    </div>
  );
}
