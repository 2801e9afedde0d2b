// biome-ignore-all lint/a11y/useSemanticElements: a table cannot place its rows one by one.
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus for its cells.
import clsx from "clsx";
import { Check, CircleAlert, CornerDownRight, Pin, Plus, TriangleAlert } from "lucide-react";
import type { MouseEvent } from "react";
import { formatCount } from "@/ui/format";
import { shownText } from "../sheet/columns";
import type { Flaws } from "../sheet/flaws";
import { type Row, rowLabel } from "../sheet/rows";
import { CellEditor } from "./CellEditor";
import styles from "./Grid.module.css";
import type { GridControl } from "./useGrid";

/** A figure with so many characters may be cut short. */
const LONG = 16;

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
        const text = project ? shownText(column, project) : "";
        const absent = project && column.absence?.(project);
        const standIn = project && !text && column.standIn?.(project);
        const tickable = project && !absent && column.kind === "mandatory";
        const flaw = project && flaws.cells.get(project.id)?.get(column.key);
        const doubtful = project && !flaw && column.doubtful?.(project);
        const open = typing && typingAt?.row === row && typingAt.column === place;
        const mayBeCut = !tickable && (!column.shown || text.length >= LONG);
        const selected =
          row >= box.top && row <= box.bottom && place >= box.left && place <= box.right;
        return (
          // biome-ignore lint/a11y/noStaticElementInteractions: both of its roles are interactive.
          // biome-ignore lint/a11y/useAriaPropsSupportedByRole: both of its roles take these.
          <div
            key={column.key}
            id={cellId(row, place)}
            role={place === 0 ? "rowheader" : "gridcell"}
            aria-selected={selected}
            aria-invalid={flaw ? true : undefined}
            aria-readonly={absent ? true : undefined}
            aria-label={
              place === 0 && (project?.of || project?.options) ? rowLabel(project) : undefined
            }
            title={flaw ?? (mayBeCut ? text : undefined)}
            className={clsx(
              styles.cell,
              styles[column.kind],
              row === cursor.row && place === cursor.column && styles.cursor,
              flaw && !text && styles.missing,
              absent && styles.absent,
              place === 0 && project?.of && styles.option,
            )}
            onMouseDown={(event) => point(event, place)}
            onMouseEnter={(event) => point(event, place)}
            onDoubleClick={() => {
              if (!typing && column.kind !== "mandatory") grid.startTyping();
            }}
          >
            {flaw && text && <CircleAlert />}
            {doubtful && (
              <TriangleAlert role="img" aria-label="Beyond the scale">
                <title>Beyond the scale</title>
              </TriangleAlert>
            )}
            {!project && place === 0 && <Plus />}
            {project?.of && place === 0 && <CornerDownRight />}
            {project?.mandatory && place === 0 && (
              <span className={styles.pin} title="Mandatory">
                <Pin />
              </span>
            )}
            {tickable ? (
              <Tick {...{ grid, project }} />
            ) : (
              <span className={clsx(!text && !flaw && styles.prompt)}>
                {text ||
                  (flaw && "missing") ||
                  standIn ||
                  (!project && place === 0 && "New project")}
              </span>
            )}
            {place === 0 && Boolean(project?.options?.length) && (
              <small>{formatCount(project?.options?.length ?? 0, "option")}</small>
            )}
            {open && <CellEditor {...{ grid, typing }} />}
          </div>
        );
      })}
    </div>
  );
}

function Tick({ grid, project }: { grid: GridControl; project: Row }) {
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the grid takes the keys for its cells.
    <span
      role="checkbox"
      aria-label={`${rowLabel(project)} is mandatory`}
      aria-checked={Boolean(project.mandatory)}
      aria-disabled={grid.locked}
      className={styles.tick}
      onClick={() => grid.tick([project], !project.mandatory)}
    >
      {project.mandatory && <Check />}
    </span>
  );
}
