import { X } from "lucide-react";
import { labeller } from "@/model/labels";
import { IconButton } from "@/ui/Button";
import { NumberInput, Sentence } from "@/ui/inputs";
import { Hint, Stack } from "@/ui/layout";
import styles from "../projects.module.css";
import { type BoundFields, Bounds, boundFieldsOf, limitsOf } from "./bounds";
import { ProjectPicker } from "./ProjectPicker";
import type { RuleForm, SentenceProps } from "./ruleForm";

interface Fields extends BoundFields {
  terms: [project: string, factor: number | null][];
}

export const linearForm: RuleForm<"linear", Fields> = {
  fieldsOf: (_, rule) => ({ ...boundFieldsOf(rule), terms: Object.entries(rule?.terms ?? {}) }),
  ruleOf(kind, fields, sheet) {
    if (fields.terms.length === 0) return "Choose the projects.";
    const [unread] = fields.terms.find(([, factor]) => !Number.isFinite(factor)) ?? [];
    if (unread) return `Give the number that ${labeller(sheet.projects)(unread)} counts for.`;
    const limits = limitsOf(fields);
    const terms = Object.fromEntries(fields.terms.map(([id, factor]) => [id, Number(factor)]));
    return typeof limits === "string" ? limits : { kind, terms, ...limits };
  },
  Sentence: LinearSentence,
};

/** "A counts 2 and B counts −1. The funded ones add up to at most 1." */
function LinearSentence({ sheet, fields, change }: SentenceProps<"linear", Fields>) {
  const { terms } = fields;
  const nameOf = labeller(sheet.projects);
  return (
    <Stack gap={1}>
      <div>
        {terms.map(([id, factor], place) => (
          <Sentence key={id}>
            {nameOf(id)} counts{" "}
            <NumberInput
              label={`Factor of ${nameOf(id)}`}
              value={factor}
              onChange={(typed) => change({ terms: terms.with(place, [id, typed]) })}
            />{" "}
            <IconButton
              small
              className={styles.chip}
              label={`Leave out ${nameOf(id)}`}
              onClick={() => change({ terms: terms.toSpliced(place, 1) })}
            >
              <X />
            </IconButton>
          </Sentence>
        ))}
        <Sentence>
          <ProjectPicker
            projects={sheet.projects.filter(({ id }) => !terms.some(([named]) => named === id))}
            value={[]}
            onChange={([id]) => id && change({ terms: [...terms, [id, 1]] })}
          />
        </Sentence>
      </div>
      <Sentence>
        The funded ones add up to <Bounds {...{ fields, change }} />
      </Sentence>
      <Hint>A project may count less than 0. It counts the same at any option or start.</Hint>
    </Stack>
  );
}
