import { Fragment } from "react";
import type { Model, Schemas, SolvedPhase } from "@/api/types";
import { describeEntry, hasPlans, labelWith, type PlanEntries } from "@/model/plans";
import { Button } from "@/ui/Button";
import { Dialog } from "@/ui/Dialog";
import { Disclosure } from "@/ui/Disclosure";
import { formatCount, formatList, formatRange, formatRounded } from "@/ui/format";
import { Hint, Stack } from "@/ui/layout";
import { Notice } from "@/ui/Notice";
import { ProjectTable } from "@/ui/ProjectTable";
import { StatusBadge } from "@/ui/StatusBadge";
import { type Column, Table } from "@/ui/Table";
import styles from "./audit.module.css";
import { Justifying } from "./Justifying";
import type { Audit } from "./queries";
import { Standings } from "./Standings";

type Overturned = Schemas["Overturned"];

/** A longer table of swaps scrolls by itself, so that the weights below it stay within reach. */
const SCROLLS_ABOVE = 12;

interface AuditDialogProps {
  phase: SolvedPhase;
  list: Schemas["ProjectList"];
  audit: Audit;
  onSelect: (project: string) => void;
  onClose: () => void;
}

export function AuditDialog({ phase, list, audit, onSelect, onClose }: AuditDialogProps) {
  const { model } = phase;
  const held = new Set(audit.projects);
  const missing = Object.keys(list.plan).filter((id) => !held.has(id));
  return (
    <Dialog
      wide
      title="The audit of our list"
      description={`${list.origin}: ${formatCount(held.size, "project")}, against phase ${phase.number}.`}
      onClose={onClose}
    >
      <Stack gap={1}>
        <p className={styles.verdict}>{audit.verdict}</p>
        <p>{audit.loss_text}</p>
      </Stack>
      {audit.broken.length > 1 && (
        <Notice tone="warning" title="What it breaks">
          {audit.broken.map((text) => (
            <p key={text}>{text}</p>
          ))}
        </Notice>
      )}
      {missing.length > 0 && (
        <Notice>This phase lacks {formatList(missing, 6)}, so the audit is of the rest.</Notice>
      )}
      <Standings audit={audit} resources={model.resources ?? []} />
      <Swaps {...{ audit, model, onSelect }} />
      <Improvement {...{ audit, model }} />
      <Justifying {...{ audit, model }} />
      <Disclosure title={hasPlans(model) ? "The list, with its options and starts" : "The list"}>
        <Listed plan={audit.plan ?? {}} model={model} />
      </Disclosure>
    </Dialog>
  );
}

interface SwapsProps {
  audit: Audit;
  model: Model;
  onSelect: (project: string) => void;
}

function Swaps({ audit, model, onSelect }: SwapsProps) {
  if (audit.overturned.length === 0) return null;
  const projects = new Map(model.projects.map((project) => [project.id, project]));
  function nameOf({ project: id, option }: Overturned): string {
    const project = projects.get(id);
    return project ? labelWith(project, option ?? undefined) : id;
  }
  /** One swap often corrects several projects. It is written out only for the first of them. */
  function swapOf(row: Overturned) {
    if (!row.swap) return "None was found";
    const own = JSON.stringify(row.swap);
    const first = audit.overturned.find(({ swap }) => JSON.stringify(swap) === own) ?? row;
    if (first !== row) return <Hint>The same swap as for {nameOf(first)}</Hint>;
    return <Moves swap={row.swap} model={model} />;
  }
  const columns: Column<Overturned>[] = [
    {
      key: "project",
      header: "Project",
      width: "32%",
      cell: (row) => {
        const { project: id, listed, proven, chosen } = row;
        return (
          <div className={styles.named}>
            <Button variant="link" onClick={() => onSelect(id)}>
              {nameOf(row)}
            </Button>
            <small>
              {listed ? "On the list, but" : "Left out, but"}{" "}
              <StatusBadge status={listed ? "exterior" : "core"} {...{ proven, chosen }} />
            </small>
          </div>
        );
      },
    },
    { key: "swap", header: "Swap", cell: swapOf },
    {
      key: "effect",
      header: "Effect",
      numeric: true,
      cell: ({ swap }) => swap && <Effect {...{ swap, audit, model }} />,
    },
  ];
  return (
    <Stack gap={2}>
      <h3>What would be overturned</h3>
      <Hint>
        Each swap is better under all the allowed weights and scores, and{" "}
        {audit.feasible ? "fits" : "breaks nothing further"} if it is the only one made.
      </Hint>
      <div className={styles.swaps}>
        <ProjectTable
          label="Overturned projects"
          projects={model.projects}
          columns={columns}
          rows={audit.overturned}
          rowKey={({ project }) => project}
          maxHeight={audit.overturned.length > SCROLLS_ABOVE ? "26rem" : undefined}
        />
      </div>
    </Stack>
  );
}

/** A list can be beaten as a whole, though none of its picks is a Drop. */
function Improvement({ audit, model }: { audit: Audit; model: Model }) {
  const swap = audit.improvement;
  if (!swap || audit.overturned.some((each) => each.swap)) return null;
  const columns: Column<typeof swap>[] = [
    { key: "swap", header: "Swap", cell: () => <Moves {...{ swap, model }} /> },
    {
      key: "effect",
      header: "Effect",
      numeric: true,
      cell: () => <Effect {...{ swap, audit, model }} />,
    },
  ];
  return (
    <Stack gap={2}>
      <h3>One way to improve it</h3>
      <Table label="An improvement" columns={columns} rows={[swap]} rowKey={({ text }) => text} />
    </Stack>
  );
}

/** Each project gets its own line, because names may contain commas and the word "and". */
function Moves({ swap, model }: { swap: Schemas["ListSwap"]; model: Model }) {
  const moves: [string, PlanEntries][] = [
    ["Remove", Object.fromEntries(swap.leaving.map((id) => [id, {}]))],
    ["Add", swap.entering],
    ["Change to", swap.changed],
  ];
  return (
    <dl className={styles.moves}>
      {moves.map(([verb, plan]) => {
        const moved = model.projects.filter(({ id }) => Object.hasOwn(plan, id));
        return (
          moved.length > 0 && (
            <Fragment key={verb}>
              <dt>{verb}</dt>
              {moved.map((project) => (
                <dd key={project.id}>{describeEntry(project, plan[project.id] ?? {})}</dd>
              ))}
            </Fragment>
          )
        );
      })}
    </dl>
  );
}

function Effect({ swap, audit, model }: { swap: Schemas["ListSwap"]; audit: Audit; model: Model }) {
  const midValue = (audit.value_low + audit.value_high) / 2;
  const [low, high] = [swap.gain_low, swap.gain_high];
  const shares = `${formatRange((100 * low) / midValue, (100 * high) / midValue, 1)}\u00a0%`;
  return (
    <div className={styles.figure}>
      {midValue > 0 ? shares : formatRange(low, high)} more value
      {(model.resources ?? []).map(({ id, unit }) => {
        const extra = swap.costs[id] ?? 0;
        const amount = formatRounded(Math.abs(extra), unit);
        return (
          extra !== 0 && <small key={id}>{`costs ${amount} ${extra > 0 ? "more" : "less"}`}</small>
        );
      })}
    </div>
  );
}

function Listed({ plan, model }: { plan: PlanEntries; model: Model }) {
  return (
    <ProjectTable
      headless
      label="Our list"
      projects={model.projects}
      columns={[
        {
          key: "project",
          header: "Project",
          cell: (project) => describeEntry(project, plan[project.id] ?? {}),
        },
      ]}
      rows={model.projects.filter(({ id }) => Object.hasOwn(plan, id))}
      rowKey={({ id }) => id}
      maxHeight="20rem"
    />
  );
}
