import { useState } from "react";
import type { Resource } from "@/api/types";
import { budgetOf, FIT_WORDS, type Fit, fitOf } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { Button } from "@/ui/Button";
import { FormDialog } from "@/ui/FormDialog";
import { formatAmount } from "@/ui/format";
import { Field, NameField, NumberInput, Select, Sentence, TextInput } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { Warnings } from "../Consequences";
import { useSheetAsOpened } from "../draft/useDraft";
import styles from "../projects.module.css";
import { isPick } from "../rules/rules";
import { putResource, putRule } from "../sheet/edits";
import { idFor, nameClash, storedName } from "../sheet/sheet";
import { describeBudget, hasRanges } from "./BudgetsCard";
import { PotsEditor } from "./PotsEditor";
import { blankRow, GENERAL, type PotRow, potRowsOf, potsOf, rowsFlaw } from "./potRows";
import { obstacleToPots, potNotices, withPots } from "./pots";

const FITS = (["high", "middle", "low"] as const).map((value) => ({
  value,
  label: FIT_WORDS[value],
}));

const FIT_RISKS: Record<Fit, string> = {
  high: "The budget holds even if every project overruns.",
  middle: "The budget holds if overruns and savings cancel out.",
  low: "The budget holds only if every project comes in at its cheapest.",
};

interface BudgetProps {
  resource?: Resource;
  /** Opens it with a pot for each period to fill in. */
  yearly?: boolean;
  onClose: () => void;
}

export function BudgetDialog({ resource: old, yearly, onClose }: BudgetProps) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  const firstName = sheet.resources.length === 0 ? "Cost" : "";
  const [name, setName] = useState(old ? labelOf(old) : firstName);
  const [unit, setUnit] = useState(old?.unit ?? "");
  const [budget, setBudget] = useState(old?.budget ?? null);
  const [fit, setFit] = useState(old?.fit);
  const [rows, setRows] = useState(() => {
    const known = potRowsOf(old?.pots ?? [], sheet.periods ?? []);
    if (yearly) return [...known, blankRow(known, { series: { by: "period", carried: false } })];
    return known.length > 0 ? known : null;
  });
  // The pots before "Back to one budget". Splitting again restores them if the total is the same.
  const [merged, setMerged] = useState<{ rows: PotRow[]; total: number | null } | null>(null);
  const [tried, setTried] = useState(false);

  const plain = {
    id: old?.id ?? idFor(name, sheet.resources),
    name: storedName(name, old),
    unit: unit.trim() || null,
    budget: budget ?? Number.NaN,
    fit,
  };
  const resource = rows ? withPots(plain, potsOf(rows, sheet, old?.pots)) : plain;
  const isValid = budgetOf(resource) >= 0;
  const obstacle = rows && obstacleToPots(resource, sheet);
  const notANumber = `Give the budget as a number, 0 or more.${resource.unit ? "" : " A currency goes under Unit."}`;
  const flaw =
    (rows ? rowsFlaw(rows, sheet) : !isValid && notANumber) ||
    nameClash(resource, sheet.resources, "budget");
  const earlierTotal =
    old && budgetOf(old) !== budgetOf(resource) && formatAmount(budgetOf(old), old.unit);

  function togglePots() {
    if (rows) {
      const total = isValid ? budgetOf(resource) : null;
      setBudget(total);
      setMerged({ rows, total });
      setRows(null);
    } else if (merged?.total === budget) setRows(merged.rows);
    else setRows([blankRow([], { name: GENERAL, amounts: new Map([["", budget]]) })]);
    setTried(false);
  }

  return (
    <FormDialog
      wide={rows !== null}
      title={old ? `Budget: ${labelOf(old)}` : "Add a budget"}
      description="It is a column in the grid, for what each project takes from it."
      verb="Save"
      error={obstacle ?? (tried ? flaw : null)}
      aside={
        <Button variant="quiet" onClick={togglePots}>
          {rows ? "Back to one budget" : "Split into pots"}
        </Button>
      }
      onSubmit={() =>
        obstacle || flaw ? setTried(true) : finish((each) => putResource(each, resource))
      }
      onClose={onClose}
    >
      <div className={styles.pair}>
        <NameField placeholder="such as Staff time" value={name} onChange={setName} />
        <Field label="Unit">
          <TextInput placeholder="EUR, days…" maxLength={100} value={unit} onChange={setUnit} />
        </Field>
      </div>
      {rows ? (
        <>
          <PotsEditor {...{ sheet, rows }} unit={resource.unit} onChange={setRows} />
          <Hint>
            {isValid && `In all ${describeBudget(resource, sheet)}. `}
            {earlierTotal && `It was ${earlierTotal}. `}A project may draw on several pots.
          </Hint>
          {!rowsFlaw(rows, sheet) && <Warnings lines={potNotices(resource, sheet)} />}
        </>
      ) : (
        <Field label="Available in all" hint={isValid && describeBudget(resource, sheet)}>
          <NumberInput unit={resource.unit} value={budget} onChange={setBudget} />
        </Field>
      )}
      {!rows && old?.pots?.length ? (
        <Warnings lines={["Its pots go. Any project may then draw on all of it, at any time."]} />
      ) : null}
      {(hasRanges(resource, sheet) || old?.fit) && (
        <Stack gap={1}>
          <Sentence>
            Where costs are ranges, a portfolio must fit at their{" "}
            <Select
              label="End that must fit"
              value={fitOf(resource)}
              options={FITS}
              onChange={setFit}
            />
          </Sentence>
          <Hint>{FIT_RISKS[fitOf(resource)]}</Hint>
        </Stack>
      )}
    </FormDialog>
  );
}

export function PickDialog({ onClose }: { onClose: () => void }) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  const old = sheet.rules.find(isPick);
  const [max, setMax] = useState(old?.max ?? null);
  const [error, setError] = useState<string | null>(null);

  function save() {
    if (!max || !Number.isInteger(max) || max < 1) setError("Give a whole number, 1 or more.");
    else if (max === old?.max) onClose();
    else finish((each) => putRule(each, { kind: "count", max }, old));
  }

  return (
    <FormDialog
      title="Pick a number of projects"
      description="For a shortlist, where projects have no costs or all cost about the same."
      verb="Save"
      error={error}
      onSubmit={save}
      onClose={onClose}
    >
      <Sentence>
        Pick at most <NumberInput label="How many" value={max} onChange={setMax} /> projects.
      </Sentence>
    </FormDialog>
  );
}
