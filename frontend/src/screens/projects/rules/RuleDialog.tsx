import { useState } from "react";
import type { Rule } from "@/api/types";
import { meaningOf } from "@/model/entries";
import { FormDialog } from "@/ui/FormDialog";
import { Field, Select } from "@/ui/inputs";
import { same } from "../draft/merge";
import { useSheetAsOpened } from "../draft/useDraft";
import { putRule } from "../sheet/edits";
import { type EditableRule, isEditable, RULE_KINDS } from "./kinds";

export function RuleDialog({ rule: old, onClose }: { rule?: Rule; onClose: () => void }) {
  const { sheet, finish } = useSheetAsOpened(onClose);
  const [kind, setKind] = useState(old && isEditable(old) ? old.kind : "count");
  const { form } = RULE_KINDS[kind];
  const [fields, setFields] = useState(() => form.fieldsOf(sheet, old));
  const [tried, setTried] = useState(false);

  const exists = (rule: Rule) =>
    sheet.rules.some((each) => !same(each, old) && meaningOf(each) === meaningOf(rule));
  const stated = form.ruleOf(kind, fields, sheet);
  const rule = typeof stated !== "string" && exists(stated) ? "That rule already exists." : stated;
  const offered = (Object.keys(RULE_KINDS) as EditableRule["kind"][])
    .filter((each) => each !== "spend" || sheet.resources.length > 0)
    .map((value) => ({ value, label: RULE_KINDS[value].label }));

  function choose(next: EditableRule["kind"]) {
    const nextForm = RULE_KINDS[next].form;
    if (nextForm !== form) setFields(nextForm.fieldsOf(sheet));
    setKind(next);
  }

  function save() {
    if (typeof rule === "string") setTried(true);
    else if (same({ ...old, id: null }, rule)) onClose();
    else finish((each) => putRule(each, rule, old));
  }

  return (
    <FormDialog
      title={old ? "Change the rule" : "Add a rule"}
      description={form.description ?? "Every portfolio has to obey it."}
      verb="Save"
      error={tried && typeof rule === "string" ? rule : null}
      onSubmit={save}
      onClose={onClose}
    >
      <Field label="Kind of rule">
        <Select value={kind} options={offered} onChange={choose} />
      </Field>
      <form.Sentence
        {...{ kind, sheet, fields }}
        change={(changed) => setFields({ ...fields, ...changed })}
      />
    </FormDialog>
  );
}
