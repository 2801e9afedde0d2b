// biome-ignore-all lint/a11y/useSemanticElements: a table cannot place its rows one by one.
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus for its cells.
import { defaultRangeExtractor, useVirtualizer } from "@tanstack/react-virtual";
import clsx from "clsx";
import { ArrowDown, ArrowUp } from "lucide-react";
import { useLayoutEffect, useMemo } from "react";
import { sum } from "@/ui/collections";
import { textWidth } from "@/ui/textWidth";
import { type Column, shownText } from "../sheet/columns";
import type { Flaws } from "../sheet/flaws";
import type { Row } from "../sheet/rows";
import styles from "./Grid.module.css";
import { cellId, GridRow } from "./GridRow";
import { pressKey, useClipboard } from "./keys";
import type { GridControl } from "./useGrid";

/** In rem, like every other size. */
const ROW_HEIGHT = 2;
const HEADER_HEIGHT = 2.875;
/** The width of an ordinary character in rem, and in em of the cells' type. */
const [CHARACTER, CHARACTER_EM] = [0.53, 0.6];
const WIDEST = {
  name: 17,
  cost: 15,
  score: 11,
  starts: 11,
  mandatory: 7,
  tag: 11,
  description: 16,
};

/** A warning mark is as wide as so many characters. */
const MARK_LENGTH = 3;
/** And so is the note of how many options a project has. */
const NOTE_LENGTH = 8;
/** And the arrow in a sorted heading. */
const SORT_MARK_LENGTH = 2;

interface GridProps {
  grid: GridControl;
  /** Includes the rows that a search hides, so that searching leaves the widths unchanged. */
  allRows: Row[];
  flaws: Flaws;
  sort: string | null;
  onSort: (sort: string | null) => void;
  /** The id of the line that explains the cell under the cursor. */
  describedBy: string;
  /** One rem, in pixels. */
  rem: number;
}

/** Draws only the rows in sight, and those that the selection starts and ends in. */
export function Grid({ grid, allRows, flaws, sort, onSort, describedBy, rem }: GridProps) {
  const { columns, element, last } = grid;
  const { cursor, reach } = grid.selection;
  const typedRow = grid.typingAt?.row ?? -1;
  const virtual = useVirtualizer({
    count: last.row + 1,
    getScrollElement: () => element.current,
    estimateSize: () => ROW_HEIGHT * rem,
    overscan: 6,
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), cursor.row, reach.row, typedRow])]
        .filter((row) => row >= 0 && row <= last.row)
        .sort((one, other) => one - other),
  });
  const widths = useMemo(() => columns.map((each) => widthOf(each, allRows)), [columns, allRows]);
  useClipboard(grid);
  useLayoutEffect(() => {
    if (!element.current?.contains(document.activeElement)) return;
    const cell = document.getElementById(cellId(reach.row, reach.column));
    cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [element, reach.row, reach.column]);

  const sizes = {
    "--row-height": `${ROW_HEIGHT}rem`,
    "--header-height": `${HEADER_HEIGHT}rem`,
    // The last column takes whatever width is left.
    "--columns": widths
      .map((width, place) => (place < last.column ? `${width}rem` : `minmax(${width}rem, 1fr)`))
      .join(" "),
    "--width": `${sum(widths)}rem`,
    scrollPaddingLeft: `${widths[0]}rem`,
  };
  return (
    <div
      ref={element}
      role="grid"
      tabIndex={0}
      className={styles.grid}
      style={sizes}
      aria-label="Projects"
      aria-describedby={describedBy}
      aria-rowcount={last.row + 2}
      aria-multiselectable
      aria-readonly={grid.locked}
      aria-activedescendant={last.row < 0 ? undefined : cellId(cursor.row, cursor.column)}
      onFocus={grid.onFocus}
      onKeyDown={(event) => pressKey(grid, event)}
    >
      <div role="row" aria-rowindex={1} className={clsx(styles.row, styles.header)}>
        {columns.map((column) => (
          <Heading key={column.key} {...{ column, sort, onSort }} />
        ))}
      </div>
      <div
        role="rowgroup"
        className={styles.body}
        style={{ height: `${(last.row + 1) * ROW_HEIGHT}rem` }}
      >
        {virtual.getVirtualItems().map(({ index }) => (
          <GridRow
            key={grid.rows[index]?.uid ?? grid.rows[index]?.id ?? grid.blankUid}
            row={index}
            {...{ grid, flaws }}
          />
        ))}
      </div>
    </div>
  );
}

function Heading({
  column,
  sort,
  onSort,
}: { column: Column } & Pick<GridProps, "sort" | "onSort">) {
  const orders = [
    { sort: column.key, name: "ascending", Arrow: ArrowUp },
    { sort: `-${column.key}`, name: "descending", Arrow: ArrowDown },
  ] as const;
  // Each click takes the next order, and after the last one the sorting is cleared.
  const place = orders.findIndex((each) => each.sort === sort);
  const order = orders[place];
  return (
    <div
      role="columnheader"
      className={clsx(styles.cell, styles[column.kind])}
      aria-sort={order?.name}
    >
      <button
        type="button"
        title={`Sort by ${column.title}`}
        onClick={() => onSort(orders[place + 1]?.sort ?? null)}
      >
        <b>
          <span className={column.subtitle ? undefined : styles.twoLines}>{column.title}</span>
          {order && <order.Arrow />}
        </b>
        {column.subtitle && <span>{column.subtitle}</span>}
      </button>
    </div>
  );
}

/** The longer line of a title that is broken at the space nearest its middle. */
function lengthOnTwoLines(title: string): number {
  const breaks = [...title.matchAll(/ /g)];
  const lengths = breaks.map(({ index }) => Math.max(index, title.length - index - 1));
  return Math.min(title.length, ...lengths);
}

function widthOf(column: Column, rows: Row[]): number {
  const lengthOf = (row: Row) => {
    const named = column.kind === "name";
    const marked = column.doubtful?.(row) || (named && (row.of || row.mandatory));
    const text = shownText(column, row) || (column.standIn?.(row) ?? "");
    // Figures are all of one width, but capitals and some scripts need more than their number.
    const length = column.numbers
      ? text.length
      : Math.max(text.length, textWidth(text) / CHARACTER_EM);
    return length + (marked ? MARK_LENGTH : 0) + (named && row.options?.length ? NOTE_LENGTH : 0);
  };
  const longest = Math.max(...rows.map(lengthOf));
  // Headings are in smaller type than the cells.
  const heading = column.subtitle
    ? Math.max((column.title.length + 1) * 0.9, column.subtitle.length * 0.75)
    : (lengthOnTwoLines(column.title) + SORT_MARK_LENGTH) * 0.9;
  const least = column.kind === "name" ? 9 : 5.5;
  const fitting = Math.ceil(2 * (Math.max(longest, heading) * CHARACTER + 1.25)) / 2;
  return Math.min(Math.max(fitting, least), WIDEST[column.kind]);
}
