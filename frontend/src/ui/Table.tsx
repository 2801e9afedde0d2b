import clsx from "clsx";
import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import styles from "./Table.module.css";

export interface Column<Item> {
  key: string;
  header: ReactNode;
  cell: (item: Item) => ReactNode;
  numeric?: boolean;
  sortable?: boolean;
  width?: string;
}

export interface Sort {
  key: string;
  descending: boolean;
}

interface TableProps<Item> {
  label: string;
  /** The first column names the row. */
  columns: Column<Item>[];
  rows: readonly Item[];
  rowKey: (item: Item) => string | number;
  /** The caller orders the rows, since the server often does it. */
  sort?: Sort;
  onSort?: (sort: Sort) => void;
  /** Leaves the header to screen readers, where the cells explain themselves. */
  headless?: boolean;
  /** Keeps each row on one line, and its name in sight while the rest scrolls sideways. */
  wide?: boolean;
  /** Scrolls beyond this height, under a fixed header. */
  maxHeight?: string;
  /** Rows under the items, each with a name and a cell for any column by its key. The last is a total. */
  footer?: { name: string; cells: Record<string, ReactNode> }[];
  /** A line with words on it, across the table after so many rows. */
  divider?: { after: number; text: string };
}

export function Table<Item>(props: TableProps<Item>) {
  const { label, columns, rows, rowKey, sort, onSort, headless, wide, maxHeight, footer } = props;
  const body = rows.map((item) => <Line key={rowKey(item)} {...{ columns, item }} />);
  if (props.divider) {
    body.splice(
      props.divider.after,
      0,
      <tr key={"\0"} className={styles.divider}>
        <td colSpan={columns.length}>{props.divider.text}</td>
      </tr>,
    );
  }
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it.
    <div className={styles.scroller} style={{ maxHeight }} tabIndex={0}>
      <table
        className={clsx(styles.table, headless && styles.headless, wide && styles.wide)}
        aria-label={label}
      >
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading key={column.key} column={column} sort={sort} onSort={onSort} />
            ))}
          </tr>
        </thead>
        <tbody>{body}</tbody>
        {footer && (
          <tfoot>
            {footer.map(({ name, cells }, place) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: two rows may have one name.
              <tr key={place}>
                <th scope="row">{name}</th>
                {columns.slice(1).map(({ key, numeric }) => (
                  <td key={key} className={clsx(numeric && styles.numeric)}>
                    {cells[key]}
                  </td>
                ))}
              </tr>
            ))}
          </tfoot>
        )}
      </table>
    </div>
  );
}

function Line<Item>({ columns, item }: { columns: Column<Item>[]; item: Item }) {
  return (
    <tr>
      {columns.map((column, position) => {
        const Cell = position === 0 ? "th" : "td";
        return (
          <Cell
            key={column.key}
            scope={position === 0 ? "row" : undefined}
            className={clsx(column.numeric && styles.numeric)}
            style={{ width: column.width }}
          >
            {column.cell(item)}
          </Cell>
        );
      })}
    </tr>
  );
}

type HeadingProps<Item> = { column: Column<Item> } & Pick<TableProps<Item>, "sort" | "onSort">;

function Heading<Item>({ column, sort, onSort }: HeadingProps<Item>) {
  const sorted = sort?.key === column.key;
  const direction = sort?.descending ? "descending" : "ascending";
  const Arrow = sort?.descending ? ArrowDown : ArrowUp;
  const descending = sorted ? !sort.descending : Boolean(column.numeric);
  return (
    <th
      scope="col"
      className={clsx(column.numeric && styles.numeric)}
      aria-sort={sorted ? direction : undefined}
    >
      {column.sortable ? (
        <button type="button" onClick={() => onSort?.({ key: column.key, descending })}>
          {column.header}
          {sorted && <Arrow />}
        </button>
      ) : (
        column.header
      )}
    </th>
  );
}
