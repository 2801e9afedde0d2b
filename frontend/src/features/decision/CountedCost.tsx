import type { Resource, TimedCost } from "@/api/types";
import { costEnds, countedCost, formatCost } from "@/model/costs";
import { formatAmount } from "@/ui/format";
import styles from "./CountedCost.module.css";

/** What a cost takes from its budget, which lists add up, sort and filter by. Any range is below. */
export function CountedCost({
  cost,
  resource,
}: {
  cost: TimedCost | undefined;
  resource: Resource;
}) {
  const [low, high] = costEnds(cost);
  return (
    <>
      {formatAmount(countedCost(cost, resource), resource.unit)}{" "}
      {low !== high && <small className={styles.range}>{formatCost(cost, resource.unit)}</small>}
    </>
  );
}
