import { type ComponentType, useEffect, useRef, useState } from "react";
import type { Model, Phase } from "@/api/types";
import { labelOf } from "@/model/labels";
import { emphasisedTags, isObjective, membersOf, treeRows } from "@/model/objectives";
import { useOpenSession } from "@/shell/openSession";
import { Card } from "@/ui/Card";
import { formatList } from "@/ui/format";
import { type Option, Select, Sentence } from "@/ui/inputs";
import { Hint } from "@/ui/layout";
import styles from "./compose.module.css";
import { ComposingContext } from "./context";
import { OfficialForm } from "./official/OfficialForm";
import { CentroidForm, RankForm } from "./rankForms";
import { PointEstimatesForm, ScoreForm } from "./scoreForms";
import { useKeptState } from "./useKeptState";
import { FloorForm, MostForm, RangeForm, RatioForm } from "./weightForms";
import { BudgetForm, ForceForm } from "./whatIfForms";

interface Kind {
  group: string;
  label: string;
  Form: ComponentType;
  /** It is about the top of the tree, or the members of one objective. */
  scoped?: boolean;
  /** The label where those are all objectives. */
  forObjectives?: string;
}

const KINDS = {
  rank: {
    group: "Weights",
    label: "Rank the criteria",
    forObjectives: "Rank the objectives",
    Form: RankForm,
    scoped: true,
  },
  most: { group: "Weights", label: "One matters most", Form: MostForm, scoped: true },
  ratio: {
    group: "Weights",
    label: "Compare two criteria",
    forObjectives: "Compare two objectives",
    Form: RatioForm,
    scoped: true,
  },
  range: { group: "Weights", label: "Bound one weight", Form: RangeForm, scoped: true },
  floor: { group: "Weights", label: "A floor for all", Form: FloorForm },
  centroid: { group: "Weights", label: "Close to a ranking", Form: CentroidForm, scoped: true },
  official: { group: "Weights", label: "Official weights", Form: OfficialForm },
  score: { group: "Scores", label: "Narrow a score", Form: ScoreForm },
  points: { group: "Scores", label: "Use point estimates", Form: PointEstimatesForm },
  budget: { group: "What if", label: "Change the budget", Form: BudgetForm },
  force: { group: "What if", label: "Force a project", Form: ForceForm },
} satisfies Record<string, Kind>;

export type KindName = keyof typeof KINDS;

/** The kind of statement that the composer shows. Each new topic starts a fresh form. */
export interface Topic {
  kind: KindName;
  project?: string;
  atOnce?: boolean;
}

interface ComposerProps {
  base: Phase;
  /** A topic chosen elsewhere on the screen. */
  request: Topic | null;
}

export function Composer({ base, request }: ComposerProps) {
  const session = useOpenSession().id;
  const [form, setForm] = useKeptState({ owner: session }, "form", {
    serial: 0,
    topic: request,
    begunOn: null as number | null,
  });
  const [handledRequest, setHandledRequest] = useState(request);
  const [scope, setScope] = useKeptState({ owner: session }, "scope", "");
  const holder = useRef<HTMLFieldSetElement>(null);
  const chooser = useRef<HTMLSelectElement>(null);
  const open = (topic: Topic | null) =>
    setForm(({ serial }) => ({
      serial: serial + 1,
      topic,
      begunOn: topic && base.number,
    }));

  if (request !== handledRequest) {
    setHandledRequest(request);
    open(request);
  }
  useEffect(() => {
    // After a frame, since a dialog holds the focus until it has closed.
    const reveal = () => holder.current?.querySelector<HTMLElement>("input, button")?.focus();
    if (request && !request.atOnce) setTimeout(() => requestAnimationFrame(reveal));
  }, [request]);

  const offered = kindsFor(base.model);
  const wanted = form.topic?.kind ?? (base.statements.length > 0 ? "ratio" : "rank");
  const kind = offered.includes(wanted) ? wanted : "score";
  const { Form, scoped }: Kind = KINDS[kind];
  const scopes = scopesIn(base.model);
  const within = (scopes.find(({ value }) => value === scope) ?? scopes[0])?.value || null;
  const onObjectives = membersOf(base.model, within).every(isObjective);
  const labelFor = ({ label, forObjectives }: Kind) => (onObjectives && forObjectives) || label;
  const tags = formatList(emphasisedTags(base.model));
  const begin = () =>
    setForm((old) => (old.begunOn ? old : { ...old, topic: { kind }, begunOn: base.number }));
  const composing = {
    base,
    begunOn: form.begunOn,
    fields: { owner: `${session} fields`, serial: form.serial },
    project: form.topic?.project,
    within,
    atOnce: form.topic?.atOnce,
    onSent: () => {
      // The score form stays open, since scores are narrowed one after another. Others are reset.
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
          options={offered.map((value) => ({
            value,
            group: KINDS[value].group,
            label: labelFor(KINDS[value]),
          }))}
          onChange={(next) => open({ kind: next })}
        />
      }
    >
      {scoped && (scopes.length > 1 || within) && (
        <Sentence>
          Weigh{" "}
          <Select
            label="Part of the tree"
            value={within ?? ""}
            options={scopes}
            onChange={setScope}
          />
        </Sentence>
      )}
      {tags && (scoped || kind === "floor") && (
        <Hint>
          Weights differ by {tags}. A statement is about their average, and moves them together.
        </Hint>
      )}
      <fieldset
        ref={holder}
        aria-label={labelFor(KINDS[kind])}
        onFocus={begin}
        onPointerDown={begin}
      >
        <ComposingContext value={composing}>
          <Form key={`${form.serial} ${scoped && within}`} />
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

/** The sets of siblings that have an order to settle. The top of the tree has the value "". */
function scopesIn(model: Model): Option[] {
  const inner = treeRows(model)
    .filter(({ part }) => isObjective(part))
    .map(({ part }) => ({ value: part.id, label: `inside ${labelOf(part)}` }));
  return [{ value: "", label: "at the top level" }, ...inner].filter(
    ({ value }) => membersOf(model, value).length > 1,
  );
}
