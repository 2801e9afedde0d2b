import { type ComponentType, useEffect, useRef, useState } from "react";
import type { Model, Phase } from "@/api/types";
import { Card } from "@/ui/Card";
import { Select } from "@/ui/inputs";
import styles from "./compose.module.css";
import { ComposingContext } from "./context";
import { CentroidForm, RankForm } from "./rankForms";
import { PointEstimatesForm, ScoreForm } from "./scoreForms";
import { FloorForm, MostForm, RangeForm, RatioForm } from "./weightForms";
import { BudgetForm, ForceForm } from "./whatIfForms";

interface Kind {
  group: string;
  label: string;
  Form: ComponentType;
}

const KINDS = {
  rank: { group: "Weights", label: "Rank the criteria", Form: RankForm },
  most: { group: "Weights", label: "One matters most", Form: MostForm },
  ratio: { group: "Weights", label: "Compare two criteria", Form: RatioForm },
  range: { group: "Weights", label: "Bound one weight", Form: RangeForm },
  floor: { group: "Weights", label: "A floor for all", Form: FloorForm },
  centroid: { group: "Weights", label: "Close to a ranking", Form: CentroidForm },
  score: { group: "Scores", label: "Narrow a score", Form: ScoreForm },
  points: { group: "Scores", label: "Use point estimates", Form: PointEstimatesForm },
  budget: { group: "What if", label: "Change the budget", Form: BudgetForm },
  force: { group: "What if", label: "Force a project", Form: ForceForm },
} satisfies Record<string, Kind>;

export type KindName = keyof typeof KINDS;

/** What the composer is open on. Each new one starts a fresh form. */
export interface Topic {
  kind: KindName;
  project?: string;
}

interface ComposerProps {
  base: Phase;
  /** A topic chosen elsewhere on the screen. */
  request: Topic | null;
}

export function Composer({ base, request }: ComposerProps) {
  const [form, setForm] = useState({ serial: 0, topic: request, begunOn: null as number | null });
  const [answered, setAnswered] = useState(request);
  const holder = useRef<HTMLFieldSetElement>(null);
  const chooser = useRef<HTMLSelectElement>(null);
  const open = (topic: Topic | null) =>
    setForm(({ serial }) => ({ serial: serial + 1, topic, begunOn: topic && base.number }));

  if (request !== answered) {
    setAnswered(request);
    open(request);
  }
  useEffect(() => {
    // After a frame, since a dialog holds the focus until it has closed.
    const reveal = () => holder.current?.querySelector<HTMLElement>("input, button")?.focus();
    if (request) setTimeout(() => requestAnimationFrame(reveal));
  }, [request]);

  const offered = kindsFor(base.model);
  const wanted = form.topic?.kind ?? (base.statements.length > 0 ? "ratio" : "rank");
  const kind = offered.includes(wanted) ? wanted : "score";
  const { Form } = KINDS[kind];
  const begin = () =>
    setForm((old) => (old.begunOn ? old : { ...old, topic: { kind }, begunOn: base.number }));
  const composing = {
    base,
    begunOn: form.begunOn,
    project: form.topic?.project,
    onSent: () => {
      // Scores are narrowed one after another. Any other form has had its say.
      setForm(({ serial }) => ({
        serial: serial + 1,
        topic: kind === "score" ? { kind } : null,
        begunOn: null,
      }));
      chooser.current?.focus({ preventScroll: true });
    },
  };

  return (
    <Card
      title="Add a statement"
      actions={
        <Select
          ref={chooser}
          label="Kind of statement"
          className={styles.kind}
          value={kind}
          options={offered.map((value) => ({ value, ...KINDS[value] }))}
          onChange={(next) => open({ kind: next })}
        />
      }
    >
      <fieldset ref={holder} aria-label={KINDS[kind].label} onFocus={begin} onPointerDown={begin}>
        <ComposingContext value={composing}>
          <Form key={form.serial} />
        </ComposingContext>
      </fieldset>
    </Card>
  );
}

function kindsFor(model: Model): KindName[] {
  return (Object.keys(KINDS) as KindName[]).filter((kind) => {
    if (KINDS[kind].group === "Weights") return model.criteria.length > 1;
    return kind !== "budget" || (model.resources ?? []).length > 0;
  });
}
