import { useVirtualizer } from "@tanstack/react-virtual";
import { useMemo, useRef } from "react";
import { Checkbox } from "@/ui/inputs";
import styles from "./importing.module.css";
import { type Review, withRows } from "./plan";

const ROW_HEIGHT = 32;
const WIDTHS: Record<string, string> = { name: "18rem", description: "18rem", tag: "9rem" };

/** The sheet's rows as they stand. Only those in view are drawn. */
export function RowGrid({ preview, plan, onPlan }: Review) {
  const { columns, troubles } = preview;
  const rows = useMemo(() => preview.rows.filter(({ state }) => state !== "filtered"), [preview]);
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const causes = useMemo(() => {
    const entries = troubles.flatMap(({ column, cause, cells }) =>
      cells.map(({ row }): [string, string] => [`${column}${row}`, cause]),
    );
    return new Map(entries);
  }, [troubles]);
  const items = virtualizer.getVirtualItems();
  const inView = items.flatMap(({ index }) => (rows[index] ? { ...rows[index], index } : []));
  const below = virtualizer.getTotalSize() - (items.at(-1)?.end ?? 0);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it.
    <div ref={scroller} className={styles.grid} tabIndex={0}>
      <table aria-label="Rows" aria-rowcount={rows.length + 1}>
        <thead>
          <tr>
            <th scope="col">Row</th>
            {columns.map(({ letter, label, role }) => (
              <th
                key={letter}
                scope="col"
                title={label}
                data-role={role}
                style={{ width: WIDTHS[role] }}
              >
                <span className={styles.address}>{letter}</span> {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr style={{ height: items[0]?.start ?? 0 }} />
          {inView.map(({ number, state, cells, index }) => (
            <tr key={index} data-state={state} style={{ height: ROW_HEIGHT }}>
              <th scope="row">
                <Checkbox
                  label={`Keep row ${number}`}
                  value={plan.rows?.[number] ?? state === "project"}
                  onChange={(kept) => onPlan(withRows(plan, [{ row: number }], kept))}
                >
                  {number}
                </Checkbox>
              </th>
              {columns.map(({ letter, role }, position) => (
                <td
                  key={letter}
                  data-role={role}
                  className={causes.has(letter + number) ? styles.troubled : undefined}
                  title={causes.get(letter + number) ?? cells[position]}
                >
                  {cells[position]}
                </td>
              ))}
            </tr>
          ))}
          <tr style={{ height: below }} />
        </tbody>
      </table>
    </div>
  );
}
