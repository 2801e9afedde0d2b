import type { Unit } from "@/ui/format";
import { NumberInput, Select } from "@/ui/inputs";

/** "at least 2", or "between 2 and 5", within a rule's sentence. */

const BOUNDS = (["at least", "at most", "between", "exactly"] as const).map((value) => ({
  value,
  label: value,
}));

export interface BoundFields {
  bound: (typeof BOUNDS)[number]["value"];
  amount: number | null;
  upTo: number | null;
}

interface Limits {
  min: number | null;
  max: number | null;
}

export function boundFieldsOf({ min = null, max = null }: Partial<Limits> = {}): BoundFields {
  return { bound: boundOf(min, max), amount: min ?? max, upTo: max };
}

function boundOf(min: number | null, max: number | null): BoundFields["bound"] {
  if (max === null) return "at least";
  if (min === null) return "at most";
  return min === max ? "exactly" : "between";
}

/** Or else a sentence on what they still need. */
export function limitsOf({ bound, amount, upTo }: BoundFields): Limits | string {
  const upper = bound === "between" ? upTo : amount;
  if (amount === null || upper === null || Number.isNaN(amount + upper)) return "Give the number.";
  if (amount > upper) return "Write the lower number first.";
  return { min: bound === "at most" ? null : amount, max: bound === "at least" ? null : upper };
}

interface BoundsProps {
  fields: BoundFields;
  unit?: Unit;
  change: (changed: Partial<BoundFields>) => void;
}

export function Bounds({ fields, unit, change }: BoundsProps) {
  return (
    <>
      <Select
        label="Bound"
        value={fields.bound}
        options={BOUNDS}
        onChange={(bound) => change({ bound })}
      />{" "}
      <NumberInput
        label="Number"
        unit={unit}
        value={fields.amount}
        onChange={(amount) => change({ amount })}
      />{" "}
      {fields.bound === "between" && (
        <>
          and{" "}
          <NumberInput
            label="Up to"
            unit={unit}
            value={fields.upTo}
            onChange={(upTo) => change({ upTo })}
          />{" "}
        </>
      )}
    </>
  );
}
