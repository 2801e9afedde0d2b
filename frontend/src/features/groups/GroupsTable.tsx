import type { ReactNode } from "react";
import type { Schemas } from "@/api/types";
import { formatRounded, signOf } from "@/ui/format";
import { VisuallyHidden } from "@/ui/layout";
import { type Column, Table } from "@/ui/Table";
import styles from "./groups.module.css";
import type { Group, Grouping } from "./queries";

type Receipts = Schemas["Receipts"];

/** A group that loses this share of what the list gave it stands out. */
const LARGE_LOSS = 0.25;
const NEAR_THE_CEILING = 0.75;

interface GroupsTableProps {
  grouping: Grouping;
  /** Those of its groups to show. */
  rows: Group[];
  /** The portfolio that is compared is the decision, not the recommendation. */
  decided: boolean;
  action?: (group: Group) => ReactNode;
}

export function GroupsTable({ grouping, rows, decided, action }: GroupsTableProps) {
  const { tag, groups, shared, total } = grouping;
  const unit = cellUnit(grouping);
  const amount = (value: number) => formatRounded(value, unit);
  const scale = Math.max(
    ...groups.flatMap((one) => [one.may_get, one.recommended, one.listed ?? 0]),
  );
  const soFar = grouping.exact ? "" : " so\u00a0far";
  const figure = (key: string, header: string, cell: (row: Receipts) => ReactNode) => ({
    key,
    header,
    numeric: true,
    cell,
  });
  const range = [
    figure("sure", `Sure\u00a0to\u00a0get${soFar}`, (row) => amount(row.sure_to_get)),
    figure("may", `May get${soFar}`, (row) => amount(row.may_get)),
  ];
  const bar: Column<Group> = {
    key: "bar",
    header: <VisuallyHidden>As a bar</VisuallyHidden>,
    width: "20%",
    cell: (group) => <Bar {...{ group, scale }} />,
  };
  const figures = [
    figure("requested", "Requested", (row) => amount(row.requested)),
    ...(grouping.too_early ? [] : range),
    figure("chosen", decided ? "Decision" : "Recommended", (row) => (
      <b>{amount(row.recommended)}</b>
    )),
    ...(total.listed === null
      ? []
      : [figure("change", "Change from our\u00a0list", (row) => <Change {...{ row, unit }} />)]),
  ];
  const columns: Column<Group>[] = [
    {
      key: "name",
      header: tag,
      cell: (group) => (
        <div className={styles.name}>
          {groupName(tag, group)}
          <Limit {...{ group, amount }} />
        </div>
      ),
    },
    ...figures.slice(0, 1),
    ...(grouping.too_early ? [] : [bar]),
    ...figures.slice(1),
    ...(action ? [{ key: "floor", header: "Set a floor", numeric: true, cell: action }] : []),
  ];
  const footerRow = (name: string, row: Receipts) => ({
    name,
    cells: Object.fromEntries(figures.map(({ key, cell }) => [key, cell(row)])),
  });
  const footer = [
    ...(shared ? [footerRow("Synergies between groups", shared)] : []),
    footerRow("All projects", total),
  ];
  return (
    <div className={styles.table}>
      <div className={styles.legend}>
        {!grouping.too_early && <Legend {...{ decided }} listed={total.listed !== null} />}
        {unit !== grouping.unit && <span>in {grouping.unit}</span>}
      </div>
      <Table
        label="Who gets what"
        {...{ columns, rows, footer }}
        rowKey={({ value }) => JSON.stringify(value)}
      />
    </div>
  );
}

/** A currency sign is shown in every cell. A unit in letters is shown only once, to save room. */
export function cellUnit({ unit }: Grouping): string | null {
  return unit && signOf(unit) ? unit : null;
}

export function groupName(tag: string, { value }: Group): string {
  return value ?? `No ${tag}`;
}

/** What the two middle columns mean, and what an estimate does to them. */
export function rangeNote({ exact, too_early }: Grouping): string {
  if (too_early) return "It is too early to say what each group is sure to get, or may get.";
  return exact
    ? "Sure to get and may get are the least and the most in any portfolio worth considering."
    : "This is an estimate: a group may get less or more in a portfolio that has not been found.";
}

function Limit({ group, amount }: { group: Group; amount: (value: number) => string }) {
  const { floor, ceiling, earmarked, texts } = group.limit;
  // A large shared pot gives every group a ceiling that none comes near. The tooltip has it.
  const remote = earmarked !== null && group.may_get < NEAR_THE_CEILING * (ceiling ?? 0);
  const parts = [
    floor !== null && `at least ${amount(floor)}`,
    earmarked !== null && `${amount(earmarked)} earmarked`,
    ceiling !== null && !remote && `at most ${amount(ceiling)}`,
  ].filter((part) => part !== false);
  if (texts.length === 0) return null;
  return <small title={texts.join("\n")}>{(parts.length > 0 ? parts : texts).join(" · ")}</small>;
}

function Change({ row: { change, listed }, unit }: { row: Receipts; unit: string | null }) {
  if (!change) return <span className={styles.quiet}>same</span>;
  const large = -change >= LARGE_LOSS * (listed ?? 0);
  return (
    <span
      className={large ? styles.loss : styles.quiet}
      title={`Our list: ${formatRounded(listed ?? 0, unit)}`}
    >
      {change > 0 && "+"}
      {formatRounded(change, unit)}
    </span>
  );
}

/** It repeats the figures beside it, so it is hidden from screen readers. */
function Bar({ group, scale }: { group: Group; scale: number }) {
  const at = (amount: number) => `${scale > 0 ? (100 * Math.max(amount, 0)) / scale : 0}%`;
  return (
    <div className={styles.bar} aria-hidden>
      <span className={styles.may} style={{ width: at(group.may_get) }} />
      <span className={styles.sure} style={{ width: at(group.sure_to_get) }} />
      {group.listed !== null && (
        <span className={styles.listed} style={{ left: at(group.listed) }} />
      )}
      <span className={styles.chosen} style={{ left: at(group.recommended) }} />
    </div>
  );
}

function Legend({ decided, listed }: { decided: boolean; listed: boolean }) {
  return (
    <>
      <span>
        <i className={styles.sure} /> sure to get
      </span>
      <span>
        <i className={styles.may} /> may get
      </span>
      <span>
        <i className={styles.chosen} /> {decided ? "decision" : "recommended"}
      </span>
      {listed && (
        <span>
          <i className={styles.listed} /> our list
        </span>
      )}
    </>
  );
}
