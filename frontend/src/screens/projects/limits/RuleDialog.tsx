import { useState } from "react";
import type { Rule } from "@/api/types";
import { optionsOf } from "@/model/labels";
import { FormDialog } from "@/ui/FormDialog";
import { Field, Select, Sentence, TextInput } from "@/ui/inputs";
import { same } from "../draft/merge";
import { useSheetAsOpened } from "../draft/useDraft";
import { putRule } from "../sheet/edits";
import { GroupSentence } from "./GroupSentence";
import { ProjectPicker } from "./ProjectPicker";
import { isEditable, type RuleForm, ruleFormOf, ruleOf } from "./ruleForm";
import { RULE_KINDS } from "./rules";
import { SynergySentence } from "./SynergySentence";

export function RuleDialog({ rule: old, onClose }: { rule?: Rule; onClose: () => void }) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  const [form, setForm] = useState(() =>
    ruleFormOf(sheet, old && isEditable(old) ? old : undefined),
  );
  const [tried, setTried] = useState(false);
  const change = (changed: Partial<RuleForm>) => setForm({ ...form, ...changed });
  const rule = ruleOf(form);
  const { kind } = form;

  function save() {
    if (typeof rule === "string") setTried(true);
    else if (same({ ...old, id: null }, rule)) onClose();
    else finish((each) => putRule(each, rule, old));
  }

  const project = (
    <Select
      label="Project"
      value={form.project}
      options={optionsOf(sheet.projects)}
      onChange={(project) => change({ project })}
    />
  );
  return (
    <FormDialog
      title={old ? "Change the rule" : "Add a rule"}
      description={
        kind === "synergy"
          ? "It counts in every portfolio that holds them all."
          : "Every portfolio has to obey it."
      }
      verb="Save"
      error={tried && typeof rule === "string" ? rule : null}
      onSubmit={save}
      onClose={onClose}
    >
      <Field label="Kind of rule">
        <Select
          value={kind}
          options={RULE_KINDS.filter(
            ({ value }) => value !== "spend" || sheet.resources.length > 0,
          )}
          onChange={(kind) => change({ kind })}
        />
      </Field>
      {(kind === "count" || kind === "spend") && <GroupSentence {...{ sheet, form, change }} />}
      {kind === "synergy" && <SynergySentence {...{ sheet, form, change }} />}
      {kind === "requires" && (
        <Sentence>
          {project} only together with{" "}
          <ProjectPicker
            projects={sheet.projects.filter(({ id }) => id !== form.project)}
            value={form.listed}
            onChange={(listed) => change({ listed })}
          />
        </Sentence>
      )}
      {(kind === "include" || kind === "exclude") && (
        <>
          <Sentence>
            {project} {kind === "include" ? "must be funded" : "must not be funded"}.
          </Sentence>
          <Field label="Reason, for the record">
            <TextInput
              required
              maxLength={1000}
              value={form.reason}
              onChange={(reason) => change({ reason })}
            />
          </Field>
        </>
      )}
    </FormDialog>
  );
}
