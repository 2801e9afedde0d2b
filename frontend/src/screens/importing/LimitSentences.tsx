import { type ReactNode, useRef, useState } from "react";
import { formatAmount, formatPercent } from "@/ui/format";
import { NumberInput, Select, Sentence, TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { type ColumnView, columnsWith, type Review, withColumn, withColumns } from "./plan";

const WAYS = [
  { value: "budget", label: "Spend at most" },
  { value: "pick", label: "Pick at most" },
] as const;

/** What limits a portfolio: a budget for each cost, or a number of projects. */
export function LimitSentences(review: Review) {
  const { preview, plan, onPlan } = review;
  const costs = columnsWith(preview, "cost");
  // The cost columns that "Pick at most" has ignored, so that going back restores them.
  const [setAside, setSetAside] = useState<ColumnView[]>([]);
  const choose = (way: "budget" | "pick") => {
    const next =
      way === "pick"
        ? withColumns(plan, costs, { role: "ignored" })
        : withColumns(plan, setAside, { role: "cost" });
    if (way === "pick") setSetAside(costs);
    onPlan({ ...next, pick: null });
  };
  const way = (value: "budget" | "pick") => (
    <Select label="Limit" value={value} options={WAYS} onChange={choose} />
  );
  const picking = (costs.length === 0 || Boolean(plan.pick)) && (
    <Sentence>
      {setAside.length > 0 ? way("pick") : "Pick at most"}{" "}
      <NumberInput
        label="Projects to pick"
        value={plan.pick ?? null}
        onChange={(pick) => onPlan({ ...plan, pick })}
      />{" "}
      projects.
      {costs.length + setAside.length === 0 && <Hint>For a budget, make a column the cost.</Hint>}
    </Sentence>
  );
  return (
    <>
      {costs.map((column, position) => (
        <BudgetSentence key={column.letter} {...review} column={column}>
          {position === 0 ? way("budget") : undefined}
        </BudgetSentence>
      ))}
      {costs[0] && <PotSentences {...review} unit={costs[0].unit} />}
      {picking}
    </>
  );
}

function PotSentences({ preview, plan, onPlan, unit }: Review & Pick<ColumnView, "unit">) {
  const pots = preview.columns.filter(({ letter }) => plan.columns?.[letter]?.pot);
  return (
    <>
      {pots.map(({ letter, label }) => (
        <Sentence key={letter}>
          Of that, “{label}” has{" "}
          <NumberInput
            label={`Budget of the pot ${label}`}
            unit={unit}
            style={{ minWidth: "5em" }}
            value={plan.columns?.[letter]?.budget ?? null}
            onChange={(budget) => onPlan(withColumn(plan, letter, { budget }))}
          />
        </Sentence>
      ))}
      {pots.length > 0 && <Hint>What the pots leave of the budget is open to any project.</Hint>}
    </>
  );
}

interface BudgetProps extends Review {
  column: ColumnView;
  children?: ReactNode;
}

export function BudgetSentence({ column, plan, onPlan, children = "Spend at most" }: BudgetProps) {
  const { letter, label, total, budget } = column;
  const chosen = plan.columns?.[letter];
  const unit = chosen?.unit ?? column.unit;
  // Costs with no unit take the currency that is typed with their budget.
  const sign = useRef<string>(undefined);
  const kind = chosen?.budget_percent === undefined ? "budget" : "budget_percent";
  const typed = chosen?.[kind] === undefined ? budget : chosen[kind];
  const set = (field: typeof kind, value: number | null) => {
    const cleared = { budget: undefined, budget_percent: undefined };
    const signed = !unit && sign.current ? { unit: sign.current } : {};
    onPlan(withColumn(plan, letter, { ...cleared, ...signed, [field]: value }));
  };
  return (
    <div>
      <Sentence>
        {children}{" "}
        <NumberInput
          label={`Budget for ${label}`}
          unit={kind === "budget" ? unit : "%"}
          placeholder={kind === "budget" ? "budget" : "share"}
          style={{ minWidth: "5em" }}
          value={typed ?? null}
          onInput={({ currentTarget }) => {
            sign.current = /\p{Sc}/u.exec(currentTarget.value)?.[0];
          }}
          onChange={(value) => set(kind, value)}
        />{" "}
        <Select
          label={`How the budget for ${label} is given`}
          value={kind}
          options={[
            { value: "budget", label: unit ? `in ${unit}` : "in all" },
            { value: "budget_percent", label: "% of the sum" },
          ]}
          onChange={(field) => set(field, typed != null && typed <= 100 ? typed : null)}
        />
      </Sentence>
      <Sentence>
        Costs are in{" "}
        <TextInput
          label={`Unit of ${label}`}
          placeholder="no unit"
          size={7}
          value={unit ?? ""}
          onChange={(next) => onPlan(withColumn(plan, letter, { unit: next }))}
        />
      </Sentence>
      {total != null && (
        <Hint>
          “{label}” sums to {formatAmount(total, unit)}.
          {budget != null &&
            total > 0 &&
            ` The budget, ${formatAmount(budget, unit)}, covers ${formatPercent(budget / total)}.`}
        </Hint>
      )}
    </div>
  );
}
