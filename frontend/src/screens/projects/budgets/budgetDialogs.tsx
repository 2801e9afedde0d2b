import { useState } from "react";
import type { Resource } from "@/api/types";
import { FIT_WORDS, type Fit, fitOf } from "@/model/costs";
import { labelOf } from "@/model/labels";
import { FormDialog } from "@/ui/FormDialog";
import { Field, NameField, NumberInput, Select, Sentence, TextInput } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { useSheetAsOpened } from "../draft/useDraft";
import styles from "../projects.module.css";
import { isPick } from "../rules/rules";
import { putResource, putRule } from "../sheet/edits";
import { idFor, nameClash } from "../sheet/sheet";
import { describeBudget, hasRanges } from "./BudgetsCard";

const FITS = (["high", "middle", "low"] as const).map((value) => ({
  value,
  label: FIT_WORDS[value],
}));

const FIT_RISKS: Record<Fit, string> = {
  high: "The budget holds even if every project overruns.",
  middle: "The budget holds if overruns and savings cancel out.",
  low: "The budget holds only if every project comes in at its cheapest.",
};

export function BudgetDialog(props: { resource?: Resource; onClose: () => void }) {
  const { resource: old, onClose } = props;
  const { sheet, finish } = useSheetAsOpened(onClose);
  const firstName = sheet.resources.length === 0 ? "Cost" : "";
  const [name, setName] = useState(old ? labelOf(old) : firstName);
  const [unit, setUnit] = useState(old?.unit ?? "");
  const [budget, setBudget] = useState(old?.budget ?? null);
  const [fit, setFit] = useState(old?.fit);
  const [tried, setTried] = useState(false);

  const resource = {
    id: old?.id ?? idFor(name, sheet.resources),
    name: old && name === labelOf(old) ? old.name : name.trim(),
    unit: unit.trim() || null,
    budget: budget ?? Number.NaN,
    fit,
  };
  const sound = resource.budget >= 0;
  const flaw = sound
    ? nameClash(resource, sheet.resources, "budget")
    : `Give the budget as a number, 0 or more.${resource.unit ? "" : " A currency goes under Unit."}`;
  return (
    <FormDialog
      title={old ? `Budget: ${labelOf(old)}` : "Add a budget"}
      description="It is a column in the grid, for what each project takes from it."
      verb="Save"
      error={tried ? flaw : null}
      onSubmit={() => (flaw ? setTried(true) : finish((each) => putResource(each, resource)))}
      onClose={onClose}
    >
      <div className={styles.pair}>
        <NameField placeholder="such as Staff time" value={name} onChange={setName} />
        <Field label="Unit">
          <TextInput placeholder="EUR, days…" maxLength={100} value={unit} onChange={setUnit} />
        </Field>
      </div>
      <Field label="Available in all" hint={sound && describeBudget(resource, sheet)}>
        <NumberInput unit={resource.unit} value={budget} onChange={setBudget} />
      </Field>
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
