import clsx from "clsx";
import type { CSSProperties } from "react";
import type { Outline, Spending } from "@/api/types";
import { type BandResult, hasOpenLevel, provenCounts } from "@/model/bands";
import { formatCount, formatNumber, formatRounded, joinAmounts } from "@/ui/format";
import { STATUS_WORDS, type Status } from "@/ui/status";
import { type Column, Table } from "@/ui/Table";
import { type Layout, RISING } from "./columnLayout";
import styles from "./Totals.module.css";

const TERMS: Record<Status, string> = {
  core: "Core",
  borderline: "Borderline",
  exterior: "Exterior",
};

interface MoneyProps {
  outline: Pick<Outline, "exact" | "sizes" | "spending">;
  /** Totals that stand side by side are written in the same magnitude. */
  beside?: Pick<Outline, "spending"> | null;
}

interface TotalsProps extends MoneyProps {
  /** Says how many are proven in an estimate, and how many levels are open. */
  result?: Pick<BandResult, "projects"> | null;
  /** Of the bands below, so that each total stands over its bars. */
  layout?: Layout | null;
  /** Without the paper's terms. */
  plain?: boolean;
}

/**
 * How many projects to drop, discuss and fund, in the order of the bars, and what they cost if
 * there is one budget. Follows its font size.
 */
export function Totals({ outline, result, beside, layout, plain }: TotalsProps) {
  const proven = result && provenCounts(result);
  const levels = result?.projects.filter(hasOpenLevel).length ?? 0;
  // One unproven project could still move into any of the three.
  const certain = outline.exact || result?.projects.every((standing) => standing.proven);
  const only = outline.spending.length === 1 ? outline.spending[0] : undefined;
  // Wide enough for two lines of "Borderline · €0.48 M competes for €0.24 M".
  const least = only && !plain ? "10em" : "8em";
  const tracks = layout?.zones.map(({ share }) => `minmax(${least}, ${100 * share}fr)`).join(" ");
  return (
    <ul
      className={clsx(styles.totals, layout && styles.aligned)}
      style={{ "--tracks": tracks } as CSSProperties}
    >
      {RISING.map((status) => {
        const count = outline.sizes[status];
        const open = status === "borderline";
        const chosen = result?.projects.filter((each) => each.chosen && each.status === status);
        const amounts = [!plain && TERMS[status], only && money(only, status, { outline, beside })];
        return (
          <li key={status} className={styles[status]} data-estimate={!certain || undefined}>
            <p className={styles.count}>
              {STATUS_WORDS[status]} {formatNumber(count)} {!certain && <small>so far</small>}
            </p>
            <p className={styles.detail}>{amounts.filter(Boolean).join(" · ")}</p>
            {!certain && !open && count > 0 && proven && (
              <p className={styles.detail}>{formatNumber(proven[status])} proven</p>
            )}
            {chosen && chosen.length > 0 && (
              <p className={styles.detail}>{formatNumber(chosen.length)} by choice</p>
            )}
            {open && levels > 0 && (
              <p className={styles.detail}>with {formatCount(levels, "open level")}</p>
            )}
          </li>
        );
      })}
    </ul>
  );
}

/** The money of the totals where there are several budgets. Nothing otherwise. */
export function BudgetTable({ outline, beside }: MoneyProps) {
  if (outline.spending.length < 2) return null;
  const column = (header: string, of: (each: Spending) => number): Column<Spending> => ({
    key: header,
    header,
    numeric: true,
    cell: (each) => amountIn(each, beside)(of(each)),
  });
  return (
    <div className={styles.budgets}>
      <Table
        wide
        label="Budgets"
        rows={outline.spending}
        rowKey={({ resource }) => resource}
        maxHeight="14em"
        columns={[
          { key: "name", header: "Budget", cell: ({ name }) => name },
          ...RISING.map((status) => column(STATUS_WORDS[status], (each) => each[status])),
          column("Available", ({ budget }) => budget),
          column("Left after Fund", ({ budget, core }) => budget - core),
        ]}
      />
    </div>
  );
}

function amountIn(spending: Spending, beside: MoneyProps["beside"]) {
  const other = beside?.spending.find(({ name }) => name === spending.name) ?? spending;
  const magnitude = Math.min(spending.budget, other.budget);
  // All amounts take the budget's magnitude, except that those under a billion stay in millions.
  // Written in billions, they would lose their digits.
  return (value: number) =>
    formatRounded(value, spending.unit, Math.min(magnitude, Math.max(Math.abs(value), 1e8)));
}

function money(spending: Spending, status: Status, { outline, beside }: MoneyProps): string {
  const amount = amountIn(spending, beside);
  if (status === "core")
    return joinAmounts(amount(spending.core), " of ", amount(spending.budget), spending.unit);
  if (status === "exterior") return amount(spending.exterior);
  const left = spending.budget - spending.core;
  if (outline.sizes.borderline === 0 && spending.borderline === 0)
    return `${amount(left)} left over`;
  if (left <= 0) return amount(spending.borderline);
  return `${amount(spending.borderline)} competes for ${amount(left)}`;
}
