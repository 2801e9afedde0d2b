import { Pencil, Trash2 } from "lucide-react";
import { labelOf } from "@/model/labels";
import { Button, IconButton } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { EntryList } from "@/ui/EntryList";
import { formatCount, formatList, formatPercent } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { useDraft } from "../draft/useDraft";
import type { Opening } from "../PartsCard";
import styles from "../projects.module.css";

const MOST_NAMED = 4;

/** Out of sight until the Budgets card has been asked for periods. */
export function PeriodsCard({ onOpen }: { onOpen: (opening: Opening) => void }) {
  const { sheet, locked } = useDraft();
  const { periods = [], delay_loss: loss } = sheet;
  if (periods.length === 0) return null;
  const entry = {
    key: "periods",
    title:
      periods.length > MOST_NAMED
        ? `${formatCount(periods.length, "period")}, ${periods[0]} to ${periods.at(-1)}`
        : formatList(periods),
    detail: loss
      ? `Each period of delay loses ${formatPercent(loss, 4)} of a project’s value`
      : "No loss for delay",
    action: !locked && (
      <span className={styles.partActions}>
        <IconButton label="Edit the periods" onClick={() => onOpen({ kind: "periods" })}>
          <Pencil />
        </IconButton>
        <IconButton label="Remove the periods" onClick={() => onOpen({ kind: "no periods" })}>
          <Trash2 />
        </IconButton>
      </span>
    ),
  };
  const untimed = sheet.resources.filter(({ pots }) => !pots?.some((pot) => pot.periods));
  return (
    <Card title="Periods">
      <EntryList label="Periods" entries={[entry]} />
      {untimed.map((part) => (
        <Hint key={part.id}>
          {labelOf(part)} can be spent in any period.{" "}
          {!locked && (
            <Button variant="link" onClick={() => onOpen({ kind: "budget", part, yearly: true })}>
              Give {labelOf(part)} a budget for each period
            </Button>
          )}
        </Hint>
      ))}
    </Card>
  );
}
