import { useState } from "react";
import type { Model, Schemas } from "@/api/types";
import { budgetOf } from "@/model/costs";
import { hasPlans } from "@/model/plans";
import { useOpenSession } from "@/shell/openSession";
import { Button } from "@/ui/Button";
import { FormDialog } from "@/ui/FormDialog";
import { formatCount, formatList, formatNumber, formatRounded } from "@/ui/format";
import { Checkbox, Field, type Option, Select, Sentence, TextArea } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import styles from "./audit.module.css";
import { useListPreview, useRemoveList, useSaveList } from "./queries";
import {
  firstForm,
  likelyValue,
  needsNames,
  numericTags,
  rankingOptions,
  type SourceForm,
  sourceOf,
  type Tags,
  tagsOf,
  withLine,
} from "./sources";

const MOST_LINES = 5;

const KINDS: Option<SourceForm["kind"]>[] = [
  { value: "tag", label: "the projects with" },
  { value: "names", label: "these names" },
  { value: "ranking", label: "what fits, ranked by" },
];

interface LoadDialogProps {
  /** That of the current phase. */
  model: Model;
  stored: Schemas["SessionList"];
  onClose: () => void;
}

export function LoadDialog({ model, stored, onClose }: LoadDialogProps) {
  const session = useOpenSession().id;
  const tags = tagsOf(model.projects);
  // What is replaced is what was seen, even if another facilitator loads a list meanwhile.
  const [{ revision, project_list: earlier }] = useState(stored);
  const [form, setForm] = useState(() => firstForm(tags));
  const source = sourceOf(form);
  const { preview, error, fresh } = useListPreview(source);
  const [save, remove] = [useSaveList(session), useRemoveList(session)];
  const isLoadable =
    preview?.unmatched.length === 0 && Object.keys(preview.project_list.plan).length > 0;
  // While the preview lags behind the text, its line numbers may be of other lines.
  const correct = (line: number, words: string) =>
    fresh && setForm({ ...form, text: withLine(form.text, line, words) });
  const removal = earlier && (
    <Button
      variant="quiet"
      busy={remove.isPending}
      onClick={() => remove.mutateAsync(revision).then(onClose, () => undefined)}
    >
      Remove the list
    </Button>
  );
  return (
    <FormDialog
      wide
      title={earlier ? "Replace our list" : "Load our list"}
      description="The projects that you would fund, or did. Loading them changes no result."
      verb="Audit it"
      busy={save.isPending || !fresh || !isLoadable}
      error={(error ?? save.error ?? remove.error)?.message}
      aside={removal}
      onSubmit={() =>
        source && save.mutateAsync({ source, revision }).then(onClose, () => undefined)
      }
      onClose={onClose}
    >
      <SourceFields {...{ form, tags, model }} onChange={(part) => setForm({ ...form, ...part })} />
      <div className={styles.preview} aria-busy={!fresh} aria-live="polite">
        {preview && <Preview {...{ preview, model }} onCorrect={correct} />}
      </div>
    </FormDialog>
  );
}

interface SourceFieldsProps {
  form: SourceForm;
  tags: Tags;
  model: Model;
  onChange: (part: Partial<SourceForm>) => void;
}

function SourceFields({ form, tags, model, onChange }: SourceFieldsProps) {
  const plain = (values: Iterable<string>) => [...values].map((value) => ({ value, label: value }));
  const example = hasPlans(model)
    ? " An option or a start may follow: Name (Option) from 2028."
    : "";
  return (
    <>
      <Sentence>
        Our list is{" "}
        <Select
          label="Source of the list"
          value={form.kind}
          options={KINDS.filter(({ value }) => value !== "tag" || tags.size > 0)}
          onChange={(kind) => onChange({ kind })}
        />{" "}
        {form.kind === "tag" && (
          <>
            <Select
              label="Tag"
              value={form.tag}
              options={plain(tags.keys())}
              onChange={(tag) => onChange({ tag, value: likelyValue(tags.get(tag)) })}
            />{" "}
            <Select
              label="Value of the tag"
              value={form.value}
              options={plain(tags.get(form.tag) ?? [])}
              onChange={(value) => onChange({ value })}
            />
          </>
        )}
        {form.kind === "ranking" && (
          <Select
            label="Ranking"
            value={form.ranking}
            options={rankingOptions(tags)}
            onChange={(ranking) => onChange({ ranking })}
          />
        )}
      </Sentence>
      {needsNames(form) && (
        <Field
          label="Names or ids"
          hint={`One on each line, or rows from a spreadsheet.${example}`}
        >
          <TextArea rows={7} value={form.text} onChange={(text) => onChange({ text })} />
        </Field>
      )}
      {form.kind === "ranking" && (
        <Checkbox value={form.skip} onChange={(skip) => onChange({ skip })}>
          Go on past a project that does not fit
        </Checkbox>
      )}
      {form.kind === "ranking" && numericTags(tags).length === 0 && (
        <Hint>
          To rank by a column of your sheet, import it again and take that column as a tag.
        </Hint>
      )}
    </>
  );
}

interface PreviewProps {
  preview: Schemas["ListPreview"];
  model: Model;
  onCorrect: (line: number, words: string) => void;
}

function Preview({ preview, model, onCorrect }: PreviewProps) {
  const { project_list: list, costs, broken, unmatched, repeated } = preview;
  const spending = (model.resources ?? []).map((resource) => {
    const amounts = [costs[resource.id] ?? 0, budgetOf(resource)];
    return amounts.map((amount) => formatRounded(amount, resource.unit)).join(" of ");
  });
  return (
    <Stack gap={2}>
      <p>
        <strong>{formatCount(Object.keys(list.plan).length, "project")}</strong>
        {spending.length > 0 && `, for ${formatList(spending)}`}.
      </p>
      {repeated.length > 0 && (
        <Hint>
          A project counts once, though it is named again on{" "}
          {repeated.length > 1 ? "lines" : "line"} {formatList(repeated.map(String), MOST_LINES)}.
        </Hint>
      )}
      {broken.length > 0 && (
        <Hint>It does not fit, and can still be audited. {formatList(broken, 3)}.</Hint>
      )}
      {unmatched.length > 0 && (
        <Notice tone="warning" title={`Correct or delete ${formatCount(unmatched.length, "line")}`}>
          {unmatched.slice(0, MOST_LINES).map(({ line, text, cause, suggestion }) => (
            <p key={line}>
              Line {formatNumber(line)}, “{text}”, {cause}{" "}
              {suggestion && (
                <Button
                  variant="link"
                  aria-label={`Yes, use ${suggestion}`}
                  onClick={() => onCorrect(line, suggestion)}
                >
                  Yes, use it
                </Button>
              )}
            </p>
          ))}
        </Notice>
      )}
    </Stack>
  );
}
