import type { Outline, Spending } from "@/api/types";
import { type BandResult, hasOpenLevel, provenCounts } from "@/model/bands";
import { formatCount, formatNumber, formatRounded } from "@/ui/format";
import { STATUS_WORDS, STATUSES, type Status } from "@/ui/status";
import styles from "./Totals.module.css";

const TERMS: Record<Status, string> = {
  core: "Core",
  borderline: "Borderline",
  exterior: "Exterior",
};

interface TotalsProps {
  outline: Pick<Outline, "exact" | "sizes" | "spending">;
  /** Says how many are proven in an estimate, and how many levels are open. */
  result?: Pick<BandResult, "projects"> | null;
  /** Totals that stand side by side are written in the same magnitude. */
  beside?: Pick<Outline, "spending"> | null;
}

/** How many projects to fund, discuss and drop, and what they cost. Follows its font size. */
export function Totals({ outline, result, beside }: TotalsProps) {
  const proven = result && provenCounts(result);
  const levels = result?.projects.filter(hasOpenLevel).length ?? 0;
  // One unproven project could still move into any of the three.
  const certain =
    outline.exact || STATUSES.every((status) => proven?.[status] === outline.sizes[status]);
  return (
    <ul className={styles.totals}>
      {STATUSES.map((status) => {
        const count = outline.sizes[status];
        const hedged = !certain && status !== "borderline" && count > 0;
        return (
          <li key={status} className={styles[status]} data-estimate={!certain || undefined}>
            <p className={styles.count}>
              {STATUS_WORDS[status]} {formatNumber(count)} {!certain && <small>so far</small>}
            </p>
            <p className={styles.detail}>
              {[
                TERMS[status],
                ...outline.spending.map((each) => money(each, status, { outline, beside })),
              ].join(" · ")}
              {hedged && proven && ` · ${formatNumber(proven[status])} proven`}
              {status === "borderline" &&
                levels > 0 &&
                ` · includes ${formatCount(levels, "open level")}`}
            </p>
          </li>
        );
      })}
    </ul>
  );
}

function money(spending: Spending, status: Status, { outline, beside }: TotalsProps): string {
  const unit = spending.unit ?? (outline.spending.length > 1 ? spending.name : null);
  const other = beside?.spending.find(({ name }) => name === spending.name) ?? spending;
  const magnitude = Math.min(spending.budget, other.budget);
  const amount = (value: number) => formatRounded(value, unit, magnitude);
  if (status === "core") return `${amount(spending.core)} of ${amount(spending.budget)}`;
  if (status === "exterior") return amount(spending.exterior);
  const left = spending.budget - spending.core;
  if (outline.sizes.borderline === 0 && spending.borderline === 0)
    return `${amount(left)} left over`;
  if (left <= 0) return amount(spending.borderline);
  return `${amount(spending.borderline)} competes for ${amount(left)}`;
}
