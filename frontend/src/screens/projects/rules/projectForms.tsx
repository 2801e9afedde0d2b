/** The rules about one project. */

import { optionsOf } from "@/model/labels";
import { Field, Select, Sentence, TextInput } from "@/ui/inputs";
import type { Sheet } from "../sheet/sheet";
import { ProjectPicker } from "./ProjectPicker";
import type { RuleForm, SentenceProps } from "./ruleForm";

const NO_PROJECTS = "Enter the projects first.";

export const forceForm: RuleForm<"include" | "exclude", { project: string; reason: string }> = {
  fieldsOf: (sheet, rule) => ({ project: projectOf(sheet, rule), reason: rule?.reason ?? "" }),
  ruleOf: (kind, { project, reason }) =>
    project ? { kind, project, reason: reason.trim() || null } : NO_PROJECTS,
  Sentence: (props) => (
    <>
      <Sentence>
        <ProjectSelect {...props} />{" "}
        {props.kind === "include" ? "must be funded" : "must not be funded"}.
      </Sentence>
      <Field label="Reason, for the record">
        <TextInput
          required
          maxLength={1000}
          value={props.fields.reason}
          onChange={(reason) => props.change({ reason })}
        />
      </Field>
    </>
  ),
};

export const requiresForm: RuleForm<"requires", { project: string; needs: string[] }> = {
  fieldsOf: (sheet, rule) => ({ project: projectOf(sheet, rule), needs: rule?.needs ?? [] }),
  ruleOf(kind, { project, needs }) {
    const others = needs.filter((id) => id !== project);
    if (!project) return NO_PROJECTS;
    return others.length > 0 ? { kind, project, needs: others } : "Choose what it needs.";
  },
  Sentence: (props) => (
    <Sentence>
      <ProjectSelect {...props} /> only together with{" "}
      <ProjectPicker
        projects={props.sheet.projects.filter(({ id }) => id !== props.fields.project)}
        value={props.fields.needs}
        onChange={(needs) => props.change({ needs })}
      />
    </Sentence>
  ),
};

function projectOf(sheet: Sheet, rule?: { project: string }): string {
  return rule?.project ?? sheet.projects[0]?.id ?? "";
}

function ProjectSelect({ sheet, fields, change }: SentenceProps<string, { project: string }>) {
  return (
    <Select
      label="Project"
      value={fields.project}
      options={optionsOf(sheet.projects)}
      onChange={(project) => change({ project })}
    />
  );
}
