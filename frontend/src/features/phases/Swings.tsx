import { labelOf } from "@/model/labels";
import { isObjective, swingOf, type Tree, type Weighed } from "@/model/objectives";
import { Help } from "@/ui/Help";
import styles from "./phases.module.css";

interface SwingsProps {
  criteria: Weighed[];
  /** Needed if there are objectives among them. */
  tree?: Tree;
}

/** The worst-to-best ends of the criteria or objectives that a question is about. */
export function Swings({ criteria, tree = { criteria: [] } }: SwingsProps) {
  return (
    <div className={styles.swings}>
      <ul aria-label="Worst to best">
        {[...new Set(criteria)].map((part) => (
          <li key={part.id}>
            {isObjective(part) ? <b>{labelOf(part)}:</b> : labelOf(part)} {swingOf(tree, part)}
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
