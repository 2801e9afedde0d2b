import { useState } from "react";
import type { Criterion } from "@/api/types";
import { ScaleEditor } from "@/features/scales/ScaleEditor";
import { spanOf } from "@/features/scales/scale";
import { labelOf } from "@/model/labels";
import { weighedIn } from "@/model/objectives";
import { FormDialog } from "@/ui/FormDialog";
import { Field, NameField, NumberInput, Select, Sentence, TextInput } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { useSheetAsOpened } from "../draft/useDraft";
import styles from "../projects.module.css";
import { endsOf } from "../sheet/columns";
import { putCriterion } from "../sheet/edits";
import { idFor, type Sheet } from "../sheet/sheet";
import { CurveEditor } from "./CurveEditor";
import {
  type CriterionForm,
  criterionNameClash,
  criterionOf,
  formFlaw,
  formOf,
  levelReplacements,
} from "./form";
import { LevelsEditor } from "./LevelsEditor";

export function CriterionDialog(props: { criterion?: Criterion; onClose: () => void }) {
  const { criterion: old, onClose } = props;
  const { sheet, finish } = useSheetAsOpened(onClose);
  const [form, setForm] = useState(() => formOf(old));
  const [tried, setTried] = useState(false);
  const change = (changed: Partial<CriterionForm>) => setForm({ ...form, ...changed });

  const criterion = criterionOf(form, old?.id ?? idFor(form.name, weighedIn(sheet)), old);
  const edit = (each: Sheet) => putCriterion(each, criterion, levelReplacements(form, old));
  const span = spanOf(edit(sheet).projects.flatMap((project) => endsOf(project, criterion)));
  const flaw = criterionNameClash(criterion, sheet) ?? formFlaw(form);
  const rescaled = old && (old.worst !== criterion.worst || old.best !== criterion.best);
  const unit = form.unit.trim();

  return (
    <FormDialog
      wide
      title={old ? `Criterion: ${labelOf(old)}` : "Add a criterion"}
      verb="Save"
      error={tried ? flaw : null}
      onSubmit={() => (flaw ? setTried(true) : finish(edit))}
      onClose={onClose}
    >
      <div className={styles.triple}>
        <NameField
          placeholder="such as People reached"
          value={form.name}
          onChange={(name) => change({ name })}
        />
        <Field label="Unit">
          <TextInput
            placeholder="if it has one"
            maxLength={100}
            value={form.unit}
            onChange={(unit) => change({ unit })}
          />
        </Field>
        <Field label="Description">
          <TextInput
            placeholder="what it measures, for the room"
            maxLength={20_000}
            value={form.description}
            onChange={(description) => change({ description })}
          />
        </Field>
      </div>
      <ScaleEditor value={form.scale} onChange={(scale) => change({ scale })} {...{ span, unit }} />
      {rescaled && sheet.weights.length > 0 && (
        <Notice tone="warning" title="The weights were stated for the old ends">
          A weight is the worth of moving from the worst end to the best. Check with the group that
          its statements still hold.
        </Notice>
      )}
      <div className={styles.halves}>
        <section className={styles.section}>
          <h3>Tolerance</h3>
          <Sentence>
            A single number is{" "}
            <Select
              label="Kind of tolerance"
              value={form.tolerance}
              options={[
                { value: "none", label: "exact" },
                { value: "percent", label: "± a share" },
                { value: "absolute", label: "± an amount" },
              ]}
              onChange={(tolerance) => change({ tolerance })}
            />
            {form.tolerance !== "none" && (
              <>
                {" "}
                of{" "}
                <NumberInput
                  label="Tolerance"
                  unit={form.tolerance === "percent" ? "%" : unit}
                  value={form.margin}
                  onChange={(margin) => change({ margin })}
                />{" "}
                {form.tolerance === "percent" ? "%" : unit}
              </>
            )}
          </Sentence>
          <Hint>
            It widens the whole column at once. The numbers themselves are kept, to narrow back to.
            Ranges and levels stay as typed.
          </Hint>
        </section>
        <LevelsEditor levels={form.levels} unit={unit} onChange={(levels) => change({ levels })} />
      </div>
      <CurveEditor {...{ form, criterion }} onChange={(bends) => change({ bends })} />
    </FormDialog>
  );
}
