import { type FormEvent, useMemo, useState } from "react";
import type { Resource, SolvedPhase } from "@/api/types";
import { budgetOf } from "@/model/costs";
import { optionsOf } from "@/model/labels";
import { Pending } from "@/shell/Pending";
import { useAdvice } from "@/shell/useAdvice";
import { Button } from "@/ui/Button";
import { Card } from "@/ui/Card";
import { NumberInput, Select, Sentence } from "@/ui/inputs";
import { Hint, Row } from "@/ui/layout";
import { NoMatch, ProjectFilter, useProjectFilter } from "@/ui/ProjectFilter";
import { useSearchSetting } from "@/ui/useSearchSetting";
import { useBranch } from "../actions";
import { HeatMap } from "./HeatMap";
import {
  budgetNames,
  budgetsIn,
  headlineOf,
  isUncertain,
  type Level,
  linesOf,
  type Span,
  spanAround,
} from "./levels";
import { SweepTable } from "./SweepTable";
import styles from "./sweep.module.css";

interface Sweep extends Span {
  resource: Resource;
}

/** Where the phase is an estimate, less would leave it too early to say at every budget. */
const SECONDS_FOR_A_BUDGET = { exact: 2, estimate: 10 };
const LONG_SWEEP_SECONDS = 600;
const VIEWS = [
  { value: "map", label: "Heat map" },
  { value: "table", label: "Table" },
];

/** `?sweep=FROM_TO_STEP_RESOURCE`, so that coming back from a what-if shows the same sweep. */
function sweepIn(setting: string | null, resources: Resource[]): Sweep | null {
  const [from, to, step, ...id] = setting?.split("_") ?? [];
  const resource = resources.find((each) => each.id === id.join("_"));
  return resource ? { resource, from: Number(from), to: Number(to), step: Number(step) } : null;
}

function around(resource: Resource): Sweep {
  return { resource, ...spanAround(budgetOf(resource)) };
}

export function SweepCard({ phase }: { phase: SolvedPhase }) {
  const resources = phase.model.resources ?? [];
  const [setting, setSetting] = useSearchSetting("sweep");
  const asked = sweepIn(setting, resources);
  const budgets = asked && budgetsIn(asked);
  const [long, setLong] = useState(false);
  const seconds = SECONDS_FOR_A_BUDGET[phase.result.exact ? "exact" : "estimate"];
  const request =
    asked && Array.isArray(budgets)
      ? {
          kind: "sweep" as const,
          resource: asked.resource.id,
          budgets,
          time_limit: long ? LONG_SWEEP_SECONDS : seconds * budgets.length,
        }
      : null;
  // It rests on the model alone, so a newer estimate of the phase is no reason to start again.
  const asking = useAdvice({ number: phase.number, result_revision: 0 }, request);
  const [first] = resources;
  if (!first) return null;

  function start({ from, to, step, resource }: Sweep) {
    setSetting([from, to, step, resource.id].join("_"));
    setLong(false);
    asking.again();
  }

  const levels = asking.answer;
  const estimate = levels?.some(isUncertain);
  return (
    <Card
      title="Budget sweep"
      note={`what to fund if the budget moves${estimate ? " · estimate" : ""}`}
    >
      <SweepForm resources={resources} initial={asked ?? around(first)} onStart={start} />
      {request && !levels && <Pending what="the sweep" asking={asking} />}
      {asked && levels && <Findings {...{ phase, levels }} resource={asked.resource} />}
      {estimate && !long && (
        <Row>
          <Button small onClick={() => setLong(true)}>
            Sweep for up to {LONG_SWEEP_SECONDS / 60} minutes
          </Button>
        </Row>
      )}
    </Card>
  );
}

interface FormProps {
  resources: Resource[];
  initial: Sweep;
  onStart: (sweep: Sweep) => void;
}

function SweepForm({ resources, initial, onStart }: FormProps) {
  const [sweep, setSweep] = useState(initial);
  const budgets = budgetsIn(sweep);
  const flawed = typeof budgets === "string";
  const amount = (label: string, field: keyof Span) => (
    <NumberInput
      label={label}
      unit={sweep.resource.unit}
      value={sweep[field]}
      onChange={(value) => setSweep({ ...sweep, [field]: value })}
    />
  );

  function send(event: FormEvent) {
    event.preventDefault();
    if (!flawed) onStart(sweep);
  }

  return (
    <form onSubmit={send}>
      <Sentence>
        Try{" "}
        {resources.length > 1 && (
          <Select
            label="Budget to vary"
            value={sweep.resource.id}
            options={optionsOf(resources)}
            onChange={(id) =>
              setSweep(around(resources.find((each) => each.id === id) ?? sweep.resource))
            }
          />
        )}{" "}
        budgets from {amount("Lowest budget", "from")} to {amount("Highest budget", "to")} in steps
        of {amount("Step", "step")} <span className={styles.unit}>{sweep.resource.unit}</span>{" "}
        <Button type="submit" busy={flawed}>
          Run the sweep
        </Button>
      </Sentence>
      {(sweep.resource.pots?.length ?? 0) > 1 && (
        <Hint>Each budget is the sum of the pots, which all change in proportion.</Hint>
      )}
      {flawed && <Hint role="status">{budgets}</Hint>}
    </form>
  );
}

function Findings({
  phase,
  levels,
  resource,
}: {
  phase: SolvedPhase;
  levels: Level[];
  resource: Resource;
}) {
  const [view, setView] = useState("map");
  const filter = useProjectFilter(phase.model.projects);
  const branch = useBranch(phase.number);
  const all = useMemo(() => linesOf(phase.model, levels), [phase.model, levels]);
  const lines = all.filter(({ id }) => filter.keeps(id));
  const names = budgetNames(levels, resource);
  // The present budget would make a what-if with no change.
  const pickerOf = ({ budget, result }: Level) =>
    branch && result && budget !== budgetOf(resource)
      ? () => branch({ kind: "set_budget", resource: resource.id, budget })
      : undefined;
  const shown = { levels, names, lines, pickerOf };
  const blanks = [
    levels.findLastIndex((level) => level.conflict),
    levels.findLastIndex((level) => level.limit),
  ].filter((place) => place >= 0);
  return (
    <>
      <Row spread className={styles.headline}>
        <p>{headlineOf(all, levels, resource)}</p>
        <Row>
          <ProjectFilter filter={filter} count={all.length} within="the sweep" />
          <Select label="Show the sweep as" value={view} options={VIEWS} onChange={setView} />
        </Row>
      </Row>
      {levels.some(({ result }) => result) &&
        (view === "map" ? (
          <HeatMap {...shown} present={budgetOf(resource)} folded={!filter.active} />
        ) : (
          <SweepTable {...shown} />
        ))}
      {lines.length === 0 && <NoMatch filter={filter} />}
      {blanks.map((place) => (
        <Hint key={place}>
          At {names[place]}: {levels[place]?.conflict ?? levels[place]?.limit}
        </Hint>
      ))}
      {levels.some(({ result }) => result && !result.exact) && (
        <Hint>
          A budget marked ≈ rests on an estimate: not every portfolio could be listed in time.
        </Hint>
      )}
    </>
  );
}
