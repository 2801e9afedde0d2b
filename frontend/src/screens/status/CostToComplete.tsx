import { Minus, Plus } from "lucide-react";
import type { Cost, Resource, TimedCost } from "@/api/types";
import { byPeriod, countedCost } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { IconButton } from "@/ui/Button";
import { AmountInput } from "./AmountInput";
import styles from "./status.module.css";

interface CostToCompleteProps {
  project: string;
  resource: Resource;
  /** From now. None in a model without periods. */
  periods: string[];
  cost: TimedCost | undefined;
  onChange: (cost: TimedCost) => void;
}

/** One amount, or one for each period that the work still runs in. A range stays until typed over. */
export function CostToComplete({
  project,
  resource,
  periods,
  cost,
  onChange,
}: CostToCompleteProps) {
  const parts = byPeriod(cost);
  const put = (profile: Cost[]) => onChange(periods.length > 0 ? { profile } : (profile[0] ?? 0));
  const name = `${labelOf(resource)} to complete ${project}`;
  return (
    <div className={styles.profile}>
      {parts.map((part, place) => {
        const period = periods[place];
        return (
          <span key={period ?? place}>
            {period && <small>{period}</small>}
            <AmountInput
              label={period ? `${name} in ${period}` : name}
              unit={resource.unit}
              value={countedCost(part, resource)}
              onChange={(amount) => put(parts.map((each, at) => (at === place ? amount : each)))}
            />
          </span>
        );
      })}
      {parts.length > 1 && (
        <IconButton
          small
          label={`${name}: remove a period`}
          onClick={() => put(parts.slice(0, -1))}
        >
          <Minus />
        </IconButton>
      )}
      {parts.length < periods.length && (
        <IconButton small label={`${name}: add a period`} onClick={() => put([...parts, 0])}>
          <Plus />
        </IconButton>
      )}
    </div>
  );
}
