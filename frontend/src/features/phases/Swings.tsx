import type { Criterion } from "@/api/types";
import { formatSwing, labelOf } from "@/model/labels";
import { Help } from "@/ui/Help";
import styles from "./phases.module.css";

/** The worst-to-best ends of the criteria that a question is about. */
export function Swings({ criteria }: { criteria: Criterion[] }) {
  return (
    <div className={styles.swings}>
      <ul aria-label="Worst to best">
        {[...new Set(criteria)].map((criterion) => (
          <li key={criterion.id}>
            {labelOf(criterion)} {formatSwing(criterion)}
          </li>
        ))}
      </ul>
      <WeightHelp />
    </div>
  );
}

export function WeightHelp() {
  return (
    <Help topic="What a weight means">
      <p>
        A weight is the worth of moving one project from a criterion’s worst end to its best. Ask
        the room which of those moves it would rather have, not which word sounds more important.
      </p>
      <p>Say only what everyone accepts. You can add more later, or withdraw it.</p>
    </Help>
  );
}
