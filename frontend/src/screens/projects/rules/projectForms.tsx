/** The rules about one project. */

import { labeller, optionsOf } from "@/model/labels";
import { formatList } from "@/ui/format";
import { Field, Select, Sentence, TextInput } from "@/ui/inputs";
import { Notice } from "@/ui/Notice";
import { ProjectSelect } from "@/ui/ProjectSelect";
import { tooLateFor } from "../periods/periods";
import type { Sheet } from "../sheet/sheet";
import { ProjectPicker } from "./ProjectPicker";
import type { RuleForm, SentenceProps } from "./ruleForm";

const NO_PROJECTS = "Enter the projects first.";

interface ForceFields {
  project: string;
  /** Blank for any. */
  option: string;
  reason: string;
}

export const forceForm: RuleForm<"include" | "exclude", ForceFields> = {
  fieldsOf: (sheet, rule) => ({
    project: projectOf(sheet, rule),
    option: rule?.option ?? "",
    reason: rule?.reason ?? "",
  }),
  ruleOf(kind, { project, option, reason }, sheet) {
    if (!project) return NO_PROJECTS;
    const known = optionsIn(sheet, project).some(({ id }) => id === option);
    return { kind, project, ...(known && { option }), reason: reason.trim() || null };
  },
  Sentence: (props) => (
    <>
      <Sentence>
        <SubjectSelect {...props} change={({ project }) => props.change({ project, option: "" })} />{" "}
        {props.kind === "include" ? "must be funded" : "must not be funded"}
        <OptionSelect {...props} />.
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

function optionsIn(sheet: Sheet, project: string) {
  return sheet.projects.find(({ id }) => id === project)?.options ?? [];
}

function OptionSelect({ sheet, fields, change }: SentenceProps<string, ForceFields>) {
  const options = optionsOf(optionsIn(sheet, fields.project));
  if (options.length === 0) return null;
  return (
    <>
      {" as "}
      <Select
        label="Option"
        value={fields.option}
        options={[{ value: "", label: "any option" }, ...options]}
        onChange={(option) => change({ option })}
      />
    </>
  );
}

interface RequiresFields {
  project: string;
  needs: string[];
  finished: boolean;
}

export const requiresForm: RuleForm<"requires", RequiresFields> = {
  fieldsOf: (sheet, rule) => ({
    project: projectOf(sheet, rule),
    needs: rule?.needs ?? [],
    finished: Boolean(rule?.finished && sheet.periods?.length),
  }),
  ruleOf(kind, { project, needs, finished }) {
    const others = needs.filter((id) => id !== project);
    if (!project) return NO_PROJECTS;
    if (others.length === 0) return "Choose what it needs.";
    return { kind, project, needs: others, ...(finished && { finished }) };
  },
  Sentence: RequiresSentence,
};

function RequiresSentence(props: SentenceProps<"requires", RequiresFields>) {
  const { sheet, fields, change } = props;
  const needs = fields.needs.filter((id) => id !== fields.project);
  const late = fields.finished ? tooLateFor(fields.project, needs, sheet) : [];
  const nameOf = labeller(sheet.projects);
  return (
    <>
      <Sentence>
        <SubjectSelect {...props} />{" "}
        {sheet.periods?.length ? (
          <Select
            label="How it needs them"
            value={fields.finished ? "after" : "with"}
            options={[
              { value: "with", label: "only together with" },
              { value: "after", label: "starts after" },
            ]}
            onChange={(how) => change({ finished: how === "after" })}
          />
        ) : (
          "only together with"
        )}{" "}
        <ProjectPicker
          projects={sheet.projects.filter(({ id }) => id !== fields.project)}
          value={fields.needs}
          onChange={(needs) => change({ needs })}
        />
        {fields.finished && (needs.length > 1 ? " have\u00a0finished" : " has\u00a0finished")}
      </Sentence>
      {late.length > 0 && (
        <Notice tone="warning">
          {formatList(late)} cannot finish before the latest start of {nameOf(fields.project)},
          which could then never be funded. Allow it a later start in the grid.
        </Notice>
      )}
    </>
  );
}

function projectOf(sheet: Sheet, rule?: { project: string }): string {
  return rule?.project ?? sheet.projects[0]?.id ?? "";
}

function SubjectSelect({ sheet, fields, change }: SentenceProps<string, { project: string }>) {
  return (
    <ProjectSelect
      projects={sheet.projects}
      label="Project"
      value={fields.project}
      options={optionsOf(sheet.projects)}
      onChange={(project) => change({ project })}
    />
  );
}
