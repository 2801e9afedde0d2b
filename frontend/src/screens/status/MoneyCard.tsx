import type { Model } from "@/api/types";
import { budgetOf } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { Card } from "@/ui/Card";
import { formatAmount } from "@/ui/format";
import { Hint } from "@/ui/layout";
import { Table } from "@/ui/Table";
import { AmountInput } from "./AmountInput";
import { type MoneyLeft, samePot } from "./report";
import styles from "./status.module.css";

interface MoneyCardProps {
  model: Model;
  said: MoneyLeft[];
  filledIn: MoneyLeft[];
  onLeft: (left: MoneyLeft) => void;
}

/** What each budget or pot has left for the cost to complete, and for new work. */
export function MoneyCard({ model, said, filledIn, onLeft }: MoneyCardProps) {
  const resources = model.resources ?? [];
  const rows = filledIn.flatMap((usual) => {
    const resource = resources.find(({ id }) => id === usual.resource);
    if (!resource) return [];
    const pot = resource.pots?.find(({ id }) => id === usual.pot);
    const names = [(!pot || resources.length > 1) && labelOf(resource), pot && labelOf(pot)];
    const left = said.find((each) => samePot(each, usual)) ?? usual;
    const before = pot?.budget ?? budgetOf(resource);
    return [{ name: names.filter(Boolean).join(": "), unit: resource.unit, before, left }];
  });
  if (rows.length === 0) return null;
  return (
    <Card title="Money left">
      <Hint>
        {model.periods?.length
          ? "Until you type over it, this is what there was less what was planned before now."
          : "Until you type over it, this is what there was less what the work no longer costs."}{" "}
        It must cover the cost to complete.
      </Hint>
      <div className={styles.table}>
        <Table
          label="Money left"
          rows={rows}
          rowKey={({ left }) => JSON.stringify([left.resource, left.pot])}
          maxHeight="30rem"
          columns={[
            { key: "name", header: "Budget", cell: ({ name }) => name },
            {
              key: "before",
              header: "Was",
              numeric: true,
              cell: ({ before, unit }) => formatAmount(before, unit),
            },
            {
              key: "left",
              header: "Left",
              numeric: true,
              cell: ({ name, unit, left }) => (
                <AmountInput
                  label={`Left of ${name}`}
                  unit={unit}
                  value={left.budget}
                  onChange={(budget) => onLeft({ ...left, budget })}
                />
              ),
            },
          ]}
        />
      </div>
    </Card>
  );
}
