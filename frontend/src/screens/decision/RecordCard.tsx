import type { Choice, Decision } from "@/features/decision/queries";
import { Card } from "@/ui/Card";
import { formatCount, formatTime } from "@/ui/format";
import { Hint } from "@/ui/layout";
import styles from "./decision.module.css";

const VERBS = { signed_off: "Signed off", reopened: "Reopened" };

/** Every sign-off and reopening, oldest first. */
export function RecordCard({ record }: Pick<Decision, "record">) {
  if (record.length === 0) return null;
  return (
    <Card title="On record">
      <ol className={styles.entries}>
        {record.map(({ action, author, at, reason, choice }) => (
          <li key={action + at}>
            <p>
              <strong>{VERBS[action]}</strong> by {author} <small>{formatTime(at)}</small>
            </p>
            <Hint className={styles.quote}>{reason ? `“${reason}”` : summarise(choice)}</Hint>
          </li>
        ))}
      </ol>
    </Card>
  );
}

function summarise({ phase, projects, overrides, unproven }: Choice): string {
  return [
    `${formatCount(projects.length, "project")} from phase ${phase}`,
    overrides.length > 0 && formatCount(overrides.length, "override"),
    unproven.length > 0 && formatCount(unproven.length, "unproven status", "unproven statuses"),
  ]
    .filter(Boolean)
    .join(" · ");
}
